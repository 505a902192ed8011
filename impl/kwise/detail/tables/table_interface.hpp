// The members that every table but `flat_map` shares, written once over a few operations of each table.
//
// A cursor is a table's own way to point at an element. It has a pointer `at`, null at the end, `element()` and
// `advance()`.
#pragma once

#include <cstddef>
#include <iterator>
#include <kwise/detail/tables/insertion_interface.hpp>
#include <kwise/tables/key_hasher.hpp>
#include <stdexcept>
#include <type_traits>
#include <utility>

namespace kwise::detail::inline KWISE_CPU {

template <class Cursor, class Element>
class cursor_iterator {
 public:
  using iterator_category = std::forward_iterator_tag;
  using value_type = std::remove_const_t<Element>;
  using difference_type = std::ptrdiff_t;
  using pointer = Element*;
  using reference = Element&;

  cursor_iterator() = default;
  explicit cursor_iterator(Cursor cursor) : cursor_(cursor) {}

  // NOLINTNEXTLINE(google-explicit-constructor): as in the standard containers
  operator cursor_iterator<Cursor, const Element>() const
    requires(!std::is_const_v<Element>)
  {
    return cursor_iterator<Cursor, const Element>(cursor_);
  }

  reference operator*() const { return cursor_.element(); }
  pointer operator->() const { return &cursor_.element(); }

  cursor_iterator& operator++() {
    cursor_.advance();
    return *this;
  }

  cursor_iterator operator++(int) {
    const cursor_iterator before = *this;
    cursor_.advance();
    return before;
  }

  friend bool operator==(const cursor_iterator& a, const cursor_iterator& b) { return a.cursor_.at == b.cursor_.at; }

  friend Cursor cursor_of(const cursor_iterator& position) { return position.cursor_; }

 private:
  Cursor cursor_;
};

/// `Table` supplies `size()`, and the cursors `first()` and `locate(key)`.
template <class Table, table_key Key, class Value, class Cursor>
class lookup_interface {
 public:
  using key_type = Key;
  using mapped_type = Value;
  using value_type = std::pair<const Key, Value>;
  using size_type = std::size_t;
  using iterator = cursor_iterator<Cursor, value_type>;
  using const_iterator = cursor_iterator<Cursor, const value_type>;

  [[nodiscard]] iterator begin() { return iterator(table().first()); }
  [[nodiscard]] const_iterator begin() const { return const_iterator(table().first()); }
  [[nodiscard]] iterator end() { return {}; }
  [[nodiscard]] const_iterator end() const { return {}; }
  [[nodiscard]] bool empty() const { return table().size() == 0; }

  [[nodiscard, gnu::always_inline]] iterator find(key_view<Key> key) { return iterator(table().locate(key)); }
  [[nodiscard, gnu::always_inline]] const_iterator find(key_view<Key> key) const {
    return const_iterator(table().locate(key));
  }
  [[nodiscard]] bool contains(key_view<Key> key) const { return find(key) != end(); }
  [[nodiscard]] size_type count(key_view<Key> key) const { return contains(key) ? 1 : 0; }
  Value& at(key_view<Key> key) { return value_at(key); }
  const Value& at(key_view<Key> key) const { return value_at(key); }

 private:
  [[nodiscard]] const Table& table() const { return static_cast<const Table&>(*this); }

  [[nodiscard]] Value& value_at(key_view<Key> key) const {
    const Cursor found = table().locate(key);
    if (found.at == nullptr) fail<std::out_of_range>("at: no such key");
    return found.element().second;
  }
};

/// `Table` also supplies:
/// - `place(key, arguments...)`, which finds the key or builds its element, and returns a cursor and whether it did;
/// - `remove(key)`, which must not move an element that iteration meets after that key.
template <class Table, table_key Key, class Value, class Cursor>
class dictionary_interface : public lookup_interface<Table, Key, Value, Cursor>,
                             public insertion_interface<dictionary_interface<Table, Key, Value, Cursor>, Key, Value,
                                                        cursor_iterator<Cursor, std::pair<const Key, Value>>> {
 protected:
  using lookups = lookup_interface<Table, Key, Value, Cursor>;

 public:
  using typename lookups::const_iterator;
  using typename lookups::iterator;

  std::size_t erase(key_view<Key> key) { return static_cast<Table&>(*this).remove(key) ? 1 : 0; }

  /// Returns where iteration goes on. It costs a lookup.
  iterator erase(const_iterator position) {
    const iterator next(cursor_of(std::next(position)));
    erase(position->first);
    return next;
  }

 private:
  friend insertion_interface<dictionary_interface, Key, Value, iterator>;

  template <class... Arguments>
  [[gnu::always_inline]] std::pair<Cursor, bool> place(key_view<Key> key, Arguments&&... arguments) {
    return static_cast<Table&>(*this).place(key, std::forward<Arguments>(arguments)...);
  }
};

}  // namespace kwise::detail::inline KWISE_CPU
