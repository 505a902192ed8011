// What can be a key of `flat_map` and `flat_set`. The other tables take integers, enums and strings.
//
// A struct of your own joins by naming its fields, in a function beside it or a friend:
//
//   struct point {
//     int x, y;
//     bool operator==(const point&) const = default;
//     friend auto kwise_key_fields(const point& p) { return std::tie(p.x, p.y); }
//   };
//
// Its own == decides equality, and keys that are equal must have equal fields.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <kwise/detail/bits.hpp>
#include <kwise/detail/failure.hpp>
#include <stdexcept>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <utility>

namespace kwise {

template <class Key>
concept integer_key = (std::integral<Key> || std::is_enum_v<Key>)&&sizeof(Key) <= sizeof(std::uint64_t);

template <class Key>
concept string_key = std::is_class_v<Key> && std::convertible_to<const Key&, std::string_view>;

template <class Key>
concept table_key = integer_key<Key> || string_key<Key>;

namespace detail::inline KWISE_CPU {

__extension__ using int128 = __int128;

template <class Key>
concept word_key = integer_key<Key> || std::is_pointer_v<Key> || std::same_as<Key, float> || std::same_as<Key, double>;

template <class Key>
concept wide_integer =
    std::same_as<Key, uint128> || std::same_as<Key, int128> || (std::is_enum_v<Key> && !integer_key<Key>);

template <class Key>
concept names_its_fields = requires(const Key& key) { kwise_key_fields(key); };

template <class Key>
concept text_key = string_key<Key> && !names_its_fields<Key>;

template <class Key>
struct view_of_string {};
template <class Letter, class Traits, class Allocator>
struct view_of_string<std::basic_string<Letter, Traits, Allocator>>
    : std::type_identity<std::basic_string_view<Letter, Traits>> {};
template <class Letter, class Traits>
struct view_of_string<std::basic_string_view<Letter, Traits>>
    : std::type_identity<std::basic_string_view<Letter, Traits>> {};

/// Traits of the user's own may make different letters equal, which can be worked out only for single bytes.
template <class Key>
concept standard_string = requires { typename view_of_string<Key>::type; } &&
                          (sizeof(typename Key::value_type) == 1 ||
                           std::same_as<typename Key::traits_type, std::char_traits<typename Key::value_type>>);

template <class Key>
consteval bool is_flat_key() {
  if constexpr (word_key<Key> || wide_integer<Key> || std::floating_point<Key> || text_key<Key> ||
                standard_string<Key>) {
    return true;
  } else if constexpr (names_its_fields<Key>) {
    return is_flat_key<std::remove_cvref_t<decltype(kwise_key_fields(std::declval<const Key&>()))>>();
  } else if constexpr (std::is_bounded_array_v<Key>) {
    return is_flat_key<std::remove_cv_t<std::remove_extent_t<Key>>>();
  } else if constexpr (requires { std::tuple_size<Key>::value; }) {
    return []<std::size_t... I>(std::index_sequence<I...>) {
      return (is_flat_key<std::remove_cvref_t<std::tuple_element_t<I, Key>>>() && ...);
    }(std::make_index_sequence<std::tuple_size_v<Key>>());
  } else {
    return false;
  }
}

/// Spelt as calls, so that a conversion to a pointer is not taken for one.
template <class Key>
concept has_own_equality =
    requires(const Key& key) { key.operator==(key); } || requires(const Key& key) { operator==(key, key); };

/// A class that is hashed by its text, and may have more to compare.
template <class Key>
concept text_with_equality = text_key<Key> && !standard_string<Key> && has_own_equality<Key>;

/// Such a key, or some text by which to look one up.
template <class Key>
class keyed_text : public std::string_view {
 public:
  keyed_text() = default;
  keyed_text(const Key& key) : std::string_view(text_of(key)), key_(&key) {}  // NOLINT(google-explicit-constructor)
  template <class Text>
    requires(std::convertible_to<const Text&, std::string_view> && !std::derived_from<Text, Key>)
  keyed_text(const Text& text) : std::string_view(text_of(text)) {}  // NOLINT(google-explicit-constructor)

  bool operator==(const keyed_text& other) const {
    return key_ != nullptr && other.key_ != nullptr ? static_cast<bool>(*key_ == *other.key_) : compare(other) == 0;
  }

  bool operator<(const keyed_text& other) const {
    if (compare(other) != 0 || *this == other) return compare(other) < 0;
    if constexpr (
        requires(const Key& key) { key.operator<(key); } || requires(const Key& key) { operator<(key, key); } ||
        std::three_way_comparable<Key>) {
      return *key_ < *other.key_;
    } else {
      fail<std::invalid_argument>("two keys have the same text and are not equal, so a tree needs their operator<");
    }
  }

 private:
  static std::string_view text_of(std::string_view text) { return text; }

  const Key* key_ = nullptr;
};

template <class Key>
consteval auto key_view_of() {
  if constexpr (word_key<Key> || wide_integer<Key> || std::floating_point<Key>) {
    return std::type_identity<Key>();
  } else if constexpr (text_with_equality<Key>) {
    return std::type_identity<keyed_text<Key>>();
  } else if constexpr (text_key<Key>) {
    return std::type_identity<std::string_view>();
  } else if constexpr (standard_string<Key>) {
    return view_of_string<Key>();
  } else {
    return std::type_identity<const Key&>();
  }
}

}  // namespace detail::inline KWISE_CPU

/// A number of up to 128 bits, an enum, a pointer, a string, a struct that names its fields, or a pair, tuple or
/// `std::array` of such keys.
template <class Key>
concept flat_key = !std::is_array_v<Key> && detail::is_flat_key<std::remove_cv_t<Key>>();

/// What lookups take: any string can be looked up without building a `Key`.
template <class Key>
using key_view = typename decltype(detail::key_view_of<std::remove_cv_t<Key>>())::type;

/// The key's bits, padded with zeros, so that a negative 32-bit key stays within a 32-bit domain.
template <detail::word_key Key>
KWISE_PER_CPU constexpr std::uint64_t key_word(Key key) {
  if constexpr (std::is_pointer_v<Key>) {
    return reinterpret_cast<std::uintptr_t>(key);
  } else if constexpr (std::floating_point<Key>) {
    const auto bits = std::bit_cast<std::conditional_t<sizeof(Key) == 4, std::uint32_t, std::uint64_t>>(key);
    return bits << 1 == 0 ? 0 : bits;  // the two zeros are equal
  } else {
    return static_cast<std::uint64_t>(key) & detail::low_mask(8 * sizeof(Key));
  }
}

}  // namespace kwise
