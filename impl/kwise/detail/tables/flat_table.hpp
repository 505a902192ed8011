// The members that `flat_map` and `flat_set` share. flat_map.hpp says what they promise.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <functional>
#include <initializer_list>
#include <iterator>
#include <kwise/detail/tables/linear_probing.hpp>
#include <kwise/detail/tables/slot_iterator.hpp>
#include <kwise/families/multiply_add_shift.hpp>
#include <kwise/families/polynomial.hpp>
#include <memory>
#include <type_traits>
#include <utility>

namespace kwise::detail::inline KWISE_CPU {

/// A lookup takes a `key_view`. Where the key has more to it than its text, it takes a key or any text as it comes, so
/// that braces make a key.
template <class Key, bool TakesAny = text_with_equality<Key>>
struct lookup_argument {
  template <class>
  using type = key_view<Key>;
};
template <class Key>
struct lookup_argument<Key, true> {
  template <class Given>
  using type = const Given&;
};

template <class Given, class Key>
concept looks_up = std::convertible_to<const Given&, key_view<Key>>;

/// `Value` is void for a set.
template <class Key, class Value, class Family, class Allocator, class Observer>
class flat_table {
 protected:
  using table_type = linear_probing<Key, Value, Family, Allocator, Observer>;
  using slot = typename table_type::slot;
  using key_hasher = typename table_type::hasher_type;
  using allocator_traits = std::allocator_traits<Allocator>;
  template <class Given>
  using lookup_key = typename lookup_argument<Key>::template type<Given>;

 public:
  using key_type = Key;
  using value_type = element_of<Key, Value>;
  using size_type = std::size_t;
  using difference_type = std::ptrdiff_t;
  using hasher = typename key_hasher::function_type;
  using key_equal = std::equal_to<>;
  using allocator_type = Allocator;
  using reference = value_type&;
  using const_reference = const value_type&;
  using pointer = value_type*;
  using const_pointer = const value_type*;
  using const_iterator = slot_iterator<slot, const value_type>;
  using iterator = std::conditional_t<std::is_void_v<Value>, const_iterator, slot_iterator<slot, value_type>>;

  // Construction

  flat_table() : flat_table(Allocator()) {}
  explicit flat_table(const Allocator& allocator) : table_(key_hasher(undrawn()), allocator, Observer()) {}
  explicit flat_table(size_type slots, const Allocator& allocator = {}) : flat_table(allocator) { rehash(slots); }

  /// A repeatable table.
  explicit flat_table(table_seed seed, const Allocator& allocator = {}, const Observer& observer = {})
      : table_(key_hasher(undrawn(), seed), allocator, observer) {}

  /// A table that keeps `function` for life, and so do its copies. Tables that share a function lose the guarantee
  /// when one is filled in another's iteration order.
  flat_table(size_type slots, const hasher& function, const Allocator& allocator = {}, const Observer& observer = {})
      : table_(key_hasher(function), allocator, observer) {
    rehash(slots);
  }

  flat_table(size_type slots, const hasher& function, const key_equal& /*equal*/, const Allocator& allocator = {})
      : flat_table(slots, function, allocator) {}

  /// `settings` are what may follow `slots` above.
  template <std::input_iterator Iterator, class... Settings>
  flat_table(Iterator first, Iterator last, size_type slots = 0, const Settings&... settings)
      : flat_table(slots, settings...) {
    insert(first, last);
  }

  template <std::input_iterator Iterator>
  flat_table(Iterator first, Iterator last, table_seed seed, const Allocator& allocator = {})
      : flat_table(seed, allocator) {
    insert(first, last);
  }

  flat_table(std::initializer_list<value_type> elements, const Allocator& allocator = {})
      : flat_table(elements.begin(), elements.end(), 0, allocator) {}

  template <class... Settings>
  flat_table(std::initializer_list<value_type> elements, size_type slots, const Settings&... settings)
      : flat_table(elements.begin(), elements.end(), slots, settings...) {}

  flat_table(std::initializer_list<value_type> elements, table_seed seed, const Allocator& allocator = {})
      : flat_table(elements.begin(), elements.end(), seed, allocator) {}

  flat_table(const flat_table& other)
      : flat_table(other, allocator_traits::select_on_container_copy_construction(other.get_allocator())) {}

  flat_table(const flat_table& other, const Allocator& allocator) : table_(other.empty_like(allocator)) {
    rehash(other.bucket_count());
    other.table_.for_each_upwards([this](slot& each) { place(each.key(), std::as_const(each.element())); });
  }

