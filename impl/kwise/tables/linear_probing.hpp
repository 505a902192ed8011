// The algorithms of `flat_map`: linear probing with backward-shift erase. slot_array.hpp has the memory layout.
//
// Invariants:
// - A key's home slot is the top bits of its hash value, and every slot from its home to where it lies is full.
// - There are no tombstones: after any operations the full slots are those of a fresh table with the same keys.
// - Slot `origin_` is empty. Iteration starts after it.
//
// A probe is one slot of the textbook algorithm: a key's displacement + 1, or the distance to an empty slot + 1.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <kwise/observer.hpp>
#include <kwise/tables/element_slot.hpp>
#include <kwise/tables/key_hasher.hpp>
#include <kwise/tables/slot_array.hpp>
#include <span>
#include <stdexcept>
#include <utility>

namespace kwise::detail {

template <table_key Key, class Value, kwise::hash_function Family, class Allocator, table_observer Observer>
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
  /// How many more elements fit before the table grows.
  [[nodiscard]] std::size_t room() const { return size_limit_ - std::min(size_, size_limit_); }

  void set_max_load(float load) {
    if (!(load > 0)) throw std::invalid_argument("the maximum load factor must be positive");
    max_load_ = std::min(load, 1.0F);
    size_limit_ = size_limit_for(array_.size());
  }

  [[nodiscard, gnu::always_inline]] std::uint64_t hash(key_view<Key> key) const { return hasher_(key, observer_); }

  /// The slot that holds `key`, or null.
  [[nodiscard, gnu::always_inline]] slot* find(key_view<Key> key, std::uint64_t hash) const {
    const search_result found = search(key, hash);
    if (!found.present) return nullptr;
    slot* const where = array_.slots + found.index;
    if (where == nullptr) __builtin_unreachable();  // spares the caller's test
    return where;
  }

  /// Finds `key`, or builds its element from `arguments`, which may refer to elements of this table.
  template <class... Arguments>
  [[gnu::always_inline]] insertion find_or_emplace(key_view<Key> key, std::uint64_t hash, Arguments&&... arguments) {
    const search_result found = search(key, hash);
    if (found.present) return {array_.slots + found.index, false};
    if (size_ >= size_limit_) [[unlikely]] {
      return {grow_and_emplace(key, std::forward<Arguments>(arguments)...), true};
    }
    observer_.touch(array_.slots + found.index, sizeof(slot));
    array_.slots[found.index].construct(allocator_, std::forward<Arguments>(arguments)...);
    array_.set_tag(found.index, array_.tag_of(hash));
    ++size_;
    if (found.index == origin_) [[unlikely]]
      origin_ = array_.next_empty(origin_);
    return {array_.slots + found.index, true};
  }

