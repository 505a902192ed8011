// A dictionary as an unsorted array: a lookup reads the elements in turn, and a probe is one element.
//
// Erasing moves the last element into the gap. Iteration runs from the last element to the first, so that
// `it = map.erase(it)` meets each once. An insertion or an erasure may invalidate every other iterator and pointer.
#pragma once

#include <algorithm>
#include <cstddef>
#include <kwise/detail/tables/element_slot.hpp>
#include <kwise/detail/tables/raw_memory.hpp>
#include <kwise/detail/tables/table_interface.hpp>
#include <kwise/observer.hpp>
#include <memory>
#include <utility>

namespace kwise {

namespace detail::inline KWISE_CPU {
template <class Key, class Value>
struct array_cursor {
  element_slot<Key, Value>* at = nullptr;
  element_slot<Key, Value>* front = nullptr;

  [[nodiscard]] auto& element() const { return at->element(); }
  void advance() { at = at == front ? nullptr : at - 1; }
};
}  // namespace detail::inline KWISE_CPU

template <table_key Key, class Value, class Allocator = std::allocator<std::pair<const Key, Value>>,
          table_observer Observer = no_observer>
class array_map : public detail::dictionary_interface<array_map<Key, Value, Allocator, Observer>, Key, Value,
                                                      detail::array_cursor<Key, Value>> {
  using slot = detail::element_slot<Key, Value>;
  using cursor = detail::array_cursor<Key, Value>;
  friend detail::lookup_interface<array_map, Key, Value, cursor>;
  friend detail::dictionary_interface<array_map, Key, Value, cursor>;

 public:
  array_map() : array_map(Allocator()) {}
  explicit array_map(const Allocator& allocator, const Observer& observer = {})
      : slots_(0, allocator), observer_(observer) {}

  array_map(const array_map& other) : array_map(other.slots_.allocator(), other.observer_) {
    while (size_ < other.size_) append(std::as_const(other.slots_[size_].element()));
  }

  array_map(array_map&& other) noexcept : array_map(other.slots_.allocator(), other.observer_) { swap(other); }

  array_map& operator=(array_map other) {
    swap(other);
    return *this;
  }

  ~array_map() { clear(); }

  void swap(array_map& other) noexcept {
    slots_.swap(other.slots_);
    std::swap(size_, other.size_);
    std::swap(observer_, other.observer_);
  }

  [[nodiscard]] std::size_t size() const noexcept { return size_; }

  void clear() noexcept {
    Allocator allocator = slots_.allocator();
    while (size_ != 0) slots_[--size_].destroy(allocator);
  }

 private:
  [[nodiscard]] cursor first() const { return size_ == 0 ? cursor{} : cursor{&slots_[size_ - 1], slots_.data()}; }

  [[nodiscard]] cursor locate(key_view<Key> key) const {
    for (slot *each = slots_.data(), *const last = each + size_; each != last; ++each) {
      observer_.probe(1);
      observer_.touch(each, sizeof(slot));
      if (key_view<Key>(each->element().first) == key) return {each, slots_.data()};
    }
    return {};
  }

  template <class... Arguments>
  std::pair<cursor, bool> place(key_view<Key> key, Arguments&&... arguments) {
    if (const cursor found = locate(key); found.at != nullptr) return {found, false};
    append(std::forward<Arguments>(arguments)...);
    observer_.touch(first().at, sizeof(slot));
    return {first(), true};
  }

  /// The new element is built before any other moves: if that throws nothing has changed, and its arguments are whole.
  template <class... Arguments>
  void append(Arguments&&... arguments) {
    Allocator allocator = slots_.allocator();
    if (size_ < slots_.size()) {
      slots_[size_].construct(allocator, std::forward<Arguments>(arguments)...);
    } else {
      detail::raw_array<slot, Allocator> grown(std::max(2 * size_, std::size_t{4}), allocator);
      grown[size_].construct(allocator, std::forward<Arguments>(arguments)...);
      if (size_ != 0) observer_.rehash();
      for (std::size_t index = 0; index < size_; ++index) grown[index].relocate_from(slots_[index]);
      slots_.swap(grown);
    }
    ++size_;
  }

  bool remove(key_view<Key> key) {
    slot* const gap = locate(key).at;
    if (gap == nullptr) return false;
    Allocator allocator = slots_.allocator();
    gap->destroy(allocator);
    if (slot& last = slots_[--size_]; gap != &last) gap->relocate_from(last);
    return true;
  }

  detail::raw_array<slot, Allocator> slots_;
  std::size_t size_ = 0;
  [[no_unique_address]] Observer observer_;
};

}  // namespace kwise
