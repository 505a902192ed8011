// The memory of a linear-probing table: m = 2^b slots and their tags, in one block that starts on a cache line.
//
//   | slot 0 .. slot m-1 | padding to a cache line | tag 0 .. tag m-1 | copy of the first group_width tags |
//
// The copy lets a group be read from any slot without wrapping. A key's home slot is the top b bits of its hash value,
// and its fingerprint (see tag_group.hpp) the bits just below. At least one slot is always empty, so every scan ends.
//
// This is a plain view: `linear_probing` owns the block and the elements in it.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <kwise/detail/tables/tag_group.hpp>
#include <memory>

namespace kwise::detail::inline KWISE_CPU {

inline constexpr std::size_t no_slot = ~std::size_t{0};

inline std::size_t first_slot_in(slot_mask mask) { return static_cast<unsigned>(std::countr_zero(mask)); }

/// Bit i of `full` stands for the slot i below `top`.
template <class Slot>
struct slot_window {
  Slot* top = nullptr;
  std::uint64_t full = 0;
};

template <class Slot>
struct slot_array {
  static constexpr unsigned tag_bits = 8;
  static constexpr std::size_t max_slots = std::size_t{1} << 48;

  Slot* slots = nullptr;
  tag* tags = const_cast<tag*>(all_empty_tags.data());  // never written: the first insertion allocates
  std::size_t index_mask = 0;
  unsigned tag_shift = 64 - tag_bits;

  template <class Allocator>
  static slot_array allocate(const Allocator& allocator, std::size_t count) {
    line_allocator<Allocator> lines(allocator);
    line* const block = std::allocator_traits<line_allocator<Allocator>>::allocate(lines, block_lines(count));
    const slot_array array{.slots = reinterpret_cast<Slot*>(block),
                           .tags = reinterpret_cast<tag*>(block + lines_for(count * sizeof(Slot))),
                           .index_mask = count - 1,
                           .tag_shift = 64 - tag_bits - static_cast<unsigned>(std::countr_zero(count))};
    array.clear_tags();
    return array;
  }

  template <class Allocator>
  void deallocate(const Allocator& allocator) const noexcept {
    if (slots == nullptr) return;
    line_allocator<Allocator> lines(allocator);
    std::allocator_traits<line_allocator<Allocator>>::deallocate(lines, reinterpret_cast<line*>(slots),
                                                                 block_lines(size()));
  }

  [[nodiscard]] std::size_t size() const { return slots == nullptr ? 0 : index_mask + 1; }
  [[nodiscard]] std::size_t wrap(std::size_t index) const { return index & index_mask; }
  [[nodiscard]] std::size_t home_of(std::uint64_t hash) const { return hash >> tag_shift >> tag_bits; }

  [[nodiscard]] std::uint8_t fingerprint_of(std::uint64_t hash) const {
    return static_cast<std::uint8_t>(hash >> tag_shift);
  }
  [[nodiscard]] std::size_t probes_to(std::size_t index, std::uint64_t hash) const {
    return wrap(index - home_of(hash)) + 1;
  }
  [[nodiscard]] tag_group group_at(std::size_t first) const { return {tags + first}; }

  /// Tags slot `index` as holding the key with this hash value.
  void mark_full(std::size_t index, std::uint64_t hash) const {
    set_tag(index, make_tag(fingerprint_of(hash), probes_to(index, hash)));
  }

  void set_tag(std::size_t index, tag value) const {
    tags[index] = value;
    if (index < group_width) [[unlikely]]
      tags[index + index_mask + 1] = value;
  }

  void clear_tags() const { std::fill_n(tags, size() + group_width, tag::empty); }

  /// The first empty slot at or after `index`, wrapping round.
  [[nodiscard]] std::size_t next_empty(std::size_t index) const {
    for (;; index = wrap(index + group_width)) {
      if (const slot_mask empties = group_at(index).empties()) return wrap(index + first_slot_in(empties));
    }
  }

  /// The first window with a full slot on the way down from `index`, wrapping round, to the slot `stop`; or none.
  /// Neither end is included. It is pure, so that a compiler drops the scan if nobody looks at the iterator that it was
  /// for.
  [[nodiscard, gnu::pure, gnu::noinline]] static slot_window<Slot> full_slots_below(Slot* slots, const tag* tags,
                                                                                    std::size_t index_mask,
                                                                                    std::size_t index,
                                                                                    std::size_t stop) noexcept {
    for (std::size_t left = (index - stop - 1) & index_mask; left != 0;) {
      const std::size_t top = (index - 1) & index_mask;
      const std::size_t count = std::min({left, top + 1, 2 * group_width});
      index = top + 1 - count;
      std::uint64_t empties = tag_group{tags + index}.empties();
      if (count > group_width) empties |= std::uint64_t{tag_group{tags + index + group_width}.empties()} << group_width;
      if (const std::uint64_t full = ~empties << (64 - count)) return {slots + top, reverse_bits(full)};
      left -= count;
    }
    return {};
  }

  /// Calls `visit(index)` for each full slot, from slot 0 upwards.
  template <class Visit>
  void for_each_full(Visit visit) const {
    const std::size_t count = size();
    const auto in_array = low_mask<slot_mask>(static_cast<unsigned>(std::min(count, group_width)));
    for (std::size_t first = 0; first < count; first += group_width) {
      for (slot_mask full = ~group_at(first).empties() & in_array; full != 0; full &= full - 1) {
        visit(first + first_slot_in(full));
      }
    }
  }

 private:
  struct line {
    alignas(cache_line_bytes) alignas(Slot) std::byte first;
  };
  template <class Allocator>
  using line_allocator = typename std::allocator_traits<Allocator>::template rebind_alloc<line>;

  static std::size_t lines_for(std::size_t bytes) { return (bytes + sizeof(line) - 1) / sizeof(line); }
  static std::size_t block_lines(std::size_t count) {
    return lines_for(count * sizeof(Slot)) + lines_for(count + group_width);
  }
};

}  // namespace kwise::detail::inline KWISE_CPU
