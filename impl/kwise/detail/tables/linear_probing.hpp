// The algorithms of `flat_map` and `flat_set`: linear probing with backward-shift erase. slot_array.hpp has the memory
// layout.
//
// Invariants:
// - A key's home slot is the top bits of its hash value, and every slot from its home to where it lies is full.
// - There are no tombstones: after any operations the full slots are those of a fresh table with the same keys.
// - Slot `origin_` is empty. Iteration goes down from it.
// - There is a function whenever there is an array.
//
// A probe is one slot of the textbook algorithm: a key's displacement + 1, or the distance to an empty slot + 1.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <kwise/detail/tables/element_slot.hpp>
#include <kwise/detail/tables/prefetching.hpp>
#include <kwise/detail/tables/slot_array.hpp>
#include <kwise/observer.hpp>
#include <kwise/tables/key_hasher.hpp>
#include <span>
#include <stdexcept>
#include <utility>

namespace kwise::detail::inline KWISE_CPU {

template <class Key, class Value, kwise::hash_function Family, class Allocator, table_observer Observer>
class linear_probing {
 public:
  using slot = element_slot<Key, Value>;
  using array_type = slot_array<slot>;
  using hasher_type = key_hasher<Key, Family>;

  static constexpr float default_max_load = 0.8F;

  struct insertion {
    slot* where;
    bool inserted;
  };

  linear_probing(hasher_type hasher, const Allocator& allocator, const Observer& observer)
      : hasher_(std::move(hasher)), allocator_(allocator), observer_(observer) {}

  linear_probing(linear_probing&& other) noexcept : linear_probing(other.hasher_, other.allocator_, other.observer_) {
    max_load_ = other.max_load_;
    swap_contents(other);
  }

  linear_probing(const linear_probing&) = delete;
  linear_probing& operator=(const linear_probing&) = delete;
  linear_probing& operator=(linear_probing&&) = delete;

  ~linear_probing() {
    destroy_elements();
    array_.deallocate(allocator_);
  }

  /// Swaps everything but the allocators.
  void swap_contents(linear_probing& other) noexcept {
    std::swap(array_, other.array_);
    std::swap(hasher_, other.hasher_);
    std::swap(size_, other.size_);
    std::swap(size_limit_, other.size_limit_);
    std::swap(origin_, other.origin_);
    std::swap(max_load_, other.max_load_);
    std::swap(observer_, other.observer_);
  }

