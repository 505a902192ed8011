#include "props/check/testing/zoo_parts.hpp"

namespace kwise::check::zoo {
namespace {

word toy_nh(seed s, word x) { return ((x + s[0]) & 15) * (((x >> 4) + s[1]) & 15); }

word nh_of_64_bytes(seed s, const void* data, std::size_t size) {
  word sum = 0;
  for (std::size_t at = 0; at < size; at += 8) {
    const word block = block_at(data, size, at);
    sum += ((block + s[at / 8]) & low_mask(32)) * (((block >> 32) + (s[at / 8] >> 32)) & low_mask(32));
  }
  return sum;
}

/// The blocks and then the length, as a polynomial over GF(2^64) without a constant term.
word binary_string_polynomial(seed s, const void* data, std::size_t size) {
  word value = 0;
  for (std::size_t at = 0; at < size; at += 8) value = binary_product(value ^ block_at(data, size, at), s[0]);
  return binary_product(value ^ size, s[0]);
}

word polynomial_mod_257(seed s, const void* data, std::size_t size) {
  word value = 0;
  for (const char byte : text(data, size)) value = (value + static_cast<unsigned char>(byte)) * (s[0] % 257) % 257;
  return (value + size) % 257;
}

subject_options short_strings_mod_257() { return {.key_bytes = length_range{0, 64}, .max_value = 256}; }

/// One seed in 128 leaves only a fixed function and an offset.
word sometimes_one_xor(seed s, word x) { return s[2] % 128 == 0 ? fmix64(x) ^ s[3] : ideal(s, x); }
word sometimes_one_difference(seed s, word x) { return s[2] % 128 == 0 ? fmix64(x) + s[3] : ideal(s, x); }

/// Of two keys, key 0 is least in 17 draws of 32. Of s keys it is least (15 + s)/16 times as often as it should be.
word sometimes_least(seed s, word x) { return x == 0 && s[2] % 16 == 0 ? 0 : ideal(s, x); }

word sign_of(word bits) { return (bits & 1) == 0 ? 1 : ~word{0}; }

uint128 wide_ideal(seed s, word x) { return uint128{ideal(s + 2, x)} << 64 | ideal(s, x); }

specimen wide_specimen(const char* name, const char* claimed, uint128 (*hash)(seed, word),
                       const subject_options& shape = {}) {
  return {claimed, wide_function_subject(name, hash, shape)};
}

}  // namespace

std::vector<specimen> sound_bounded_claims() {
  return {
      {"toy_nh_at_its_bound", "almost-universal within 1/16", widths(8, 8), toy_nh},
      {"nh", "delta-universal within 2^-32", {.key_bytes = length_range{64, 64}}, nh_of_64_bytes},
      {"bound_that_grows_with_the_length", "almost-universal within n/257", short_strings_mod_257(),
       polynomial_mod_257},
      {"real_constant", "1.25-universal", ranged(5, 2), [](seed s, word x) { return ideal(s, x) % 4 / 3; }},
      {"binary_product", "xor-universal", {}, [](seed s, word x) { return binary_product(s[0], x); }},
      {"binary_string_polynomial", "xor-universal within (ceil(n/8)+1)/2^64", {}, binary_string_polynomial},
      {"prime_product", "delta-universal", ranged(251, 251), [](seed s, word x) { return s[0] % 251 * x % 251; }},
      {"one_xor_at_its_bound", "xor-universal within 2^-7+2^-64", {}, sometimes_one_xor},
      {"one_difference_at_its_bound", "delta-universal within 2^-7+2^-64", {}, sometimes_one_difference},
      {"fair_minima", "min-wise", {}, [](seed s, word x) { return ideal(s, x); }},
      {"fair_ties", "min-wise", widths(64, 2), [](seed s, word x) { return ideal(s, x) & 3; }},
      {"minimum_at_its_bound", "min-wise within 3/16", widths(2, 64), sometimes_least},
      {"four_independent_signs",
       "4-independent",
       {.signs = true},
       [](seed s, word x) { return sign_of(binary_polynomial(s, 4, x)); }},
      wide_specimen("wide_and_independent", "3-independent", wide_ideal),
      wide_specimen("wide_with_even_xors", "xor-universal", wide_ideal),
      wide_specimen("wide_with_even_differences", "delta-universal", wide_ideal),
      wide_specimen("wide_and_fair", "min-wise", wide_ideal),
      wide_specimen("wide_with_one_good_half", "almost-universal within 2^-64",
                    [](seed s, word x) { return uint128{ideal(s, x)} << 64; }),
      wide_specimen("wide_in_an_odd_range", "2-independent",
                    [](seed s, word x) { return wide_ideal(s, x) % low_mask<uint128>(89); },
                    {.max_value = low_mask<uint128>(89) - 1}),
  };
}

std::vector<specimen> bounded_claim_bugs() {
  return {
      {"toy_nh_below_its_bound", "almost-universal within 1/18", widths(8, 8), toy_nh},
      {"nh_without_a_length", "almost-universal within 2^-32", {.key_bytes = length_range{0, 64}}, nh_of_64_bytes},
      {"bound_that_forgets_the_length", "almost-universal within 2/257", short_strings_mod_257(), polynomial_mod_257},
      {"real_constant_too_low", "1.2-universal", ranged(5, 2), [](seed s, word x) { return ideal(s, x) % 4 / 3; }},
      {"integer_product_for_xors", "xor-universal", widths(32, 32), [](seed s, word x) { return s[0] * x >> 32; }},
      {"binary_product_for_differences", "delta-universal", widths(8, 8),
       [](seed s, word x) { return binary_product(s[0] & 255, x) % 256; }},
      {"length_added_last",
       "xor-universal within 2^-32",
       {},
       [](seed s, const void* data, std::size_t size) {
         return ideal(s, text(data, size).substr(0, text(data, size).find_last_not_of('\0') + 1)) ^ size;
       }},
      {"multiplier_never_zero", "delta-universal", ranged(11, 11),
       [](seed s, word x) { return (1 + s[0] % 10) * x % 11; }},
      {"one_xor_too_often", "xor-universal within 1/160", {}, sometimes_one_xor},
      {"one_difference_too_often", "delta-universal within 1/160", {}, sometimes_one_difference},
      {"line_for_minima", "min-wise within 25%", {}, [](seed s, word x) { return polynomial_mod(p61, s, 2, x); }},
      {"minimum_too_often", "min-wise within 1/6", widths(2, 64), sometimes_least},
      {"minimum_too_seldom",
       "min-wise within 20%",
       {},
       [](seed s, word x) { return x == 5 && s[2] % 2 == 0 ? ~word{0} : ideal(s, x); }},
      {"twins_share_a_minimum", "min-wise within 20%", {}, [](seed s, word x) { return ideal(s, x % p61); }},
      {"three_independent_signs",
       "4-independent",
       {.signs = true},
       [](seed s, word x) { return sign_of(static_cast<word>(std::popcount(s[0] & x)) ^ s[1]); }},
      wide_specimen("wide_with_equal_halves", "1-independent",
                    [](seed s, word x) { return uint128{ideal(s, x)} << 64 | ideal(s, x); }),
      wide_specimen(
          "wide_with_a_linear_half", "3-independent",
          [](seed s, word x) { return uint128{polynomial_mod(p61, s + 2, 2, x) * 8 + s[4] % 8} << 64 | ideal(s, x); }),
      wide_specimen("wide_with_a_lost_key_bit", "almost-universal within 2^-100",
                    [](seed s, word x) { return wide_ideal(s, x << 1); }),
      wide_specimen("wide_with_one_difference", "delta-universal within 2^-100",
                    [](seed s, word x) { return wide_ideal(s, x / 2) - (uint128{x % 2} << 70); }),
  };
}

}  // namespace kwise::check::zoo
