// A hash map by linear probing, with the interface of `std::unordered_map` less its bucket and node functions.
//
// Each table draws its own function from `Family`. Under the default, which is 5-independent, every operation takes
// expected constant time on every key set. Keys are integers, enums or strings.
//
// What invalidates iterators, pointers and references:
// - an insertion that takes the load past `max_load_factor()`, and `rehash`, `reserve` and `clear`: all of them;
// - `erase`: all of them, as later elements move back to close the gap. Continue from the iterator that it returns:
//   `it = map.erase(it)` meets every element once, and `map.erase(it++)` does not.
// Other insertions, lookups, `swap` and moving the map invalidate nothing.
//
// If an insertion or a rehash throws, the map is unchanged. tables/linear_probing.hpp has the algorithms.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <functional>
#include <initializer_list>
#include <iterator>
#include <kwise/detail/tables/insertion_interface.hpp>
#include <kwise/detail/tables/linear_probing.hpp>
#include <kwise/detail/tables/slot_iterator.hpp>
#include <kwise/families/multiply_add_shift.hpp>
#include <kwise/families/polynomial.hpp>
#include <kwise/observer.hpp>
#include <memory>
#include <span>
#include <stdexcept>
#include <tuple>
#include <type_traits>
#include <utility>

namespace kwise {

template <table_key Key, class Value, hash_function Family = polynomial<5>,
          class Allocator = std::allocator<std::pair<const Key, Value>>, table_observer Observer = no_observer>
class flat_map
    : public detail::insertion_interface<
          flat_map<Key, Value, Family, Allocator, Observer>, Key, Value,
          detail::slot_iterator<typename detail::linear_probing<Key, Value, Family, Allocator, Observer>::slot,
                                std::pair<const Key, Value>>> {
  using insertions = typename flat_map::insertion_interface;
  using insertions::emplace_key;
  friend insertions;

  using table_type = detail::linear_probing<Key, Value, Family, Allocator, Observer>;
  using slot = typename table_type::slot;
  using key_hasher = typename table_type::hasher_type;
  using allocator_traits = std::allocator_traits<Allocator>;
  using lookup_key = key_view<Key>;

 public:
  using key_type = Key;
  using mapped_type = Value;
  using value_type = std::pair<const Key, Value>;
  using size_type = std::size_t;
  using difference_type = std::ptrdiff_t;
  using hasher = typename key_hasher::function_type;
  using key_equal = std::equal_to<>;
  using allocator_type = Allocator;
  using reference = value_type&;
  using const_reference = const value_type&;
  using pointer = value_type*;
  using const_pointer = const value_type*;
  using iterator = detail::slot_iterator<slot, value_type>;
  using const_iterator = detail::slot_iterator<slot, const value_type>;

  // Construction

  flat_map() : flat_map(Allocator()) {}
  explicit flat_map(const Allocator& allocator) : flat_map(0, allocator) {}
  explicit flat_map(size_type slots, const Allocator& allocator = {}) : table_(key_hasher(), allocator, Observer()) {
    rehash(slots);
  }

  /// A repeatable table.
  explicit flat_map(table_seed seed, const Allocator& allocator = {}, const Observer& observer = {})
      : table_(key_hasher(seed), allocator, observer) {}

  /// A table that keeps `function` for life, and so do its copies. Tables that share a function lose the guarantee
  /// when one is filled in another's iteration order.
  flat_map(size_type slots, const hasher& function, const Allocator& allocator = {}, const Observer& observer = {})
      : table_(key_hasher(function), allocator, observer) {
    rehash(slots);
  }

  flat_map(size_type slots, const hasher& function, const key_equal& /*equal*/, const Allocator& allocator = {})
      : flat_map(slots, function, allocator) {}

  /// `settings` are what may follow `slots` above.
  template <std::input_iterator Iterator, class... Settings>
  flat_map(Iterator first, Iterator last, size_type slots = 0, const Settings&... settings)
      : flat_map(slots, settings...) {
    insert(first, last);
  }

  template <std::input_iterator Iterator>
  flat_map(Iterator first, Iterator last, table_seed seed, const Allocator& allocator = {})
      : flat_map(seed, allocator) {
    insert(first, last);
  }

  flat_map(std::initializer_list<value_type> elements, const Allocator& allocator = {})
      : flat_map(elements.begin(), elements.end(), 0, allocator) {}

  template <class... Settings>
  flat_map(std::initializer_list<value_type> elements, size_type slots, const Settings&... settings)
      : flat_map(elements.begin(), elements.end(), slots, settings...) {}

  flat_map(std::initializer_list<value_type> elements, table_seed seed, const Allocator& allocator = {})
      : flat_map(elements.begin(), elements.end(), seed, allocator) {}

  flat_map(const flat_map& other)
      : flat_map(other, allocator_traits::select_on_container_copy_construction(other.get_allocator())) {}

  flat_map(const flat_map& other, const Allocator& allocator) : table_(other.empty_like(allocator)) {
    rehash(other.bucket_count());
    insert(other.begin(), other.end());
  }

  flat_map(flat_map&& other) noexcept = default;

  flat_map(flat_map&& other, const Allocator& allocator) : table_(other.empty_like(allocator)) {
    if (allocator == other.get_allocator()) {
      table_.swap_contents(other.table_);
    } else if constexpr (!allocator_traits::is_always_equal::value) {
      rehash(other.bucket_count());
      for (auto& [key, value] : other) try_emplace(key, std::move(value));
      other.clear();
    }
  }

  ~flat_map() = default;

  flat_map& operator=(const flat_map& other) {
    constexpr bool propagate = allocator_traits::propagate_on_container_copy_assignment::value;
    if (this != &other)
      flat_map(other, (propagate ? other : *this).get_allocator()).template exchange<propagate>(*this);
    return *this;
  }

  // NOLINTNEXTLINE(performance-noexcept-move-constructor): unequal allocators force a copy of the array
  flat_map& operator=(flat_map&& other) noexcept(allocator_traits::propagate_on_container_move_assignment::value ||
                                                 allocator_traits::is_always_equal::value) {
    constexpr bool propagate = allocator_traits::propagate_on_container_move_assignment::value;
    const Allocator allocator = (propagate ? other : *this).get_allocator();
    flat_map(std::move(other), allocator).template exchange<propagate>(*this);
    return *this;
  }

  flat_map& operator=(std::initializer_list<value_type> elements) {
    clear();
    insert(elements);
    return *this;
  }

  void swap(flat_map& other) noexcept { exchange<allocator_traits::propagate_on_container_swap::value>(other); }
  friend void swap(flat_map& a, flat_map& b) noexcept { a.swap(b); }

  // Iteration. `begin` scans for the first element, so it takes longer in a sparse table.

  [[nodiscard]] iterator begin() noexcept { return end().from(table_.array().wrap(table_.origin() + 1)); }
  [[nodiscard]] const_iterator begin() const noexcept { return end().from(table_.array().wrap(table_.origin() + 1)); }
  [[nodiscard]] const_iterator cbegin() const noexcept { return begin(); }
  [[nodiscard]] iterator end() noexcept { return iterator_at(nullptr); }
  [[nodiscard]] const_iterator end() const noexcept { return iterator_at(nullptr); }
  [[nodiscard]] const_iterator cend() const noexcept { return end(); }

  // Size and settings

  [[nodiscard]] bool empty() const noexcept { return size() == 0; }
  [[nodiscard]] size_type size() const noexcept { return table_.size(); }
  [[nodiscard]] size_type max_size() const noexcept { return max_bucket_count() - 1; }
  [[nodiscard]] size_type bucket_count() const noexcept { return table_.array().size(); }
  [[nodiscard]] size_type max_bucket_count() const noexcept { return table_type::array_type::max_slots; }
  [[nodiscard]] float load_factor() const noexcept {
    return empty() ? 0 : static_cast<float>(size()) / static_cast<float>(bucket_count());
  }
  [[nodiscard]] float max_load_factor() const noexcept { return table_.max_load(); }
  /// Takes effect at the next insertion. One slot stays empty however high `load` is.
  void max_load_factor(float load) { table_.set_max_load(load); }
  void rehash(size_type slots) { table_.resize(table_.slots_for(size(), slots)); }
  void reserve(size_type elements) { table_.reserve(elements); }

  /// The function in use now. Unless it was given to the constructor, a rehash replaces it.
  [[nodiscard]] hasher hash_function() const { return table_.hasher().function(); }
  [[nodiscard]] key_equal key_eq() const { return {}; }
  [[nodiscard]] allocator_type get_allocator() const noexcept { return table_.allocator(); }

  /// The slot where the element at `position` lies.
  [[nodiscard]] size_type slot_of(const_iterator position) const { return position.index(); }

  // Lookup

  [[nodiscard, gnu::always_inline]] iterator find(lookup_key key) { return iterator_at(locate(key)); }
  [[nodiscard, gnu::always_inline]] const_iterator find(lookup_key key) const { return iterator_at(locate(key)); }
  [[nodiscard]] bool contains(lookup_key key) const { return locate(key) != nullptr; }
  [[nodiscard]] size_type count(lookup_key key) const { return contains(key) ? 1 : 0; }
  Value& at(lookup_key key) { return value_at(key); }
  const Value& at(lookup_key key) const { return value_at(key); }  // NOLINT(modernize-use-nodiscard)
  [[nodiscard]] std::pair<iterator, iterator> equal_range(lookup_key key) { return range_at(find(key)); }
  [[nodiscard]] std::pair<const_iterator, const_iterator> equal_range(lookup_key key) const {
    return range_at(find(key));
  }

  /// Points values[i] at the value of keys[i], or sets it to null. Quicker than a loop over `find`: keys are hashed
  /// with vector instructions, and their cache misses overlap.
  void find_batch(std::span<const Key> keys, std::span<const Value*> values) const {
    if (values.size() < keys.size()) throw std::invalid_argument("find_batch needs room for one result per key");
    table_.template for_each_hashed<detail::slot_access::lookup>(
        keys, [ =, this ](size_type i, std::uint64_t hash) __attribute__((always_inline)) {
          slot* const found = table_.find(keys[i], hash);
          values[i] = found == nullptr ? nullptr : &found->element().second;
        });
  }

  // Insertion. `operator[]` and the forms without a hint are inherited. Hints are ignored.

  using insertions::try_emplace;
  template <std::convertible_to<Key> K, class... Arguments>
  iterator try_emplace(const_iterator /*hint*/, K&& key, Arguments&&... arguments) {
    return try_emplace(std::forward<K>(key), std::forward<Arguments>(arguments)...).first;
  }

  using insertions::insert_or_assign;
  template <std::convertible_to<Key> K, class V = Value>
  iterator insert_or_assign(const_iterator /*hint*/, K&& key, V&& value) {
    return insert_or_assign(std::forward<K>(key), std::forward<V>(value)).first;
  }

  template <class K, class V>
  std::pair<iterator, bool> emplace(K&& key, V&& value) {
    if constexpr (std::same_as<std::remove_cvref_t<K>, Key>) {
      return emplace_key(std::forward<K>(key), std::forward<V>(value));
    } else {
      return emplace_key(Key(std::forward<K>(key)), std::forward<V>(value));
    }
  }
  template <class... KeyArguments, class... Arguments>
  std::pair<iterator, bool> emplace(std::piecewise_construct_t /*tag*/, std::tuple<KeyArguments...> key_arguments,
                                    std::tuple<Arguments...> arguments) {
    Key key = std::make_from_tuple<Key>(std::move(key_arguments));
    const lookup_key view = key;
    return place(view, std::piecewise_construct, std::forward_as_tuple(std::move(key)), std::move(arguments));
  }
  template <class Pair>
  std::pair<iterator, bool> emplace(Pair&& element) {
    if constexpr (requires { element.second; }) {
      return emplace(std::get<0>(std::forward<Pair>(element)), std::get<1>(std::forward<Pair>(element)));
    } else {
      return emplace(value_type(std::forward<Pair>(element)));
    }
  }
  std::pair<iterator, bool> emplace() { return emplace_key(Key()); }
  template <class... Arguments>
  iterator emplace_hint(const_iterator /*hint*/, Arguments&&... arguments) {
    return emplace(std::forward<Arguments>(arguments)...).first;
  }

  std::pair<iterator, bool> insert(const value_type& element) { return emplace(element); }
  std::pair<iterator, bool> insert(value_type&& element) { return emplace(std::move(element)); }
  template <class Pair>
    requires std::constructible_from<value_type, Pair>
  std::pair<iterator, bool> insert(Pair&& element) {
    return emplace(std::forward<Pair>(element));
  }
  template <class Pair = value_type>
    requires std::constructible_from<value_type, Pair>
  iterator insert(const_iterator /*hint*/, Pair&& element) {
    return emplace(std::forward<Pair>(element)).first;
  }
  template <std::input_iterator Iterator>
  void insert(Iterator first, Iterator last) {
    for (; first != last; ++first) emplace(*first);
  }
  void insert(std::initializer_list<value_type> elements) { insert(elements.begin(), elements.end()); }

  /// Inserts (keys[i], values[i]) for each key that is absent, and returns how many were. Neither span may point into
  /// the map. If it throws, the pairs before the one that failed stay inserted.
  size_type insert_batch(std::span<const Key> keys, std::span<const Value> values) {
    if (values.size() != keys.size()) throw std::invalid_argument("insert_batch needs one value per key");
    const size_type size_before = size();
    while (!keys.empty()) {
      // Growing draws a new function, so hash ahead only as many keys as are sure to fit.
      const size_type count = std::clamp<size_type>(table_.room(), 1, keys.size());
      table_.template for_each_hashed<detail::slot_access::insertion>(
          keys.first(count),
          [&](size_type i, std::uint64_t hash) { table_.find_or_emplace(keys[i], hash, keys[i], values[i]); });
      keys = keys.subspan(count);
      values = values.subspan(count);
    }
    return size() - size_before;
  }

  // Erasure

  size_type erase(lookup_key key) {
    slot* const found = locate(key);
    if (found == nullptr) return 0;
    table_.erase(iterator_at(found).index());
    return 1;
  }

  /// Returns where iteration goes on, which may be the same slot.
  iterator erase(const_iterator position) {
    table_.erase(position.index());
    return position.template from<value_type>(position.index());
  }

  /// Returns where iteration goes on. The elements after the range may have changed places among themselves.
  iterator erase(const_iterator first, const_iterator last) {
    if (first == end()) return end();
    const auto& array = table_.array();
    // Backwards, so that each shift moves only elements that stay.
    for (size_type index = (last == end() ? first.end() : last).index(); index != first.index();) {
      index = array.wrap(index - 1);
      if (array.tags[index] != detail::tag::empty) table_.erase(index);
    }
    return first.template from<value_type>(first.index());
  }

  void clear() noexcept { table_.clear(); }

  friend bool operator==(const flat_map& a, const flat_map& b) {
    return a.size() == b.size() && std::all_of(a.begin(), a.end(), [&b](const value_type& element) {
             const const_iterator found = b.find(element.first);
             return found != b.end() && found->second == element.second;
           });
  }

 private:
  [[nodiscard]] table_type empty_like(const Allocator& allocator) const {
    table_type table(table_.hasher(), allocator, table_.observer());
    table.set_max_load(max_load_factor());
    return table;
  }

  template <bool WithAllocators>
  void exchange(flat_map& other) noexcept {
    table_.swap_contents(other.table_);
    if constexpr (WithAllocators) std::ranges::swap(table_.allocator(), other.table_.allocator());
  }

  [[nodiscard]] iterator iterator_at(slot* where) const { return {table_.array(), table_.origin(), where}; }
  [[nodiscard, gnu::always_inline]] slot* locate(lookup_key key) const { return table_.find(key, table_.hash(key)); }

  [[nodiscard]] Value& value_at(lookup_key key) const {
    slot* const found = locate(key);
    if (found == nullptr) throw std::out_of_range("flat_map::at: no such key");
    return found->element().second;
  }

  template <class Iterator>
  [[nodiscard]] std::pair<Iterator, Iterator> range_at(Iterator found) const {
    return {found, found == found.end() ? found : std::next(found)};
  }

  template <class... Arguments>
  [[gnu::always_inline]] std::pair<iterator, bool> place(lookup_key key, Arguments&&... arguments) {
    const auto [where, inserted] = table_.find_or_emplace(key, table_.hash(key), std::forward<Arguments>(arguments)...);
    return {iterator_at(where), inserted};
  }

  table_type table_;
};

/// Erases the elements that `predicate` accepts, asking once about each, and returns how many they were.
template <class... Parameters, class Predicate>
std::size_t erase_if(flat_map<Parameters...>& map, Predicate predicate) {
  const std::size_t size_before = map.size();
  for (auto it = map.begin(); it != map.end();) it = predicate(*it) ? map.erase(it) : std::next(it);
  return size_before - map.size();
}

}  // namespace kwise
