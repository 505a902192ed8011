// The adversary that defeats every fixed function: among any (n - 1) m + 1 keys, some n share one of m slots.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <kwise/detail/bits.hpp>
#include <stdexcept>
#include <string>
#include <vector>

namespace kwise {

/// A fixed function from keys to slot numbers.
template <class Function>
concept slot_function = requires(const Function& function, std::uint64_t key) {
  { function(key) } -> std::convertible_to<std::uint64_t>;
};

/// `count` keys, ascending and at most `max_key`, that `slot_of` sends to one slot below `slots`. It tries the keys
/// from 0 up, at most (count - 1) slots + 1 of them and each at most twice, and keeps one counter for each slot.
///
/// Throws `std::domain_error` if there are no such keys, which cannot happen while count <= (max_key + 1) / slots, and
/// `std::invalid_argument` if `slot_of` leaves the table or is seen to change its answers.
template <slot_function Function>
std::vector<std::uint64_t> colliding_keys(const Function& slot_of, std::size_t slots, std::size_t count,
                                          std::uint64_t max_key = detail::low_mask(64)) {
  if (count == 0) return {};
  std::vector<std::size_t> loads(slots);
  std::uint64_t last_key = 0;
  std::uint64_t full_slot = 0;
  for (;; ++last_key) {
    full_slot = slot_of(last_key);
    if (full_slot >= slots) {
      detail::fail<std::invalid_argument>("the function gave slot " + std::to_string(full_slot) + " in a table of " +
                                          std::to_string(slots) + "; reduce its values to the table first");
    }
    if (++loads[full_slot] == count) break;
    if (last_key == max_key) {
      detail::fail<std::domain_error>("no " + std::to_string(count) + " keys up to " + std::to_string(max_key) +
                                      " share a slot; ask for fewer, or allow larger keys");
    }
  }

  std::vector<std::uint64_t> keys;
  keys.reserve(count);
  for (std::uint64_t key = 0; key < last_key; ++key) {
    if (slot_of(key) == full_slot) keys.push_back(key);
  }
  keys.push_back(last_key);
  if (keys.size() != count)
    detail::fail<std::invalid_argument>("the function must give the same slot for a key every time");
  return keys;
}

}  // namespace kwise
