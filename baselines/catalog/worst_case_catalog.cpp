#include "baselines/catalog/worst_case_catalog.hpp"

#include <algorithm>
#include <array>
#include <kwise/detail/worst_case/four_independent.hpp>
#include <kwise/detail/worst_case/three_independent.hpp>
#include <kwise/detail/worst_case/two_independent.hpp>

namespace kwise {
namespace {

template <class Construction>
worst_case_entry worst_case_of(std::string_view name, std::string_view summary, unsigned independence, double load) {
  using choices_type = detail::worst_case::random_choices<word_stream>;
  worst_case_entry entry{name, summary, claim::independent(independence), load};
  entry.strata = [](std::size_t slots) { return Construction(slots).strata(); };
  entry.place = [](std::size_t slots, word_stream& words, stratum_choice stratum) {
    choices_type choices(words);
    return Construction(slots).place(choices, stratum);
  };
  if constexpr (requires(Construction construction, choices_type choices) { construction.start(choices); }) {
    entry.search = [](std::size_t slots, word_stream& words, stratum_choice stratum) {
      choices_type choices(words);
      auto placed = Construction(slots).start(choices, stratum);
      return weighted_search{placed.tree.miss_probes(placed.query_slot, choices), placed.weight};
    };
  }
  return entry;
}

}  // namespace

std::span<const worst_case_entry> worst_case_catalog() {
  using namespace detail::worst_case;
  static const std::array catalog{
      worst_case_of<two_independent>("worst2", "built to be bad: one search takes about sqrt(n) probes", 2, 0.5),
      worst_case_of<three_independent>("worst3", "built to be bad: building takes about n log n probes", 3, 0.75),
      worst_case_of<four_independent>("worst4", "built to be bad: one search takes about log n probes", 4, 0.75)};
  return catalog;
}

const worst_case_entry* find_worst_case(std::string_view name) {
  const auto found = std::ranges::find(worst_case_catalog(), name, &worst_case_entry::name);
  return found == worst_case_catalog().end() ? nullptr : &*found;
}

worst_case_instance draw_instance(const worst_case_entry& family, std::size_t slots, word_stream& words,
                                  stratum_choice stratum) {
  const placement placed = family.place(slots, words, stratum);
  const unsigned spare_bits = 64 - detail::worst_case::depth_for(slots);
  const auto value_at = [&](std::uint64_t home) { return home << spare_bits | draw_bits(words, spare_bits); };
  worst_case_instance instance{.stored_values = deal_homes(placed, words), .weight = placed.weight};
  for (std::uint64_t& value : instance.stored_values) value = value_at(value);
  instance.query_value = value_at(placed.query_slot);
  return instance;
}

}  // namespace kwise
