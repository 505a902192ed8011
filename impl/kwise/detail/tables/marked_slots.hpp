// An array of slots that may each hold an element, with one byte for each slot that says whether it does.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <kwise/detail/tables/element_slot.hpp>
#include <kwise/detail/tables/raw_memory.hpp>
#include <kwise/observer.hpp>
#include <type_traits>
#include <utility>

namespace kwise::detail::inline KWISE_CPU {

/// Every value from `full` upwards marks a full slot, so a table can keep hash bits there.
enum class slot_mark : std::uint8_t { empty, erased, full };

template <class Key, class Value>
struct marked_slot_cursor {
  element_slot<Key, Value>* at = nullptr;
  const slot_mark* mark = nullptr;
  const slot_mark* marks_end = nullptr;

  [[nodiscard]] auto& element() const { return at->element(); }

  void advance() {
    ++at;
    ++mark;
    skip_vacant();
  }

  void skip_vacant() {
    const slot_mark* const full = std::find_if(mark, marks_end, [](slot_mark each) { return each >= slot_mark::full; });
    at = full == marks_end ? nullptr : at + (full - mark);
    mark = full;
  }
};

template <class Key, class Value, class Allocator>
class marked_slots {
 public:
  using slot = element_slot<Key, Value>;
  using cursor = marked_slot_cursor<Key, Value>;

  marked_slots(std::size_t count, const Allocator& allocator) : slots_(count, allocator), marks_(count, allocator) {
    std::fill_n(marks_.data(), count, slot_mark::empty);
  }

  marked_slots(const marked_slots& other) : marked_slots(other.count(), other.allocator()) {
    for (std::size_t index = 0; index < count(); ++index) {
      if (other.is_full(index)) fill(index, other.mark(index), std::as_const(other.slots_[index].element()));
      marks_[index] = other.mark(index);
    }
  }

  marked_slots(marked_slots&& other) noexcept
      : slots_(std::move(other.slots_)), marks_(std::move(other.marks_)), size_(std::exchange(other.size_, 0)) {}

  marked_slots& operator=(const marked_slots& other) {
    if (this != &other) *this = marked_slots(other);
    return *this;
  }

  marked_slots& operator=(marked_slots&& other) noexcept {
    marked_slots taken(std::move(other));
    slots_.swap(taken.slots_);
    marks_.swap(taken.marks_);
    std::swap(size_, taken.size_);
    return *this;
  }

  ~marked_slots() {
    if constexpr (!std::is_trivially_copyable_v<Key> || !std::is_trivially_copyable_v<Value> ||
                  std::is_same_v<slot, boxed_slot<Key, Value>>) {
      destroy_elements();
    }
  }

  [[nodiscard]] std::size_t count() const { return marks_.size(); }
  /// How many slots are full.
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] Allocator allocator() const { return slots_.allocator(); }
  [[nodiscard]] slot_mark mark(std::size_t index) const { return marks_[index]; }
  [[nodiscard]] bool is_full(std::size_t index) const { return marks_[index] >= slot_mark::full; }
  [[nodiscard]] std::size_t index_of(const cursor& position) const {
    return static_cast<std::size_t>(position.at - slots_.data());
  }

  [[nodiscard]] cursor at(std::size_t index) const {
    return {slots_.data() + index, marks_.data() + index, marks_.data() + count()};
  }

  [[nodiscard]] cursor first() const {
    cursor position = at(0);
    position.skip_vacant();
    return position;
  }

  /// One probe.
  template <table_observer Observer>
  [[nodiscard]] slot_mark inspect(std::size_t index, const Observer& observer) const {
    observer.probe(1);
    observer.touch(marks_.data() + index, sizeof(slot_mark));
    return marks_[index];
  }

  template <table_observer Observer = no_observer>
  [[nodiscard]] const Key& key_at(std::size_t index, const Observer& observer = {}) const {
    observer.touch(slots_.data() + index, sizeof(slot));
    return slots_[index].element().first;
  }

  template <class... Arguments>
  void fill(std::size_t index, slot_mark mark, Arguments&&... arguments) {
    Allocator elements = allocator();
    slots_[index].construct(elements, std::forward<Arguments>(arguments)...);
    marks_[index] = mark;
    ++size_;
  }

  void vacate(std::size_t index, slot_mark mark) noexcept {
    Allocator elements = allocator();
    slots_[index].destroy(elements);
    marks_[index] = mark;
    --size_;
  }

  /// Takes the element in slot `from` of `source`.
  void move_in(std::size_t index, marked_slots& source, std::size_t from) noexcept {
    slots_[index].relocate_from(source.slots_[from]);
    source.marks_[from] = slot_mark::empty;
    --source.size_;
    ++size_;
  }

  /// Marks a slot ahead of `move_in`. Until the first element arrives, the array can still be destroyed.
  void set_mark(std::size_t index, slot_mark mark) noexcept { marks_[index] = mark; }

  void clear() noexcept {
    destroy_elements();
    std::fill_n(marks_.data(), count(), slot_mark::empty);
  }

 private:
  void destroy_elements() noexcept {
    for (std::size_t index = 0; size_ != 0; ++index) {
      if (is_full(index)) vacate(index, slot_mark::empty);
    }
  }

  raw_array<slot, Allocator> slots_;
  raw_array<slot_mark, Allocator> marks_;
  std::size_t size_ = 0;
};

}  // namespace kwise::detail::inline KWISE_CPU
