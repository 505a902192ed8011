#include "baselines/catalog/family_list.hpp"
#include "bench/timing/contenders/compiled_pairs.hpp"
#include "bench/timing/contenders/own_tables.hpp"

namespace kwise {

std::vector<compiled_pair> compiled_flat_pairs() {
  using flat = named_hash_table<flat_map, table_layout::open_addressing>;
  std::vector<compiled_pair> pairs{
      {"flat", indirect_family::name, make_own_table<flat, std::uint64_t, indirect_family>,
       make_own_table<flat, std::string, indirect_family>},
      {"flat", precomputed_hash, make_own_table<flat, std::uint64_t, precomputed_values>},
  };
  for_each_family([&]<class Family>(named_family<Family> family) {
    pairs.push_back({"flat", family.name, make_own_table<flat, std::uint64_t, Family>});
    if constexpr (headline_family<Family> || hashes_bytes<Family>) {
      pairs.back().with_strings = make_own_table<flat, std::string, Family>;
    }
    if constexpr (headline_family<Family>) {
      pairs.push_back(
          {"flat", family.name, make_own_table<flat, std::uint64_t, Family, large_value>, {}, value_size::large});
    }
  });
  return pairs;
}

}  // namespace kwise