  /// Erases the element in slot `hole`, and moves back the later ones of its run that had probed past it.
  void erase(std::size_t hole) {
    const array_type array = array_;
    array.slots[hole].destroy(allocator_);
    for (std::size_t index = array.wrap(hole + 1); array.tags[index] != tag::empty; index = array.wrap(index + 1)) {
      observer_.touch(array.tags + index, sizeof(tag));
      observer_.touch(array.slots + index, sizeof(slot));
      const std::size_t home = array.home_of(hash(array.slots[index].element().first));
      if (array.wrap(index - home) >= array.wrap(index - hole)) {
        array.slots[hole].relocate_from(array.slots[index]);
        array.set_tag(hole, array.tags[index]);
        hole = index;
      }
    }
    array.set_tag(hole, tag::empty);
    --size_;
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
      if (slots == array_type::max_slots) throw std::length_error("flat_map cannot hold that many elements");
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

  /// Keys are hashed this many at a time by the batch calls and when growing.
  static constexpr std::size_t block_size = 32;

  /// Calls `use(i, hash of key_at(i))` for each i below `count`, with the hashing done a block ahead. `use` must not
  /// make the table grow.
  template <class KeyAt, class Use>
  void for_each_hashed(std::size_t count, KeyAt key_at, Use use) const {
    std::array<std::uint64_t, 2 * block_size> hashes;
    const auto hash_block = [&](std::size_t first) {
      const std::span block(hashes.data() + first % hashes.size(), std::min(block_size, count - first));
      hasher_.hash_block([&](std::size_t i) -> decltype(auto) { return key_at(first + i); }, block);
      if (is_worth_prefetching(array_)) {
        for (const std::uint64_t hash : block) prefetch_home(array_, hash);
      }
    };
    if (count != 0) hash_block(0);
    for (std::size_t first = 0; first < count; first += block_size) {
      const std::size_t last = std::min(count, first + block_size);
      if (last < count) hash_block(last);
      for (std::size_t i = first; i < last; ++i) use(i, hashes[i % hashes.size()]);
    }
  }

 private:
  struct search_result {
    std::size_t index;  // where the key is, or the empty slot where it would go
    bool present;
  };

  [[nodiscard, gnu::always_inline]] search_result search(key_view<Key> key, std::uint64_t hash) const {
    const std::size_t home = array_.home_of(hash);
    const tag wanted = array_.tag_of(hash);
    for (std::size_t first = home;; first = array_.wrap(first + group_width)) {
      observer_.touch(array_.tags + first, group_width);
      const slot_mask empties = array_.match(first, tag::empty);
      // Only the slots before the first empty one are on the key's path.
      if (slot_mask candidates = array_.match(first, wanted) & (empties ^ (empties - 1))) {
        // On a predicted hit this starts to fetch the slot while the tags are still on their way.
        __builtin_prefetch(array_.slots + first);
        observer_.touch(array_.slots + first, 1);
        do {
          const std::size_t index = array_.wrap(first + first_slot_in(candidates));
          observer_.touch(array_.slots + index, sizeof(slot));
          if (key_view<Key>(array_.slots[index].element().first) == key) [[likely]]
            return ended_at(index, home, true);
          candidates &= candidates - 1;
        } while (candidates != 0);
      }
      if (empties != 0) [[likely]]
        return ended_at(array_.wrap(first + first_slot_in(empties)), home, false);
    }
  }

  [[nodiscard]] search_result ended_at(std::size_t index, std::size_t home, bool present) const {
    observer_.probe(array_.wrap(index - home) + 1);
    return {index, present};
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
    try {
      where->construct(allocator_, std::forward<Arguments>(arguments)...);
    } catch (...) {
      grown.deallocate(allocator_);
      throw;
    }
    grown.set_tag(grown.home_of(hash), grown.tag_of(hash));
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
      hasher.hash_block([&](std::size_t i) -> const Key& { return sources[i]->element().first; }, block);
      if (is_worth_prefetching(target)) {
        for (const std::uint64_t hash : block) prefetch_home(target, hash);
      }
      for (std::size_t i = 0; i < block.size(); ++i) {
        const std::size_t index = target.next_empty(target.home_of(block[i]));
        target.slots[index].relocate_from(*sources[i]);
        target.set_tag(index, target.tag_of(block[i]));
      }
      gathered = 0;
    };
    array_.for_each_full([&](std::size_t index) {
      sources[gathered++] = array_.slots + index;
      if (gathered == block_size) move_gathered();
    });
    move_gathered();
    array_.deallocate(allocator_);
    array_ = target;
    hasher_ = std::move(hasher);
    size_limit_ = size_limit_for(target.size());
    origin_ = target.next_empty(0);
  }

  /// Prefetching only costs time while the table fits the inner caches.
  static bool is_worth_prefetching(const array_type& array) {
    constexpr std::size_t inner_cache_bytes = std::size_t{1} << 20;
    return array.index_mask >= inner_cache_bytes / sizeof(slot);
  }

  [[gnu::always_inline]] static void prefetch_home(const array_type& array, std::uint64_t hash) {
    __builtin_prefetch(array.tags + array.home_of(hash));
    __builtin_prefetch(array.slots + array.home_of(hash));
  }

  void destroy_elements() noexcept {
    array_.for_each_full([this](std::size_t index) { array_.slots[index].destroy(allocator_); });
  }

  array_type array_;
  hasher_type hasher_;
  std::size_t size_ = 0;
  std::size_t size_limit_ = 0;
  std::size_t origin_ = 0;
  float max_load_ = default_max_load;
  [[no_unique_address]] Allocator allocator_;
  [[no_unique_address]] Observer observer_;
};

}  // namespace kwise::detail
