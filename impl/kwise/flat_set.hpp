// `flat_map` without the values: the interface of `std::unordered_set` less its bucket and node functions.
// flat_map.hpp has the guarantee, and what invalidates iterators.
#pragma once

#include <kwise/detail/tables/flat_table.hpp>
#include <span>
#include <stdexcept>

namespace kwise {

template <flat_key Key, hash_function Family = polynomial<5>, class Allocator = std::allocator<Key>,
          table_observer Observer = no_observer>
class flat_set : public detail::flat_table<Key, void, Family, Allocator, Observer> {
  using base = detail::flat_table<Key, void, Family, Allocator, Observer>;

 public:
  using typename base::const_iterator;
  using typename base::iterator;
  using typename base::size_type;

  using base::base;
  KWISE_PER_CPU flat_set() = default;
  /// Repeated here, as template arguments are not deduced from an inherited constructor.
  KWISE_PER_CPU flat_set(std::initializer_list<Key> keys, const Allocator& allocator = {}) : base(keys, allocator) {}
  KWISE_PER_CPU flat_set(const flat_set&) = default;
  KWISE_PER_CPU flat_set(flat_set&&) noexcept = default;
  KWISE_PER_CPU ~flat_set() = default;
  KWISE_PER_CPU flat_set& operator=(const flat_set&) = default;
  // NOLINTNEXTLINE(performance-noexcept-move-constructor): as the base
  KWISE_PER_CPU flat_set& operator=(flat_set&&) = default;

  KWISE_PER_CPU flat_set& operator=(std::initializer_list<Key> keys) {
    this->clear();
    this->insert(keys);
    return *this;
  }

  [[gnu::always_inline]] friend void swap(flat_set& a, flat_set& b) noexcept { a.swap(b); }

  template <class... Arguments>
  KWISE_PER_CPU std::pair<iterator, bool> emplace(Arguments&&... arguments) {
    if constexpr (sizeof...(Arguments) == 1) {
      return this->add(std::forward<Arguments>(arguments)...);
    } else {
      return this->add(Key(std::forward<Arguments>(arguments)...));
    }
  }
  template <class... Arguments>
  KWISE_PER_CPU iterator emplace_hint(const_iterator /*hint*/, Arguments&&... arguments) {
    return emplace(std::forward<Arguments>(arguments)...).first;
  }

  /// Sets found[i] to whether the set holds keys[i], as quickly as `flat_map::find_batch`.
  KWISE_PER_CPU void contains_batch(std::span<const Key> keys, std::span<bool> found) const {
    if (found.size() < keys.size())
      detail::fail<std::invalid_argument>("contains_batch needs room for one result per key");
    this->table_.find_batch(keys, found, [](const auto* slot) { return slot != nullptr; });
  }

  /// Returns how many of the keys were absent. They may not lie in the set itself.
  KWISE_PER_CPU size_type insert_batch(std::span<const Key> keys) {
    const size_type size_before = this->size();
    this->table_.emplace_batch(keys);
    return this->size() - size_before;
  }
};

template <std::input_iterator Iterator>
flat_set(Iterator, Iterator) -> flat_set<std::iter_value_t<Iterator>>;

}  // namespace kwise
