#include "props/check/testing/zoo_parts.hpp"

namespace kwise::check::zoo {

std::vector<specimen> later_bugs() {
  return {
      {"halves_multiplied",
       "2-independent",
       {},
       [](seed s, word x) { return ((x + s[0]) & low_mask(32)) * (((x >> 32) + s[1]) & low_mask(32)) + s[2]; }},
      {"folded_product",
       "2-independent",
       {},
       [](seed s, word x) {
         const uint128 product = uint128{x ^ s[0]} * s[1];
         return low_word(product) ^ high_word(product);
       }},
      {"rotation_chosen_by_the_seed",
       "2-independent",
       {},
       [](seed s, word x) { return std::rotl(fmix64(x), static_cast<int>(s[0] % 64)) ^ s[1]; }},
      {"seed_added_to_the_key", "2-independent", widths(32, 32),
       [](seed s, word x) { return fmix64((x + s[0]) & 0xffff'ffff) >> 32; }},
      {"permutation_as_independent", "2-independent", widths(10, 10),
       [](seed s, word x) {
         for (word round = 0; round < 12; ++round) x = (x & 31) << 5 | ((x >> 5 ^ cell(s, round, x & 31)) & 31);
         return x;
       }},
      {"two_round_feistel", "2-independent", widths(32, 32),
       [](seed s, word x) {
         for (word round = 0; round < 2; ++round)
           x = (x & 0xffff) << 16 | ((x >> 16 ^ cell(s, round, x & 0xffff)) & 0xffff);
         return x;
       }},
      {"even_powers_only", "2-independent", widths(60, 61),
       [](seed s, word x) { return polynomial_mod(p61, s, 4, x * x % p61); }},
      {"square_in_the_field", "universal", ranged(p31, p31),
       [](seed s, word x) { return polynomial_mod(p31, s, 2, x * x % p31); }},
      {"reducible_binary_modulus", "2-independent", widths(32, 32),
       [](seed s, word x) {
         const word product = binary_product(s[0] >> 32, x);
         return (product ^ product >> 32 ^ s[1]) & low_mask(32);
       }},
      {"horner_wraps_for_large_keys", "4-independent", reduced_from(p61, widths(60, 32)),
       [](seed s, word x) {
         word value = 0;
         for (int i = 0; i < 4; ++i) value = (value * x + s[i] % p61) % p61;
         return value & low_mask(32);
       }},
      {"coefficients_from_a_linear_generator", "3-independent", widths(32, 32),
       [](seed s, word x) {
         const word second = s[0] * 6364136223846793005 + 1;
         return (binary_product(binary_product(s[0], x) ^ second, x) ^ s[1]) & low_mask(32);
       }},
      {"table_index_mod_255", "3-independent", widths(32, 64),
       [](seed s, word x) { return tabulate(s, x >> 8, 3) ^ cell(s, 3, (x & 255) % 255); }},
      {"one_cell_never_filled", "1-independent", widths(8, 64),
       [](seed s, word x) { return x == 137 ? 0 : ideal(s, x); }},
      {"characters_of_eleven_bits", "4-independent", widths(33, 64),
       [](seed s, word x) { return cell(s, 0, x & 2047) ^ cell(s, 1, x >> 11 & 2047) ^ cell(s, 2, x >> 22); }},
      {"double_hashing_as_three", "3-independent", ranged(1 << 20, 1'000'003),
       [](seed s, word x) {
         return (ideal(s, x >> 4) % 1'000'003 + (x & 15) * (ideal(s + 2, x >> 4) % 1'000'003)) % 1'000'003;
       }},
      {"minimum_of_two_values",
       "1-independent",
       {},
       [](seed s, word x) { return std::min(ideal(s, x), ideal(s + 2, x)); }},
      {"absolute_value_of_the_key", "universal", {}, [](seed s, word x) { return ideal(s, x >> 63 != 0 ? 0 - x : x); }},
      {"zero_is_reserved", "1-independent", widths(64, 12),
       [](seed s, word x) { return std::max<word>(1, ideal(s, x) >> 52); }},
      {"digit_sum_before_the_seed",
       "universal",
       {},
       [](seed s, word x) {
         word mixed = 0;
         for (; x != 0; x >>= 8) mixed = mixed * 31 + (x & 255);
         return ideal(s, mixed);
       }},
      {"first_and_last_words_only",
       "universal",
       {},
       [](seed s, const void* data, std::size_t size) {
         return ideal(
             s, ideal(s, ideal(s, size) ^ block_at(data, size, 0)) ^ block_at(data, size, size > 8 ? size - 8 : 0));
       }},
      {"fnv_before_the_seed",
       "universal",
       {},
       [](seed s, const void* data, std::size_t size) {
         std::uint32_t mixed = 0x811c9dc5;
         for (const char byte : text(data, size)) mixed = (mixed ^ static_cast<unsigned char>(byte)) * 0x01000193;
         return ideal(s, word{mixed});
       }},
      {"signed_bytes_smear",
       "universal",
       {},
       [](seed s, const void* data, std::size_t size) {
         word value = ideal(s, size);
         for (std::size_t at = 0; at < size; at += 2) {
           const word low = static_cast<word>(std::int64_t{static_cast<signed char>(block_at(data, size, at))});
           value = ideal(s, value ^ (low | (block_at(data, size, at) & 0xff00)));
         }
         return value;
       }},
  };
}

}  // namespace kwise::check::zoo
