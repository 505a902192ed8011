#include "props/check/testing/zoo_parts.hpp"

namespace kwise::check::zoo {

std::vector<specimen> string_bugs() {
  return {
      {"polynomial_mod_a_word",
       "universal",
       {},
       [](seed s, const void* data, std::size_t size) {
         word value = s[1];
         for (const char byte : text(data, size)) value = value * (s[0] | 1) + static_cast<unsigned char>(byte);
         return ideal(s + 2, value);
       }},
      {"length_not_mixed_in", "universal", widths(64, 61),
       [](seed s, const void* data, std::size_t size) {
         word value = 0;
         for (const char byte : text(data, size))
           value = low_word((uint128{value} * (s[0] % p61) + static_cast<unsigned char>(byte)) % p61);
         return value;
       }},
      {"two_words_folded_by_xor",
       "universal",
       {.key_bytes = length_range{16, 16}},
       [](seed s, const void* data, std::size_t size) {
         return ideal(s, block_at(data, size, 0) ^ block_at(data, size, 8) << 1);
       }},
      {"blocks_in_any_order",
       "universal",
       {},
       [](seed s, const void* data, std::size_t size) {
         word value = ideal(s + 2, size);
         for (std::size_t at = 0; at < size; at += 8) value += ideal(s, block_at(data, size, at));
         return value;
       }},
      {"stops_at_a_zero_byte",
       "universal",
       {},
       [](seed s, const void* data, std::size_t size) {
         return ideal(s, text(data, size).substr(0, text(data, size).find('\0')));
       }},
      {"reads_only_a_prefix",
       "2-independent",
       {},
       [](seed s, const void* data, std::size_t size) {
         return ideal(s, text(data, size).substr(0, 256)) ^ ideal(s + 2, size);
       }},
      {"block_mixed_before_the_seed",
       "universal",
       {},
       [](seed s, const void* data, std::size_t size) {
         word value = s[0] ^ size;
         for (std::size_t at = 0; at < size; at += 8) value = (value ^ block_at(data, size, at)) * (s[1] | 1);
         return ideal(s + 2, value);
       }},
      {"linear_in_the_bytes_as_three", "3-independent", multilinear_shape(), multilinear},
  };
}

}  // namespace kwise::check::zoo
