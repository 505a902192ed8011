// What follows from counting colliding pairs. Each expectation is an upper bound under a c-universal family; with c = 1
// it is exact under a 2-independent one.
#pragma once

#include <cstdint>
#include <kwise/formulas/number.hpp>

namespace kwise {

/// The expected length of the chain of an absent key: c n / m.
template <real_number Number = double>
Number absent_key_chain_length(std::uint64_t m, std::uint64_t n, unsigned c = 1) {
  detail::require_for_formula(m >= 1, "a table needs at least one slot");
  return static_cast<Number>(c) * detail::ratio<Number>(n, m);
}

/// The expected length of the chain of a stored key: 1 + c (n - 1) / m.
template <real_number Number = double>
Number stored_key_chain_length(std::uint64_t m, std::uint64_t n, unsigned c = 1) {
  detail::require_for_formula(n >= 1, "a stored key needs n to be at least 1");
  return 1 + absent_key_chain_length<Number>(m, n - 1, c);
}

/// The expected number of pairs of keys that share a slot: c n (n - 1) / 2m.
template <real_number Number = double>
Number expected_colliding_pairs(std::uint64_t m, std::uint64_t n, unsigned c = 1) {
  return absent_key_chain_length<Number>(m, n, c) * detail::ratio<Number>(n == 0 ? 0 : n - 1, 2);
}

/// In any family from `keys` keys to m slots, some pair collides with at least this probability:
/// 1 / m - 1 / keys, or 0 if every key can have a slot of its own.
template <real_number Number = double>
Number collision_probability_floor(std::uint64_t m, std::uint64_t keys) {
  detail::require_for_formula(m >= 1, "a table needs at least one slot");
  if (keys <= m) return 0;
  return detail::ratio<Number>(keys - m, keys) / static_cast<Number>(m);
}

}  // namespace kwise