  [[nodiscard]] const array_type& array() const { return array_; }
  [[nodiscard]] const hasher_type& hasher() const { return hasher_; }
  [[nodiscard]] const Observer& observer() const { return observer_; }
  [[nodiscard]] const Allocator& allocator() const { return allocator_; }
  [[nodiscard]] Allocator& allocator() { return allocator_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::size_t origin() const { return origin_; }
  [[nodiscard]] float max_load() const { return max_load_; }

  void set_max_load(float load) {
    if (!(load > 0)) fail<std::invalid_argument>("the maximum load factor must be positive");
    max_load_ = std::min(load, 1.0F);
    size_limit_ = size_limit_for(array_.size());
  }

  /// The slot that holds `key`, or null.
  [[nodiscard, gnu::always_inline]] slot* find(key_view<Key> key) const {
    if (hasher_.can_hash()) [[likely]]
      return find(array_, key, hash(key));
    observer_.probe(1);
    return nullptr;
  }

  /// Sets `found[i]` to `result(find(keys[i]))`.
  template <class Found, class Result>
  void find_batch(std::span<const Key> keys, std::span<Found> found, Result result) const {
    if (!hasher_.can_hash()) {
      for (std::size_t i = 0; i < keys.size(); ++i) found[i] = result(find(keys[i]));
      return;
    }
    for_each_hashed<slot_access::lookup>(
        keys, [ =, this, array = array_ ](std::size_t i, std::uint64_t hash)
                  __attribute__((always_inline)) { found[i] = result(find(array, keys[i], hash)); });
  }

  /// Finds `key`, or builds its element from `arguments`, which may refer to elements of this table.
  template <class... Arguments>
  [[gnu::always_inline]] insertion find_or_emplace(key_view<Key> key, Arguments&&... arguments) {
    if (hasher_.can_hash()) [[likely]]
      return find_or_emplace_hashed(key, hash(key), std::forward<Arguments>(arguments)...);
    observer_.probe(1);
    return {grow_and_emplace(key, std::forward<Arguments>(arguments)...), true};
  }

  /// Calls `find_or_emplace(keys[i], keys[i], rest[i]...)` for each key.
  template <class... Rest>
  void emplace_batch(std::span<const Key> keys, std::span<const Rest>... rest) {
    for (std::size_t done = 0; done < keys.size();) {
      // Growing draws a new function, so hash ahead only as many keys as are sure to fit.
      const std::size_t count = std::min(size_limit_ - std::min(size_, size_limit_), keys.size() - done);
      if (count == 0) find_or_emplace(keys[done], keys[done], rest[done]...);
      for_each_hashed<slot_access::insertion>(keys.subspan(done, count), [&](std::size_t i, std::uint64_t hash) {
        find_or_emplace_hashed(keys[done + i], hash, keys[done + i], rest[done + i]...);
      });
      done += std::max<std::size_t>(count, 1);
    }
  }

  /// Calls `take(slot)` in the order in which a table of the same function and size would give each key the same slot.
  template <class Take>
  void for_each_upwards(Take take) const {
    for (std::size_t step = 1; step < array_.size(); ++step) {
      if (const std::size_t index = array_.wrap(origin_ + step); array_.tags[index] != tag::empty)
        take(array_.slots[index]);
    }
  }

  /// Finds `key`, or builds its element. There must be an array.
  template <class... Arguments>
  [[gnu::always_inline]] insertion find_or_emplace_hashed(key_view<Key> key, std::uint64_t hash,
                                                          Arguments&&... arguments) {
    const array_type array = array_;
    if (slot* const found = find(array, key, hash)) return {found, false};
    if (size_ >= size_limit_) [[unlikely]] {
      return {grow_and_emplace(key, std::forward<Arguments>(arguments)...), true};
    }
    const std::size_t index = array.next_empty(array.home_of(hash));
    observer_.touch(array.slots + index, sizeof(slot));
    array.slots[index].construct(allocator_, std::forward<Arguments>(arguments)...);
    array.mark_full(index, hash);
    ++size_;
    if (index == origin_) [[unlikely]]
      origin_ = array.next_empty(index);
    return {array.slots + index, true};
  }

  /// Erases the element in slot `hole`, and moves back the later ones of its run that had probed past it.
  [[gnu::always_inline]] void erase(std::size_t hole) {
    array_.slots[hole].destroy(allocator_);
    --size_;
    if (after(array_, hole).is_settled()) {
      array_.set_tag(hole, tag::empty);
    } else {
      shift_back(hole);
    }
  }

  void clear() noexcept {
    if (size_ == 0) return;
    destroy_elements();
    array_.clear_tags();
    size_ = 0;
  }

  /// The fewest slots, no fewer than `at_least`, that hold `elements` within the maximum load.
  [[nodiscard]] std::size_t slots_for(std::size_t elements, std::size_t at_least = 0) const {
    if (elements == 0 && at_least == 0) return 0;
    std::size_t slots = 2;
    for (; slots < at_least || size_limit_for(slots) < elements; slots *= 2) {
      if (slots == array_type::max_slots) fail<std::length_error>("flat_map cannot hold that many elements");
    }
    return slots;
  }

  void reserve(std::size_t elements) {
    if (elements > size_limit_) resize(slots_for(elements));
  }

  /// `slots` must come from `slots_for(size(), ...)`.
  void resize(std::size_t slots) {
    if (slots == array_.size()) return;
    hasher_type hasher = hasher_.for_array(slots);
    move_into(slots == 0 ? array_type{} : array_type::allocate(allocator_, slots), std::move(hasher));
  }

 private:
  static constexpr std::size_t block_size = 512;  // keys hashed at a time by the batch calls and when growing

  [[nodiscard, gnu::always_inline]] std::uint64_t hash(key_view<Key> key) const {
    return hasher_.leading_bits(key, observer_);
  }

  /// `array` is a copy, which a caller's loop can keep in registers.
  [[nodiscard, gnu::always_inline]] slot* find(const array_type array, key_view<Key> key, std::uint64_t hash) const {
    const std::size_t home = array.home_of(hash);
    const tag_group group = array.group_at(home);
    if (slot* const found = find_among(array, home, group.candidates(array.fingerprint_of(hash)), key)) {
      observer_.probe(array.probes_to(static_cast<std::size_t>(found - array.slots), hash));
      return found;
    }
    if (!group.has_empty()) [[unlikely]] {
      if constexpr (is_observed<Observer>) return find_in_long_run(key, hash);
      return find_in_long_run_unobserved(key, hash);
    }
    observer_.probe(array.probes_to(home + first_slot_in(group.empties()), hash));
    return nullptr;
  }

  [[nodiscard, gnu::always_inline]] slot* find_among(const array_type& array, std::size_t first, slot_mask candidates,
                                                     key_view<Key> key) const {
    observer_.touch(array.tags + first, group_width);
    if (candidates == 0) return nullptr;
    // On a predicted hit this starts to fetch the slot while the tags are still on their way.
    __builtin_prefetch(array.slots + first);
    observer_.touch(array.slots + first, 1);
    do {
      slot* const candidate = array.slots + array.wrap(first + first_slot_in(candidates));
      if (candidate == nullptr) __builtin_unreachable();  // spares the caller's test
      observer_.touch(candidate, sizeof(slot));
      if (static_cast<key_view<Key>>(candidate->key()) == key) [[likely]]
        return candidate;
      candidates &= candidates - 1;
    } while (candidates != 0);
    return nullptr;
  }

  /// Goes on from the second group.
  [[nodiscard]] slot* find_in_long_run(key_view<Key> key, std::uint64_t hash) const {
    for (std::size_t first = array_.home_of(hash);;) {
      first = array_.wrap(first + group_width);
      const tag_group group = array_.group_at(first);
      slot* const found = find_among(array_, first, group.later_candidates(array_.fingerprint_of(hash)), key);
      if (found == nullptr && !group.has_empty()) continue;
      observer_.probe(array_.probes_to(
          found != nullptr ? static_cast<std::size_t>(found - array_.slots) : first + first_slot_in(group.empties()),
          hash));
      return found;
    }
  }

  /// Out of line and pure, which leaves the caller's loop its registers.
  [[nodiscard, gnu::noinline, gnu::pure]] slot* find_in_long_run_unobserved(key_view<Key> key,
                                                                            std::uint64_t hash) const {
    return find_in_long_run(key, hash);
  }

  /// Calls `use(i, hash of keys[i])` for each key in turn, hashing a block ahead. `use` must not make the table grow.
  template <slot_access Access, class Use>
  void for_each_hashed(std::span<const Key> keys, Use use) const {
    alignas(cache_line_bytes) std::array<std::uint64_t, block_size> hashes;
    for (std::size_t first = 0; first < keys.size(); first += block_size) {
      const std::span block(hashes.data(), std::min(block_size, keys.size() - first));
      hasher_.hash_block(keys.subspan(first, block.size()), block);
      for_each_prefetched<Access>(
          array_,
          block, [=](std::size_t i, std::uint64_t hash) __attribute__((always_inline)) { use(first + i, hash); });
    }
  }

  /// The group of slots that follows a hole.
  struct followers {
    slot_mask empties;
    slot_mask movable;  // before the first empty one

    [[nodiscard]] bool is_settled() const { return movable == 0 && empties != 0; }
  };

  [[nodiscard, gnu::always_inline]] followers after(const array_type& array, std::size_t hole) const {
    const tag_group group = array.group_at(array.wrap(hole + 1));
    observer_.touch(group.tags, group_width);
    const slot_mask empties = group.empties();
    return {empties, group.came_from_before() & (empties - 1)};
  }

  /// Out of line, to leave the caller's loop its registers. If its counter is spilled, the CPU holds the next key's
  /// load back behind this erase's stores, and cache misses no longer overlap.
  [[gnu::noinline]] void shift_back(std::size_t hole) {
    const array_type array = array_;
    for (followers next = after(array, hole); !next.is_settled(); next = after(array, hole)) {
      const std::size_t distance = first_slot_in(next.movable) + 1;
      std::size_t source = array.wrap(hole + distance);
      if (next.movable != 0 && capped_probes(array.tags[source]) != probes_cap) [[likely]] {
        move_back(array, source, hole, static_cast<tag>(static_cast<std::size_t>(array.tags[source]) - distance));
      } else {
        source = fill_by_hashing(hole);
        if (source == no_slot) break;
      }
      hole = source;
    }
    array.set_tag(hole, tag::empty);
  }

  void move_back(const array_type& array, std::size_t from, std::size_t to, tag new_tag) const {
    observer_.touch(array.slots + from, sizeof(slot));
    array.slots[to].relocate_from(array.slots[from]);
    array.set_tag(to, new_tag);
  }

  /// One step of `erase` in a long run, where a capped tag does not tell a key's home. Moves the first element that
  /// has probed past `hole` into it, and returns the slot that it left; or `no_slot`.
  [[gnu::noinline]] std::size_t fill_by_hashing(std::size_t hole) {
    for (std::size_t distance = 1;; ++distance) {
      const std::size_t index = array_.wrap(hole + distance);
      const tag old_tag = array_.tags[index];
      observer_.touch(array_.tags + index, sizeof(tag));
      if (old_tag == tag::empty) return no_slot;
      std::size_t probes = capped_probes(old_tag);
      if (probes == probes_cap) {
        observer_.touch(array_.slots + index, sizeof(slot));
        probes = array_.probes_to(index, hash(array_.slots[index].key()));
      }
      if (probes > distance) {
        move_back(array_, index, hole, make_tag(static_cast<std::uint8_t>(old_tag), probes - distance));
        return index;
      }
    }
  }

  [[nodiscard]] std::size_t size_limit_for(std::size_t slots) const {
    if (slots == 0) return 0;
    return std::min(slots - 1, static_cast<std::size_t>(static_cast<double>(slots) * static_cast<double>(max_load_)));
  }

  /// The new element is built before any other moves: if that throws nothing has changed, and its arguments are whole.
  template <class... Arguments>
  [[gnu::noinline]] slot* grow_and_emplace(key_view<Key> key, Arguments&&... arguments) {
    constexpr std::size_t first_array_slots = 8;
    const std::size_t slots = slots_for(size_ + 1, array_.size() == 0 ? first_array_slots : 0);
    hasher_type hasher = hasher_.for_array(slots);
    const std::uint64_t hash = hasher(key);
    const array_type grown = array_type::allocate(allocator_, slots);
    slot* const where = grown.slots + grown.home_of(hash);
    act_or_undo([&] { where->construct(allocator_, std::forward<Arguments>(arguments)...); },
                [&] { grown.deallocate(allocator_); });
    grown.mark_full(grown.home_of(hash), hash);
    move_into(grown, std::move(hasher));
    ++size_;
    return where;
  }

  /// Cannot fail: elements move without throwing, and a family takes any key that it has taken before.
  void move_into(const array_type target, hasher_type hasher) noexcept {
    if (size_ != 0) observer_.rehash();
    std::array<slot*, block_size> sources;
    std::size_t gathered = 0;
    const auto move_gathered = [&] {
      std::array<std::uint64_t, block_size> hashes;
      const std::span block(hashes.data(), gathered);
      hasher.hash_block([&](std::size_t i) -> const Key& { return sources[i]->key(); }, block);
      for_each_prefetched<slot_access::insertion>(target, block, [&](std::size_t i, std::uint64_t hash) {
        const std::size_t index = target.next_empty(target.home_of(hash));
        target.slots[index].relocate_from(*sources[i]);
        target.mark_full(index, hash);
      });
      gathered = 0;
    };
    array_.for_each_full([&](std::size_t index) {
      sources[gathered++] = array_.slots + index;
      if (gathered == block_size) move_gathered();
    });
    if (gathered != 0) move_gathered();
    array_.deallocate(allocator_);
    array_ = target;
    hasher_ = std::move(hasher);
    size_limit_ = size_limit_for(target.size());
    origin_ = target.next_empty(0);
  }

  void destroy_elements() noexcept {
    array_.for_each_full([this](std::size_t index) { array_.slots[index].destroy(allocator_); });
  }

  array_type array_;
  std::size_t size_ = 0;
  std::size_t size_limit_ = 0;
  std::size_t origin_ = 0;
  [[no_unique_address]] hasher_type hasher_;
  float max_load_ = default_max_load;
  [[no_unique_address]] Allocator allocator_;
  [[no_unique_address]] Observer observer_;
};

}  // namespace kwise::detail::inline KWISE_CPU
