// Walks a linear-probing table once round, downwards, from an empty slot (its origin) back to that slot.
//
// No run crosses the origin, and erasing moves only the elements above the erased one in its run. The walk has met
// those already, so it meets every element exactly once whatever it erases behind it.
#pragma once

#include <cstddef>
#include <iterator>
#include <kwise/detail/tables/slot_array.hpp>
#include <type_traits>

namespace kwise::detail::inline KWISE_CPU {

template <class Slot, class Element>
class slot_iterator {
 public:
  using iterator_category = std::forward_iterator_tag;
  using value_type = std::remove_const_t<Element>;
  using difference_type = std::ptrdiff_t;
  using pointer = Element*;
  using reference = Element&;

  slot_iterator() = default;

  /// `slot` is null for the end.
  slot_iterator(const slot_array<Slot>& array, std::size_t origin, Slot* slot)
      : array_(array), origin_(origin), slot_(slot) {}

  template <class Mutable>
    requires(std::is_const_v<Element> && std::is_same_v<Mutable, value_type>)
  slot_iterator(const slot_iterator<Slot, Mutable>& other)  // NOLINT(google-explicit-constructor)
      : slot_iterator(other.array_, other.origin_, other.slot_) {}

  reference operator*() const { return slot_->element(); }
  pointer operator->() const { return std::addressof(slot_->element()); }

  [[gnu::always_inline]] slot_iterator& operator++() {
    if (ahead_.full == 0) {
      go_below(index());
    } else {
      step();
      if (slot_ == nullptr) __builtin_unreachable();  // spares the caller's test
    }
    return *this;
  }

  slot_iterator operator++(int) {
    const slot_iterator before = *this;
    ++*this;
    return before;
  }

  friend bool operator==(const slot_iterator& a, const slot_iterator& b) { return a.slot_ == b.slot_; }

  /// The slot that this points at. For the end, that is the origin.
  [[nodiscard]] std::size_t index() const {
    return slot_ == nullptr ? origin_ : static_cast<std::size_t>(slot_ - array_.slots);
  }

  /// The same walk, at its first element below this one's slot, or for the end at its first of all.
  template <class As = Element>
  [[nodiscard, gnu::always_inline]] slot_iterator<Slot, As> below() const {
    slot_iterator<Slot, As> next(array_, origin_, nullptr);
    next.go_below(index());
    return next;
  }

  /// The same place, whether or not it may be written through.
  template <class As>
  [[nodiscard]] slot_iterator<Slot, As> as() const {
    return {array_, origin_, slot_};
  }

 private:
  template <class, class>
  friend class slot_iterator;

  [[gnu::always_inline]] void go_below(std::size_t index) {
    ahead_ = slot_array<Slot>::full_slots_below(array_.slots, array_.tags, array_.index_mask, index, origin_);
    slot_ = nullptr;
    if (ahead_.full != 0) step();
  }

  [[gnu::always_inline]] void step() {
    slot_ = ahead_.top - __builtin_ctzll(ahead_.full);
    ahead_.full &= ahead_.full - 1;
  }

  slot_array<Slot> array_;
  std::size_t origin_ = 0;
  Slot* slot_ = nullptr;
  slot_window<Slot> ahead_;  // some of the elements that come next
};

}  // namespace kwise::detail::inline KWISE_CPU
