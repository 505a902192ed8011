// Spells any key as digits below 2^56, for the polynomial of string_hash.hpp.
//
// Read from the last digit backwards, the digits give back the key: each part has a fixed number of them, or ends with
// its length. So two keys of d digits or fewer make different polynomials, and collide with probability at most d / p.
#pragma once

#include <array>
#include <cmath>
#include <kwise/families/string_hash.hpp>
#include <kwise/keys.hpp>

namespace kwise::detail::inline KWISE_CPU {

/// The least byte that `Traits` takes for the same letter.
template <class Traits>
std::uint64_t canonical_byte(typename Traits::char_type letter) {
  using byte = typename Traits::char_type;
  static const auto least = [] {
    std::array<std::uint8_t, 256> bytes{};
    for (std::size_t i = 0; i < bytes.size(); ++i) {
      const auto one = static_cast<byte>(i);
      for (byte other{}; Traits::compare(&one, &other, 1) != 0;) other = static_cast<byte>(++bytes[i]);
    }
    return bytes;
  }();
  return least[static_cast<std::uint8_t>(letter)];
}

template <class Key, class Take>
void for_each_digit(const Key& key, Take& take) {
  if constexpr (word_key<Key>) {
    const std::uint64_t word = key_word(key);
    if constexpr (sizeof(Key) > 4) take(word >> 32);  // NOLINT(bugprone-sizeof-expression): Key may be a pointer
    take(word & low_mask(32));
  } else if constexpr (wide_integer<Key>) {
    for (const unsigned shift : {96U, 48U, 0U}) take(low_word(static_cast<uint128>(key) >> shift) & low_mask(48));
  } else if constexpr (std::floating_point<Key>) {
    // Its bytes may include padding.
    int exponent = 0;
    const Key fraction = std::isfinite(key) ? std::frexp(key, &exponent) : Key{key > 0 ? 1.0F : -1.0F};
    for_each_digit(std::pair(exponent, static_cast<int128>(std::ldexp(fraction, 120))), take);
  } else if constexpr (names_its_fields<Key>) {
    for_each_digit(kwise_key_fields(key), take);
  } else if constexpr (text_key<Key>) {
    const std::string_view text = key;
    for (std::size_t at = 0; at < text.size(); at += 7)
      take(load_short(text.data() + at, std::min<std::size_t>(text.size() - at, 7)));
    take(text.size());
  } else if constexpr (standard_string<Key>) {
    using letter = typename Key::value_type;
    if constexpr (std::same_as<typename Key::traits_type, std::char_traits<letter>>) {
      for_each_digit(std::string_view(reinterpret_cast<const char*>(key.data()), key.size() * sizeof(letter)), take);
    } else {
      for (const letter each : key) take(canonical_byte<typename Key::traits_type>(each));
      take(key.size());
    }
  } else if constexpr (requires { std::begin(key); }) {
    for (const auto& part : key) for_each_digit(part, take);
  } else {
    [&]<std::size_t... I>(std::index_sequence<I...>) {
      using std::get;
      (for_each_digit(get<I>(key), take), ...);
    }(std::make_index_sequence<std::tuple_size_v<Key>>());
  }
}

}  // namespace kwise::detail::inline KWISE_CPU