  flat_table(flat_table&& other) noexcept = default;

  flat_table(flat_table&& other, const Allocator& allocator) : table_(other.empty_like(allocator)) {
    if (allocator == other.get_allocator()) {
      table_.swap_contents(other.table_);
    } else if constexpr (!allocator_traits::is_always_equal::value) {
      rehash(other.bucket_count());
      other.table_.for_each_upwards([this](slot& each) { place(each.key(), std::move(each.element())); });
      other.clear();
    }
  }

  ~flat_table() = default;

  flat_table& operator=(const flat_table& other) {
    constexpr bool propagate = allocator_traits::propagate_on_container_copy_assignment::value;
    if (this != &other)
      flat_table(other, (propagate ? other : *this).get_allocator()).template exchange<propagate>(*this);
    return *this;
  }

  // NOLINTNEXTLINE(performance-noexcept-move-constructor): unequal allocators force a copy of the array
  flat_table& operator=(flat_table&& other) noexcept(allocator_traits::propagate_on_container_move_assignment::value ||
                                                     allocator_traits::is_always_equal::value) {
    constexpr bool propagate = allocator_traits::propagate_on_container_move_assignment::value;
    const Allocator allocator = (propagate ? other : *this).get_allocator();
    flat_table(std::move(other), allocator).template exchange<propagate>(*this);
    return *this;
  }

  void swap(flat_table& other) noexcept { exchange<allocator_traits::propagate_on_container_swap::value>(other); }

  // Iteration. `begin` scans for the first element, so it takes longer in a sparse table.

  [[nodiscard, gnu::always_inline]] iterator begin() noexcept { return end().below(); }
  [[nodiscard, gnu::always_inline]] const_iterator begin() const noexcept { return end().below(); }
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

  /// The function in use now. Unless it was given to the constructor, a rehash replaces it. A table without an
  /// array uses none, and draws one to answer.
  [[nodiscard]] hasher hash_function() const {
    return bucket_count() != 0 ? table_.hasher().function() : table_.hasher().for_array(0).function();
  }
  [[nodiscard]] key_equal key_eq() const { return {}; }
  [[nodiscard]] allocator_type get_allocator() const noexcept { return table_.allocator(); }

  /// The slot where the element at `position` lies.
  [[nodiscard]] size_type slot_of(const_iterator position) const { return position.index(); }

  // Lookup

  template <looks_up<Key> K = Key>
  [[nodiscard, gnu::always_inline]] iterator find(lookup_key<K> key) {
    return iterator_at(table_.find(key));
  }
  template <looks_up<Key> K = Key>
  [[nodiscard, gnu::always_inline]] const_iterator find(lookup_key<K> key) const {
    return iterator_at(table_.find(key));
  }
  template <looks_up<Key> K = Key>
  [[nodiscard, gnu::always_inline]] bool contains(lookup_key<K> key) const {
    return table_.find(key) != nullptr;
  }
  template <looks_up<Key> K = Key>
  [[nodiscard, gnu::always_inline]] size_type count(lookup_key<K> key) const {
    return contains(key) ? 1 : 0;
  }
  template <looks_up<Key> K = Key>
  [[nodiscard]] std::pair<iterator, iterator> equal_range(lookup_key<K> key) {
    return range_at(find(key));
  }
  template <looks_up<Key> K = Key>
  [[nodiscard]] std::pair<const_iterator, const_iterator> equal_range(lookup_key<K> key) const {
    return range_at(find(key));
  }

  // Insertion. Hints are ignored.

  std::pair<iterator, bool> insert(const value_type& element) { return add(element); }
  std::pair<iterator, bool> insert(value_type&& element) { return add(std::move(element)); }
  template <class Element>
    requires std::constructible_from<value_type, Element>
  std::pair<iterator, bool> insert(Element&& element) {
    return add(std::forward<Element>(element));
  }
  template <class Element = value_type>
    requires std::constructible_from<value_type, Element>
  iterator insert(const_iterator /*hint*/, Element&& element) {
    return add(std::forward<Element>(element)).first;
  }
  template <std::input_iterator Iterator>
  void insert(Iterator first, Iterator last) {
    for (; first != last; ++first) add(*first);
  }
  void insert(std::initializer_list<value_type> elements) { insert(elements.begin(), elements.end()); }

