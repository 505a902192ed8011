#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>

namespace kwise {

__extension__ using uint128 = unsigned __int128;

namespace detail {

static_assert(std::endian::native == std::endian::little, "kwise reads bytes as little-endian words");

inline constexpr std::size_t cache_line_bytes = 64;

/// 2^bits - 1, for `bits` from 0 to the width of `Word`.
template <class Word = std::uint64_t>
constexpr Word low_mask(unsigned bits) {
  return bits >= sizeof(Word) * 8 ? ~Word{0} : (Word{1} << bits) - 1;
}

constexpr std::uint64_t low_word(uint128 value) { return static_cast<std::uint64_t>(value); }
constexpr std::uint64_t high_word(uint128 value) { return static_cast<std::uint64_t>(value >> 64); }

constexpr unsigned bit_width(uint128 value) {
  return high_word(value) != 0 ? 128U - static_cast<unsigned>(std::countl_zero(high_word(value)))
                               : 64U - static_cast<unsigned>(std::countl_zero(low_word(value)));
}

template <class Word>
Word load_unaligned(const void* bytes) {
  Word word;
  std::memcpy(&word, bytes, sizeof word);
  return word;
}

}  // namespace detail
}  // namespace kwise
