// What the zoo's families are built from.
#pragma once

#include <bit>
#include <cstring>
#include <kwise/families/random_function.hpp>
#include <kwise/fields/binary_field.hpp>
#include <string_view>

#include "props/check/testing/zoo.hpp"

namespace kwise::check::zoo {

using word = std::uint64_t;
using seed = const word*;
using kwise::detail::high_word;
using kwise::detail::low_mask;
using kwise::detail::low_word;

inline constexpr word p61 = low_mask(61);
inline constexpr word p31 = low_mask(31);

inline subject_options widths(unsigned key_bits, unsigned out_bits, word seed_words = 16) {
  return {.max_key = low_mask(key_bits), .max_value = low_mask(out_bits), .seed_words = seed_words};
}

inline subject_options ranged(word keys, word values) { return {.max_key = keys - 1, .max_value = values - 1}; }

inline subject_options reduced_from(word modulus, subject_options shape) {
  shape.modulus = modulus;
  return shape;
}

inline word polynomial_mod(word modulus, seed s, unsigned coefficients, word x) {
  word value = 0;
  for (unsigned i = coefficients; i-- > 0;) value = low_word((uint128{value} * x + s[i] % modulus) % modulus);
  return value;
}

inline word binary_product(word a, word b) { return (gf2_64::from_number(a) * gf2_64::from_number(b)).number(); }

inline word binary_polynomial(seed s, unsigned coefficients, word x) {
  word value = 0;
  for (unsigned i = coefficients; i-- > 0;) value = binary_product(value, x) ^ s[i];
  return value;
}

/// Stands in for a random function, or for a random table that is too large to draw.
inline word ideal(seed s, word x) { return random_function({s[0], s[1]})(x); }

inline word ideal(seed s, std::string_view bytes) {
  word state = ideal(s, bytes.size());
  for (std::size_t at = 0; at < bytes.size(); at += 8) {
    word block = 0;
    bytes.copy(reinterpret_cast<char*>(&block), sizeof block, at);
    state = ideal(s, state ^ block);
  }
  return state;
}

inline word cell(seed s, word table, word character) { return ideal(s, table << 32 | character); }

inline word tabulate(seed s, word x, unsigned characters) {
  word value = 0;
  for (unsigned i = 0; i < characters; ++i) value ^= cell(s, i, x >> 8 * i & 255);
  return value;
}

/// On 16-bit keys: the high character's cell also changes the low character.
inline word twisted(seed s, word x) { return s[256 + ((x ^ s[x >> 8]) & 255)] >> 32 ^ s[x >> 8] >> 32; }

inline word fmix64(word x) {
  x = (x ^ x >> 33) * 0xff51afd7ed558ccd;
  x = (x ^ x >> 33) * 0xc4ceb9fe1a85ec53;
  return x ^ x >> 33;
}

/// Word `index` of the stream that a short seed is stretched to.
inline word stretched(word short_seed, word index) {
  return fmix64(fmix64(short_seed) + (index + 1) * 0x9e3779b97f4a7c15);
}

inline std::string_view text(const void* data, std::size_t size) { return {static_cast<const char*>(data), size}; }

/// The eight bytes from `at` on, padded with zeros.
inline word block_at(const void* data, std::size_t size, std::size_t at) {
  word block = 0;
  if (at < size) text(data, size).copy(reinterpret_cast<char*>(&block), sizeof block, at);
  return block;
}

/// Multiply-add-shift on the 32-bit pieces of a short string, and its length.
inline word multilinear(seed s, const void* data, std::size_t size) {
  word value = s[8] + s[9] * size;
  for (std::size_t at = 0; at < size; at += 4) value += s[at / 4] * (block_at(data, size, at) & low_mask(32));
  return value >> 32;
}

inline subject_options multilinear_shape() { return {.key_bytes = length_range{0, 32}, .max_value = low_mask(32)}; }

}  // namespace kwise::check::zoo
