// Walks a linear-probing table once round, from just after an empty slot (its origin) back to that slot.
//
// No run crosses the origin, and erasing only moves elements backwards within their run. So erasing while iterating
// meets every element exactly once, even when a run wraps around the end of the array.
#pragma once

#include <cstddef>
#include <iterator>
#include <kwise/detail/tables/slot_array.hpp>
#include <type_traits>

namespace kwise::detail {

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
  pointer operator->() const { return &slot_->element(); }

  slot_iterator& operator++() {
    *this = from(array_.wrap(index() + 1));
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

  /// The same walk, at its first element in or after slot `first`.
  template <class As = Element>
  [[nodiscard]] slot_iterator<Slot, As> from(std::size_t first) const {
    const std::size_t full = array_.next_full(first, origin_);
    return {array_, origin_, full == no_slot ? nullptr : array_.slots + full};
  }

  /// The end of the same walk.
  [[nodiscard]] slot_iterator end() const { return {array_, origin_, nullptr}; }

 private:
  template <class, class>
  friend class slot_iterator;

  slot_array<Slot> array_;
  std::size_t origin_ = 0;
  Slot* slot_ = nullptr;
};

}  // namespace kwise::detail
