// Counts linear probing from home slots alone. The full slots and the total of all probes do not depend on the order
// of insertion, so two passes over the slots give what `flat_map` would count, in linear time even where it would take
// quadratic time.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "baselines/catalog/any_function.hpp"
#include "bench/keys/key_set.hpp"

namespace kwise {

struct table_costs {
  double hit_probes = 0;   ///< the mean over the stored keys, which is also the cost per key of building the table
  double miss_probes = 0;  ///< the mean over the absent keys, or over all home slots if there are none
  double longest_run = 0;
};

/// Turns each slot's number of keys at home into the probes of a miss from there. There must be at least one key, and
/// fewer keys than slots.
table_costs settle_homes(std::span<std::uint32_t> slots);

/// Keeps its memory from one function to the next.
class probe_census {
 public:
  static constexpr std::size_t max_slots = std::size_t{1} << 31;
  static constexpr double bytes_per_slot = sizeof(std::uint32_t);

  /// `slots` is a power of two from 2 to `max_slots`.
  explicit probe_census(std::size_t slots) : slots_(slots) {}

  table_costs costs_of(const any_function& function, const any_keys& keys);

  /// As `costs_of`, with the absent keys left out.
  table_costs stored_costs_of(const any_function& function, const any_keys& keys);

 private:
  std::vector<std::uint32_t> slots_;
  std::vector<std::uint64_t> values_;
};

}  // namespace kwise
