// A dictionary by direct addressing: a slot for every key of the universe, so one probe and no hashing.
//
// A key is read as an unsigned number of its own width, so a universe of 256 takes every `std::int8_t`. Iterators,
// pointers and references last until their element is erased.
#pragma once

#include <cstddef>
#include <kwise/detail/tables/marked_slots.hpp>
#include <kwise/detail/tables/table_interface.hpp>
#include <kwise/observer.hpp>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>

namespace kwise {

template <integer_key Key, class Value, class Allocator = std::allocator<std::pair<const Key, Value>>,
          table_observer Observer = no_observer>
class direct_map : public detail::dictionary_interface<direct_map<Key, Value, Allocator, Observer>, Key, Value,
                                                       detail::marked_slot_cursor<Key, Value>> {
  using cursor = detail::marked_slot_cursor<Key, Value>;
  friend detail::lookup_interface<direct_map, Key, Value, cursor>;
  friend detail::dictionary_interface<direct_map, Key, Value, cursor>;

 public:
  /// Takes the keys below `universe`. Any other is absent, and inserting it throws `std::domain_error`.
  explicit direct_map(std::size_t universe, const Allocator& allocator = {}, const Observer& observer = {})
      : slots_(universe, allocator), observer_(observer) {}

  [[nodiscard]] std::size_t size() const noexcept { return slots_.size(); }
  [[nodiscard]] std::size_t universe() const noexcept { return slots_.count(); }
  void clear() noexcept { slots_.clear(); }
  void swap(direct_map& other) noexcept { std::swap(*this, other); }

 private:
  [[nodiscard]] cursor first() const { return slots_.first(); }

  [[nodiscard]] cursor locate(Key key) const {
    const std::size_t index = key_word(key);
    if (index >= universe() || slots_.inspect(index, observer_) == detail::slot_mark::empty) return {};
    return touched(index);
  }

  template <class... Arguments>
  std::pair<cursor, bool> place(Key key, Arguments&&... arguments) {
    if (const cursor found = locate(key); found.at != nullptr) return {found, false};
    const std::size_t index = key_word(key);
    if (index >= universe()) refuse(index);
    slots_.fill(index, detail::slot_mark::full, std::forward<Arguments>(arguments)...);
    return {touched(index), true};
  }

  bool remove(Key key) {
    if (locate(key).at == nullptr) return false;
    slots_.vacate(key_word(key), detail::slot_mark::empty);
    return true;
  }

  [[nodiscard]] cursor touched(std::size_t index) const {
    const cursor position = slots_.at(index);
    observer_.touch(position.at, sizeof *position.at);
    return position;
  }

  [[noreturn, gnu::cold]] void refuse(std::size_t index) const {
    detail::fail<std::domain_error>("key " + std::to_string(index) + " is outside this table's universe of " +
                                    std::to_string(universe()) + " keys; give it a larger one, or use a hash table");
  }

  detail::marked_slots<Key, Value, Allocator> slots_;
  [[no_unique_address]] Observer observer_;
};

}  // namespace kwise