  /// Moves in the elements of `source` whose keys are absent here, and leaves it the others.
  template <class OtherFamily, class OtherObserver>
  void merge(flat_table<Key, Value, OtherFamily, Allocator, OtherObserver>& source) {
    for (auto it = source.begin(); it != source.end();) {
      slot& each = source.table_.array().slots[it++.index()];
      const auto build = [&](auto&&... parts) { return place(each.key(), std::forward<decltype(parts)>(parts)...); };
      if (each.hand_over(build).second) source.erase(source.iterator_at(&each));
    }
  }
  template <class OtherFamily, class OtherObserver>
  void merge(flat_table<Key, Value, OtherFamily, Allocator, OtherObserver>&& source) {
    merge(source);
  }

  // Erasure

  template <looks_up<Key> K = Key>
  size_type erase(lookup_key<K> key) {
    slot* const found = table_.find(key);
    if (found == nullptr) return 0;
    table_.erase(iterator_at(found).index());
    return 1;
  }

  /// Returns the next element. If that is not used, an optimising compiler does not look for it.
  [[gnu::always_inline]] iterator erase(const_iterator position) {
    table_.erase(position.index());
    return position.template below<std::remove_reference_t<typename iterator::reference>>();
  }

  iterator erase(const_iterator first, const_iterator last) {
    // An insertion since `first` was made may have let a run cross its origin, and `last` may then move.
    for (auto count = std::distance(first, last); count > 0 && first != cend(); --count) first = erase(first);
    return first.template as<std::remove_reference_t<typename iterator::reference>>();
  }

  void clear() noexcept { table_.clear(); }

  friend bool operator==(const flat_table& a, const flat_table& b) {
    return a.size() == b.size() && std::all_of(a.begin(), a.end(), [&b](const value_type& element) {
             if constexpr (std::is_void_v<Value>) {
               return b.contains(element);
             } else {
               const const_iterator found = b.find(element.first);
               return found != b.end() && found->second == element.second;
             }
           });
  }

 protected:
  [[nodiscard]] iterator iterator_at(slot* where) const { return {table_.array(), table_.origin(), where}; }

  template <class... Arguments>
  [[gnu::always_inline]] std::pair<iterator, bool> place(key_view<Key> key, Arguments&&... arguments) {
    const auto [where, inserted] = table_.find_or_emplace(key, std::forward<Arguments>(arguments)...);
    return {iterator_at(where), inserted};
  }

  /// Builds a `Key` first only if `key` is not one.
  template <class K, class... Rest>
  [[gnu::always_inline]] std::pair<iterator, bool> add_parts(K&& key, Rest&&... rest) {
    if constexpr (std::same_as<std::remove_cvref_t<K>, Key>) {
      const key_view<Key> view = key;
      return place(view, std::forward<K>(key), std::forward<Rest>(rest)...);
    } else {
      return add_parts(Key(std::forward<K>(key)), std::forward<Rest>(rest)...);
    }
  }

  template <class Element>
  [[gnu::always_inline]] std::pair<iterator, bool> add(Element&& element) {
    if constexpr (std::is_void_v<Value>) {
      return add_parts(std::forward<Element>(element));
    } else if constexpr (requires { element.second; }) {
      return add_parts(std::get<0>(std::forward<Element>(element)), std::get<1>(std::forward<Element>(element)));
    } else {
      return add(value_type(std::forward<Element>(element)));
    }
  }

  table_type table_;

 private:
  template <class, class, class, class, class>
  friend class flat_table;

  [[nodiscard]] table_type empty_like(const Allocator& allocator) const {
    table_type table(table_.hasher(), allocator, table_.observer());
    table.set_max_load(max_load_factor());
    return table;
  }

  template <bool WithAllocators>
  void exchange(flat_table& other) noexcept {
    table_.swap_contents(other.table_);
    if constexpr (WithAllocators) std::ranges::swap(table_.allocator(), other.table_.allocator());
  }

  template <class Iterator>
  [[nodiscard]] std::pair<Iterator, Iterator> range_at(Iterator found) const {
    return {found, found == end() ? found : std::next(found)};
  }
};

}  // namespace kwise::detail::inline KWISE_CPU

namespace kwise {

/// Erases the elements that `predicate` accepts, asking once about each, and returns how many they were.
template <class... Parameters, class Predicate>
std::size_t erase_if(detail::flat_table<Parameters...>& table, Predicate predicate) {
  const std::size_t size_before = table.size();
  for (auto it = table.begin(); it != table.end();) {
    if (const auto met = it++; predicate(*met)) table.erase(met);
  }
  return size_before - table.size();
}

}  // namespace kwise
