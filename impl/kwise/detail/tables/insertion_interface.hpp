// The insertions by key that all tables share, written once over each table's `place`.
#pragma once

#include <kwise/tables/key_hasher.hpp>
#include <tuple>
#include <utility>

namespace kwise::detail::inline KWISE_CPU {

/// Text that need not be made into a `Key` unless it is inserted.
template <class Text, class Key>
concept view_of_key = standard_string<Key> && !std::same_as<std::remove_cvref_t<Text>, Key> &&
                      std::convertible_to<Text&, key_view<Key>> && std::constructible_from<Key, Text>;

/// `Table` supplies `place(key, arguments...)`, which finds the key or builds its element. It returns what an
/// `Iterator` can be made from, and whether it built the element.
template <class Table, class Key, class Value, class Iterator>
class insertion_interface {
 public:
  template <class... Arguments>
  std::pair<Iterator, bool> try_emplace(const Key& key, Arguments&&... arguments) {
    return emplace_key(key, std::forward<Arguments>(arguments)...);
  }
  template <class... Arguments>
  std::pair<Iterator, bool> try_emplace(Key&& key, Arguments&&... arguments) {
    return emplace_key(std::move(key), std::forward<Arguments>(arguments)...);
  }

  template <class V = Value>
  std::pair<Iterator, bool> insert_or_assign(const Key& key, V&& value) {
    return assign_key(key, std::forward<V>(value));
  }
  template <class V = Value>
  std::pair<Iterator, bool> insert_or_assign(Key&& key, V&& value) {
    return assign_key(std::move(key), std::forward<V>(value));
  }

  Value& operator[](const Key& key) { return emplace_key(key).first->second; }
  Value& operator[](Key&& key) { return emplace_key(std::move(key)).first->second; }

  template <view_of_key<Key> Text, class... Arguments>
  std::pair<Iterator, bool> try_emplace(Text&& key, Arguments&&... arguments) {
    return emplace_key(std::forward<Text>(key), std::forward<Arguments>(arguments)...);
  }
  template <view_of_key<Key> Text, class V = Value>
  std::pair<Iterator, bool> insert_or_assign(Text&& key, V&& value) {
    return assign_key(std::forward<Text>(key), std::forward<V>(value));
  }
  template <view_of_key<Key> Text>
  Value& operator[](Text&& key) {
    return emplace_key(std::forward<Text>(key)).first->second;
  }

 protected:
  template <class K, class... Arguments>
  [[gnu::always_inline]] std::pair<Iterator, bool> emplace_key(K&& key, Arguments&&... arguments) {
    const key_view<Key> view = key;
    const auto [where, inserted] =
        static_cast<Table&>(*this).place(view, std::piecewise_construct, std::forward_as_tuple(std::forward<K>(key)),
                                         std::forward_as_tuple(std::forward<Arguments>(arguments)...));
    return {Iterator(where), inserted};
  }

 private:
  template <class K, class V>
  std::pair<Iterator, bool> assign_key(K&& key, V&& value) {
    const auto placed = emplace_key(std::forward<K>(key), std::forward<V>(value));
    if (!placed.second) placed.first->second = std::forward<V>(value);  // NOLINT(bugprone-use-after-move): unused above
    return placed;
  }
};

}  // namespace kwise::detail::inline KWISE_CPU
