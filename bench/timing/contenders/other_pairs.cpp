#include "bench/timing/contenders/compiled_pairs.hpp"
#include "bench/timing/contenders/own_tables.hpp"

namespace kwise {
namespace {

// It has a file of its own, with every family.
template <class Map>
constexpr bool is_flat_map = false;
template <class... Parameters>
constexpr bool is_flat_map<flat_map<Parameters...>> = true;

}  // namespace

std::vector<compiled_pair> compiled_other_pairs() {
  std::vector<compiled_pair> pairs;
  for_each_table([&]<class Named>(Named table) {
    if constexpr (Named::layout == table_layout::unhashed) {
      pairs.push_back({table.name, no_part, make_own_table<Named, std::uint64_t, void>});
      if constexpr (takes_key<Named, std::string>) pairs.back().with_strings = make_own_table<Named, std::string, void>;
    } else if constexpr (!is_flat_map<typename Named::template type<int, int, polynomial<5>>> &&
                         !Named::limits.counted_only) {
      pairs.push_back({table.name, "poly5", make_own_table<Named, std::uint64_t, polynomial<5>>});
      pairs.push_back({table.name, indirect_family::name, make_own_table<Named, std::uint64_t, indirect_family>,
                       make_own_table<Named, std::string, indirect_family>});
    }
  });
  return pairs;
}

}  // namespace kwise
