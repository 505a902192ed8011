// Open addressing along any probe order: the algorithms of `double_hashing_map` and `uniform_probing_map`.
//
// An `Order` is made from a hash value and the number of slots, and visits every slot: `slot()`, then `advance()`.
// `hash_byte()` is kept in the slot's mark, so that most probes compare no key. `Order::fit(n)` is the fewest slots
// from n upwards that it can work with.
//
// No element can be shifted into a gap, so erasing leaves a tombstone. An insertion rebuilds the array at the same size
// once more than a quarter of the vacant slots are tombstones. However long keys come and go, a miss therefore costs
// at most about 4/3 of one in a fresh table, and the table does not grow.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <kwise/detail/tables/marked_slots.hpp>
#include <kwise/detail/tables/table_interface.hpp>
#include <kwise/observer.hpp>
#include <kwise/tables/key_hasher.hpp>
#include <stdexcept>
#include <utility>

namespace kwise::detail::inline KWISE_CPU {

template <class Order, table_key Key, class Value, kwise::hash_function Family, class Allocator,
          table_observer Observer>
class open_addressing : public dictionary_interface<open_addressing<Order, Key, Value, Family, Allocator, Observer>,
                                                    Key, Value, marked_slot_cursor<Key, Value>> {
  using array_type = marked_slots<Key, Value, Allocator>;
  using cursor = marked_slot_cursor<Key, Value>;
  using hasher_type = key_hasher<Key, Family>;
  friend lookup_interface<open_addressing, Key, Value, cursor>;
  friend dictionary_interface<open_addressing, Key, Value, cursor>;

 public:
  using hasher = typename hasher_type::function_type;

  open_addressing() : open_addressing(hasher_type(), Allocator(), Observer()) {}

  /// A repeatable table.
  explicit open_addressing(table_seed seed, const Allocator& allocator = {}, const Observer& observer = {})
      : open_addressing(hasher_type(seed), allocator, observer) {}

  /// A table that keeps `function` for life.
  open_addressing(std::size_t slots, const hasher& function, const Allocator& allocator = {},
                  const Observer& observer = {})
      : open_addressing(hasher_type(function), allocator, observer) {
    rehash(slots);
  }

  open_addressing(const open_addressing&) = default;

  open_addressing(open_addressing&& other) noexcept
      : open_addressing(other.hasher_, other.slots_.allocator(), other.observer_) {
    swap(other);
  }

  open_addressing& operator=(open_addressing other) {
    swap(other);
    return *this;
  }

  ~open_addressing() = default;

  void swap(open_addressing& other) noexcept {
    std::swap(slots_, other.slots_);
    std::swap(hasher_, other.hasher_);
    std::swap(tombstones_, other.tombstones_);
    std::swap(size_limit_, other.size_limit_);
    std::swap(max_load_, other.max_load_);
    std::swap(observer_, other.observer_);
  }

  [[nodiscard]] std::size_t size() const noexcept { return slots_.size(); }
  [[nodiscard]] std::size_t bucket_count() const noexcept { return slots_.count(); }
  /// The function in use now. Unless it was given to the constructor, a rehash replaces it.
  [[nodiscard]] hasher hash_function() const { return hasher_.function(); }

  /// The slot where the element at `position` lies.
  [[nodiscard]] std::size_t slot_of(cursor_iterator<cursor, const std::pair<const Key, Value>> position) const {
    return slots_.index_of(cursor_of(position));
  }

  [[nodiscard]] float max_load_factor() const noexcept { return max_load_; }

  /// Takes effect at the next insertion. One slot stays empty however high `load` is.
  void max_load_factor(float load) {
    if (!(load > 0)) fail<std::invalid_argument>("the maximum load factor must be positive");
    max_load_ = std::min(load, 1.0F);
    size_limit_ = size_limit_for(bucket_count());
  }

  /// Takes at least `slots` slots, and clears away the tombstones.
  void rehash(std::size_t slots) {
    slots = slots_for(size(), slots);
    if (slots == bucket_count() && tombstones_ == 0) return;
    rebuilding next = plan_rebuild(slots);
    finish_rebuild(next);
  }

  void reserve(std::size_t elements) {
    if (elements > size_limit_) rehash(slots_for(elements, 0));
  }

  void clear() noexcept {
    slots_.clear();
    tombstones_ = 0;
  }

 private:
  static constexpr std::size_t vacant_slots_per_tombstone = 4;

  struct search_result {
    std::size_t index;  // where the key is, or the first vacant slot on its way
    slot_mark mark;
    bool present;
  };

  /// A new array in which every element has a slot marked, though none has moved yet.
  struct rebuilding {
    array_type slots;
    hasher_type hashing;
    raw_array<std::size_t, Allocator> destinations;

    std::size_t claim(key_view<Key> key) {
      Order order(hashing(key), slots.count());
      while (slots.mark(order.slot()) != slot_mark::empty) order.advance();
      slots.set_mark(order.slot(), mark_of(order));
      return order.slot();
    }
  };

  open_addressing(hasher_type hashing, const Allocator& allocator, const Observer& observer)
      : slots_(0, allocator), hasher_(std::move(hashing)), observer_(observer) {}

  static slot_mark mark_of(const Order& order) { return std::max(slot_mark{order.hash_byte()}, slot_mark::full); }

  [[nodiscard, gnu::always_inline]] search_result search(key_view<Key> key) const {
    const std::uint64_t hash = hasher_(key, observer_);
    if (bucket_count() == 0) return {};
    Order order(hash, bucket_count());
    const slot_mark wanted = mark_of(order);
    std::size_t first_vacant = bucket_count();
    for (;; order.advance()) {
      const std::size_t index = order.slot();
      const slot_mark mark = slots_.inspect(index, observer_);
      if (mark == wanted && key_view<Key>(slots_.key_at(index, observer_)) == key) return {index, wanted, true};
      if (mark < slot_mark::full) {
        if (first_vacant == bucket_count()) first_vacant = index;
        if (mark == slot_mark::empty) return {first_vacant, wanted, false};
      }
    }
  }

  [[nodiscard]] cursor first() const { return slots_.first(); }

  [[nodiscard, gnu::always_inline]] cursor locate(key_view<Key> key) const {
    const search_result found = search(key);
    return found.present ? slots_.at(found.index) : cursor{};
  }

  template <class... Arguments>
  [[gnu::always_inline]] std::pair<cursor, bool> place(key_view<Key> key, Arguments&&... arguments) {
    const search_result found = search(key);
    if (found.present) return {slots_.at(found.index), false};
    // The second test also keeps one slot empty, so that every search ends.
    if (size() >= size_limit_ || tombstones_ * vacant_slots_per_tombstone >= bucket_count() - size()) [[unlikely]] {
      return {rebuild_and_place(key, std::forward<Arguments>(arguments)...), true};
    }
    const bool reuses_tombstone = slots_.mark(found.index) == slot_mark::erased;
    observer_.touch(slots_.at(found.index).at, sizeof(typename array_type::slot));
    slots_.fill(found.index, found.mark, std::forward<Arguments>(arguments)...);
    if (reuses_tombstone) --tombstones_;
    return {slots_.at(found.index), true};
  }

  bool remove(key_view<Key> key) {
    const search_result found = search(key);
    if (!found.present) return false;
    slots_.vacate(found.index, slot_mark::erased);
    ++tombstones_;
    return true;
  }

  /// The new element is built before any other moves: if that throws nothing has changed, and its arguments are whole.
  template <class... Arguments>
  [[gnu::noinline]] cursor rebuild_and_place(key_view<Key> key, Arguments&&... arguments) {
    const std::size_t at_least = size() < size_limit_ ? bucket_count() : std::max(2 * bucket_count(), std::size_t{8});
    rebuilding next = plan_rebuild(slots_for(size() + 1, at_least));
    const std::size_t index = next.claim(key);
    next.slots.fill(index, next.slots.mark(index), std::forward<Arguments>(arguments)...);
    finish_rebuild(next);
    return slots_.at(index);
  }

  [[nodiscard]] rebuilding plan_rebuild(std::size_t slots) const {
    rebuilding next{{slots, slots_.allocator()}, hasher_.for_array(slots), {size(), slots_.allocator()}};
    for (std::size_t index = 0, placed = 0; placed < size(); ++index) {
      if (slots_.is_full(index)) next.destinations[placed++] = next.claim(slots_.key_at(index));
    }
    return next;
  }

  void finish_rebuild(rebuilding& next) noexcept {
    if (size() != 0) observer_.rehash();
    for (std::size_t index = 0, moved = 0; size() != 0; ++index) {
      if (slots_.is_full(index)) next.slots.move_in(next.destinations[moved++], slots_, index);
    }
    slots_ = std::move(next.slots);
    hasher_ = std::move(next.hashing);
    tombstones_ = 0;
    size_limit_ = size_limit_for(bucket_count());
  }

  [[nodiscard]] std::size_t size_limit_for(std::size_t slots) const {
    if (slots == 0) return 0;
    return std::min(slots - 1, static_cast<std::size_t>(static_cast<double>(slots) * static_cast<double>(max_load_)));
  }

  [[nodiscard]] std::size_t slots_for(std::size_t elements, std::size_t at_least) const {
    if (elements == 0 && at_least == 0) return 0;
    for (std::size_t slots = std::max(at_least, std::size_t{2}); slots <= std::size_t{1} << 48; slots *= 2) {
      if (size_limit_for(Order::fit(slots)) >= elements) return Order::fit(slots);
    }
    fail<std::length_error>("the table cannot hold that many elements");
  }

  array_type slots_;
  hasher_type hasher_;
  std::size_t tombstones_ = 0;
  std::size_t size_limit_ = 0;
  float max_load_ = 0.8F;
  [[no_unique_address]] Observer observer_;
};

}  // namespace kwise::detail::inline KWISE_CPU
