#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <kwise/detail/failure.hpp>
#include <kwise/detail/per_cpu.hpp>

namespace kwise {

__extension__ using uint128 = unsigned __int128;

namespace detail::inline KWISE_CPU {

static_assert(std::endian::native == std::endian::little, "kwise reads bytes as little-endian words");

inline constexpr std::size_t cache_line_bytes = 64;

/// 2^bits - 1, for `bits` from 0 to the width of `Word`.
template <class Word = std::uint64_t>
constexpr Word low_mask(unsigned bits) {
  return bits >= sizeof(Word) * 8 ? ~Word{0} : (Word{1} << bits) - 1;
}

constexpr std::uint64_t low_word(uint128 value) { return static_cast<std::uint64_t>(value); }
constexpr std::uint64_t high_word(uint128 value) { return static_cast<std::uint64_t>(value >> 64); }

struct word_pair {
  std::uint64_t low;
  std::uint64_t high;
};

[[gnu::always_inline]] constexpr word_pair wide_product(std::uint64_t a, std::uint64_t b) {
#if defined(__x86_64__) && !defined(__clang__)
  // In a loop that is short of registers, GCC passes a 128-bit product through memory.
  if (!__builtin_is_constant_evaluated()) {
    asm("mul{q %2| %2}" : "+a"(a), "=d"(b) : "r"(b) : "cc");
    return {a, b};
  }
#endif
  const uint128 product = uint128{a} * b;
  return {low_word(product), high_word(product)};
}

constexpr unsigned bit_width(uint128 value) {
  return high_word(value) != 0 ? 128U - static_cast<unsigned>(std::countl_zero(high_word(value)))
                               : 64U - static_cast<unsigned>(std::countl_zero(low_word(value)));
}

constexpr std::uint64_t reverse_bits(std::uint64_t word) {
  word = (word & 0x5555555555555555) << 1 | (word >> 1 & 0x5555555555555555);
  word = (word & 0x3333333333333333) << 2 | (word >> 2 & 0x3333333333333333);
  word = (word & 0x0f0f0f0f0f0f0f0f) << 4 | (word >> 4 & 0x0f0f0f0f0f0f0f0f);
  return __builtin_bswap64(word);
}

template <class Word>
Word load_unaligned(const void* bytes) {
  Word word;
  std::memcpy(&word, bytes, sizeof word);
  return word;
}

}  // namespace detail::inline KWISE_CPU
}  // namespace kwise
