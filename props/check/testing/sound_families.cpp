#include "props/check/testing/zoo_parts.hpp"

namespace kwise::check::zoo {

std::vector<specimen> sound_families() {
  return {
      {"slack_of_257_in_256", "2-independent", reduced_from(257, ranged(257, 256)),
       [](seed s, word x) { return polynomial_mod(257, s, 2, x) % 256; }},
      {"slack_of_251_in_256", "3-independent", reduced_from(251, ranged(251, 256)),
       [](seed s, word x) { return polynomial_mod(251, s, 3, x); }},
      {"slack_of_13_in_5", "4-independent", reduced_from(13, ranged(13, 5)),
       [](seed s, word x) { return polynomial_mod(13, s, 4, x) % 5; }},
      {"slack_when_scaled", "2-independent", reduced_from(1009, ranged(1009, 600)),
       [](seed s, word x) { return polynomial_mod(1009, s, 2, x) * 600 / 1009; }},
      {"slack_in_collisions", "universal", reduced_from(13, ranged(13, 5)),
       [](seed s, word x) { return polynomial_mod(13, s, 2, x) % 5; }},
      {"small_prime_field", "5-independent", ranged(7, 7), [](seed s, word x) { return polynomial_mod(7, s, 5, x); }},
      {"degree_seven", "8-independent", reduced_from(p61, widths(60, 32)),
       [](seed s, word x) { return polynomial_mod(p61, s, 8, x) & low_mask(32); }},
      {"multiply_shift_at_its_bound", "2-universal", widths(64, 4),
       [](seed s, word x) { return (s[0] | 1) * x >> 60; }},
      {"word_just_long_enough", "2-independent", widths(32, 8),
       [](seed s, word x) { return (s[0] * x + s[1]) >> 31 & 255; }},
      {"only_uniform", "1-independent", {}, [](seed s, word x) { return s[0] + x; }},
      {"one_bit_inner_product", "3-independent", widths(64, 1),
       [](seed s, word x) { return (static_cast<word>(std::popcount(s[0] & x)) ^ s[1]) & 1; }},
      {"twisted_tabulation", "3-independent", widths(16, 32, 512), [](seed s, word x) { return twisted(s, x); }},
      {"derived_character", "5-independent", widths(16, 64),
       [](seed s, word x) { return tabulate(s, x, 2) ^ cell(s, 2, (x & 255) + (x >> 8)); }},
      {"mixers_on_both_sides",
       "3-independent",
       {},
       [](seed s, word x) { return fmix64(binary_polynomial(s, 3, fmix64(x))); }},
      {"ideal_in_three_values", "8-independent", ranged(1000, 3), [](seed s, word x) { return ideal(s, x) % 3; }},
      {"ideal_on_two_keys", "8-independent", widths(1, 16), [](seed s, word x) { return ideal(s, x) >> 48; }},
      {"ideal_just_above_a_power_of_two", "4-independent", ranged(p61, (word{1} << 63) + 1),
       [](seed s, word x) { return low_word((uint128{ideal(s, x)} << 64 | ideal(s + 2, x)) % ((word{1} << 63) + 1)); }},
      {"ideal_on_strings",
       "6-independent",
       {},
       [](seed s, const void* data, std::size_t size) { return ideal(s, text(data, size)); }},
      {"linear_in_the_bytes", "2-independent", multilinear_shape(), multilinear},
  };
}

}  // namespace kwise::check::zoo
