// From a hash value to one of any number of slots.
#pragma once

#include <cstddef>
#include <cstdint>
#include <kwise/family.hpp>

namespace kwise::detail::inline KWISE_CPU {

/// floor(value * slots / range), for a value that `key_hasher` has moved up to bit 63. For a power of two these are the
/// top bits, and a family whose range is the table's size keeps its values.
[[gnu::always_inline]] constexpr std::size_t scale_to_slots(std::uint64_t hash, const family_spec& spec,
                                                            std::size_t slots) {
  const std::uint64_t all_ones = low_mask(spec.output_bits());
  // A range such as 2^61 - 1 is so near a power of two that no table could tell, which saves the division.
  if (all_ones - spec.max_value <= all_ones >> 56) return high_word(uint128{hash} * slots);
  return low_word(uint128{hash >> (64 - spec.output_bits())} * slots / (uint128{spec.max_value} + 1));
}

}  // namespace kwise::detail::inline KWISE_CPU
