#include "baselines/catalog/family_list.hpp"
#include "baselines/peers/abseil_adapter.hpp"
#include "bench/timing/contenders/compiled_pairs.hpp"
#include "bench/timing/contenders/peer_setup.hpp"

namespace kwise {
namespace {

template <class Key, class Family>
std::unique_ptr<timed_table<Key>> make_adapted_abseil(table_setup setup) {
  using function_type = std::conditional_t<string_key<Key>, string_capable<Family>, Family>;
  using adapter = abseil_adapter<function_type>;
  const function_type function =
      setup.slots ? draw_for_table<function_type>(setup.words, *setup.slots) : function_type::draw(setup.words);
  abseil_map<Key, std::uint64_t, adapter> map(0, setup.slots ? adapter(function, *setup.slots) : adapter(function));
  return timed_peer<abseil_view<Key>, batching::own>(std::move(map), setup);
}

}  // namespace

std::vector<compiled_pair> compiled_abseil_pairs() {
  std::vector<compiled_pair> pairs{
      {"absl", indirect_family::name, make_adapted_abseil<std::uint64_t, indirect_family>,
       make_adapted_abseil<std::string, indirect_family>},
      {"absl", precomputed_hash, make_adapted_abseil<std::uint64_t, precomputed_values>},
  };
  for_each_family([&]<class Family>(named_family<Family> family) {
    pairs.push_back({"absl", family.name, make_adapted_abseil<std::uint64_t, Family>});
    if constexpr (headline_family<Family>) pairs.back().with_strings = make_adapted_abseil<std::string, Family>;
  });
  return pairs;
}

}  // namespace kwise
