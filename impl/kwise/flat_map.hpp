// A hash map by linear probing, with the interface of `std::unordered_map` less its bucket and node functions.
//
// Each table draws its own function from `Family`. Under the default, which is 5-independent, every operation takes
// expected constant time on every key set. keys.hpp says what can be a key.
//
// What invalidates iterators, pointers and references:
// - an insertion that takes the load past `max_load_factor()`, and `rehash`, `reserve` and `clear`: all of them;
// - `erase`: all of them, as elements move back to close the gap, except iterators that have passed the erased element.
//   So `map.erase(it++)` and `it = map.erase(it)` both meet every element once, in a loop that inserts nothing.
// Other insertions, lookups, `swap` and moving the map invalidate nothing, but an iterator may not meet new elements.
//
// If an insertion or a rehash throws, the map is unchanged. detail/tables/flat_table.hpp has the members that it shares
// with `flat_set`, and linear_probing.hpp beside it the algorithms.
#pragma once

#include <kwise/detail/tables/flat_table.hpp>
#include <kwise/detail/tables/insertion_interface.hpp>
#include <span>
#include <stdexcept>
#include <tuple>

namespace kwise {

template <flat_key Key, class Value, hash_function Family = polynomial<5>,
          class Allocator = std::allocator<std::pair<const Key, Value>>, table_observer Observer = no_observer>
class flat_map : public detail::flat_table<Key, Value, Family, Allocator, Observer>,
                 public detail::insertion_interface<
                     flat_map<Key, Value, Family, Allocator, Observer>, Key, Value,
                     typename detail::flat_table<Key, Value, Family, Allocator, Observer>::iterator> {
  using base = detail::flat_table<Key, Value, Family, Allocator, Observer>;
  using insertions = typename flat_map::insertion_interface;
  friend insertions;
  template <class Given>
  using lookup_key = typename detail::lookup_argument<Key>::template type<Given>;

 public:
  using mapped_type = Value;
  using typename base::const_iterator;
  using typename base::iterator;
  using typename base::size_type;
  using typename base::value_type;

  using base::base;
  KWISE_PER_CPU flat_map() = default;
  /// Repeated here, as template arguments are not deduced from an inherited constructor.
  KWISE_PER_CPU flat_map(std::initializer_list<std::pair<const Key, Value>> elements, const Allocator& allocator = {})
      : base(elements, allocator) {}
  KWISE_PER_CPU flat_map(const flat_map&) = default;
  KWISE_PER_CPU flat_map(flat_map&&) noexcept = default;
  KWISE_PER_CPU ~flat_map() = default;
  KWISE_PER_CPU flat_map& operator=(const flat_map&) = default;
  // NOLINTNEXTLINE(performance-noexcept-move-constructor): as the base
  KWISE_PER_CPU flat_map& operator=(flat_map&&) = default;

  KWISE_PER_CPU flat_map& operator=(std::initializer_list<value_type> elements) {
    this->clear();
    this->insert(elements);
    return *this;
  }

  [[gnu::always_inline]] friend void swap(flat_map& a, flat_map& b) noexcept { a.swap(b); }

  template <detail::looks_up<Key> K = Key>
  KWISE_PER_CPU Value& at(lookup_key<K> key) {
    return value_at(key);
  }
  template <detail::looks_up<Key> K = Key>
  KWISE_PER_CPU const Value& at(lookup_key<K> key) const {  // NOLINT(modernize-use-nodiscard)
    return value_at(key);
  }

  /// Points values[i] at the value of keys[i], or sets it to null. Quicker than a loop over `find`: keys are hashed
  /// with vector instructions, and their cache misses overlap.
  KWISE_PER_CPU void find_batch(std::span<const Key> keys, std::span<const Value*> values) const {
    if (values.size() < keys.size())
      detail::fail<std::invalid_argument>("find_batch needs room for one result per key");
    this->table_.find_batch(
        keys, values, [](auto* found) { return found == nullptr ? nullptr : std::addressof(found->element().second); });
  }

  // Insertion. `operator[]`, `insert` and the forms without a hint are inherited. Hints are ignored.

  using insertions::try_emplace;
  template <std::convertible_to<Key> K, class... Arguments>
  KWISE_PER_CPU iterator try_emplace(const_iterator /*hint*/, K&& key, Arguments&&... arguments) {
    return try_emplace(std::forward<K>(key), std::forward<Arguments>(arguments)...).first;
  }

  using insertions::insert_or_assign;
  template <std::convertible_to<Key> K, class V = Value>
  KWISE_PER_CPU iterator insert_or_assign(const_iterator /*hint*/, K&& key, V&& value) {
    return insert_or_assign(std::forward<K>(key), std::forward<V>(value)).first;
  }

  template <class K, class V>
  KWISE_PER_CPU std::pair<iterator, bool> emplace(K&& key, V&& value) {
    return this->add_parts(std::forward<K>(key), std::forward<V>(value));
  }
  template <class... KeyArguments, class... Arguments>
  KWISE_PER_CPU std::pair<iterator, bool> emplace(std::piecewise_construct_t /*tag*/,
                                                  std::tuple<KeyArguments...> key_arguments,
                                                  std::tuple<Arguments...> arguments) {
    Key key = std::make_from_tuple<Key>(std::move(key_arguments));
    const key_view<Key> view = key;
    return this->place(view, std::piecewise_construct, std::forward_as_tuple(std::move(key)), std::move(arguments));
  }
  template <class Pair>
  KWISE_PER_CPU std::pair<iterator, bool> emplace(Pair&& element) {
    return this->add(std::forward<Pair>(element));
  }
  KWISE_PER_CPU std::pair<iterator, bool> emplace() { return try_emplace(Key()); }
  template <class... Arguments>
  KWISE_PER_CPU iterator emplace_hint(const_iterator /*hint*/, Arguments&&... arguments) {
    return emplace(std::forward<Arguments>(arguments)...).first;
  }

  /// Inserts (keys[i], values[i]) for each key that is absent, and returns how many were. Neither span may point into
  /// the map. If it throws, the pairs before the one that failed stay inserted.
  KWISE_PER_CPU size_type insert_batch(std::span<const Key> keys, std::span<const Value> values) {
    if (values.size() != keys.size()) detail::fail<std::invalid_argument>("insert_batch needs one value per key");
    const size_type size_before = this->size();
    this->table_.emplace_batch(keys, values);
    return this->size() - size_before;
  }

 private:
  [[nodiscard]] KWISE_PER_CPU Value& value_at(key_view<Key> key) const {
    auto* const found = this->table_.find(key);
    if (found == nullptr) detail::fail<std::out_of_range>("flat_map::at: no such key");
    return found->element().second;
  }
};

template <class Key, class Value>
flat_map(std::initializer_list<std::pair<Key, Value>>) -> flat_map<std::remove_const_t<Key>, Value>;

}  // namespace kwise
