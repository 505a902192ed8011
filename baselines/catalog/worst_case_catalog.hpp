// The families that are built to make linear probing slow, by name. Each is defined for one table size at a time, on
// its own stored keys and one query key, so they are not `family_entry`s.
#pragma once

#include <cstddef>
#include <cstdint>
#include <kwise/detail/worst_case/placement.hpp>
#include <kwise/family.hpp>
#include <span>
#include <string_view>
#include <vector>

namespace kwise {

using detail::worst_case::placement;
using detail::worst_case::stratum_choice;

/// Slots must be a power of two in this range.
inline constexpr std::size_t worst_case_min_slots = 8;
inline constexpr std::size_t worst_case_max_slots = detail::worst_case::max_slots;

struct weighted_search {
  std::uint64_t probes = 0;
  double weight = 1;
};

struct worst_case_entry {
  std::string_view name;
  std::string_view summary;
  claim claimed;
  double load = 0;
  std::size_t (*strata)(std::size_t slots) = nullptr;
  placement (*place)(std::size_t slots, word_stream& words, stratum_choice stratum) = nullptr;
  /// The search for the query key alone, which is far cheaper to draw than the table. Null if that key fares like any
  /// absent key.
  weighted_search (*search)(std::size_t slots, word_stream& words, stratum_choice stratum) = nullptr;
};

std::span<const worst_case_entry> worst_case_catalog();

/// Null if there is no such family.
const worst_case_entry* find_worst_case(std::string_view name);

/// One drawn function, as 64-bit values: the home slot in the top bits, and independent uniform bits below.
struct worst_case_instance {
  std::vector<std::uint64_t> stored_values;  ///< load × slots of them
  std::uint64_t query_value = 0;             ///< of a key that is not stored
  double weight = 1;
};

/// A plain draw has weight 1. For a stratified mean, add up the mean of weight × cost in each stratum below
/// `family.strata(slots)`.
worst_case_instance draw_instance(const worst_case_entry& family, std::size_t slots, word_stream& words,
                                  stratum_choice stratum = {});

}  // namespace kwise
