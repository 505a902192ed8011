// Overlaps the cache misses of a block of operations on a linear-probing table.
#pragma once

#include <cstddef>
#include <cstdint>
#include <kwise/detail/tables/slot_array.hpp>
#include <span>

namespace kwise::detail::inline KWISE_CPU {

enum class slot_access : std::uint8_t {
  lookup,     ///< reads a slot only if its tag matches
  insertion,  ///< always needs a slot at or just after the home
};

/// Calls `use(i, hashes[i])` in turn. In a large table it first fetches each key's tags, and then its slot.
template <slot_access Access, class Slot, class Use>
[[gnu::always_inline]] inline void for_each_prefetched(const slot_array<Slot> array,
                                                       std::span<const std::uint64_t> hashes, Use use) {
  constexpr std::size_t inner_cache_bytes = std::size_t{4} << 20;  // up to here, prefetching costs more than it saves
  constexpr std::size_t stage_lag = 24;
  const std::size_t count = hashes.size();
  if (array.index_mask < inner_cache_bytes / sizeof(Slot)) {
    for (std::size_t i = 0; i < count; ++i) use(i, hashes[i]);
    return;
  }
  // Before a stage has started its index wraps round, and fails the test against `count`.
  for (std::size_t step = 0; step < count + 2 * stage_lag; ++step) {
    if (step < count) {
      const tag* const group = array.tags + array.home_of(hashes[step]);
      __builtin_prefetch(group);
      __builtin_prefetch(group + group_width - 1);
    }
    if (const std::size_t i = step - stage_lag; i < count) {
      const std::size_t home = array.home_of(hashes[i]);
      const slot_mask wanted = Access == slot_access::insertion
                                   ? array.group_at(home).empties()
                                   : array.group_at(home).candidates(array.fingerprint_of(hashes[i]));
      // With no slot to fetch, slot 0 stands in: a branch here would be mispredicted.
      const std::size_t if_any = 0 - static_cast<std::size_t>(wanted != 0);
      __builtin_prefetch(array.slots + (array.wrap(home + first_slot_in(wanted)) & if_any));
    }
    if (const std::size_t i = step - 2 * stage_lag; i < count) use(i, hashes[i]);
  }
}

}  // namespace kwise::detail::inline KWISE_CPU
