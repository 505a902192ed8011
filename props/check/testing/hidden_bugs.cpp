#include "props/check/testing/zoo_parts.hpp"

namespace kwise::check::zoo {

std::vector<specimen> hidden_bugs() {
  return {
      {"common_mixer_before", "4-independent", widths(64, 32),
       [](seed s, word x) { return binary_polynomial(s, 3, fmix64(x)) >> 32; }},
      {"common_mixer_after", "4-independent", {}, [](seed s, word x) { return fmix64(binary_polynomial(s, 3, x)); }},
      {"unknown_mixer_before_a_prime_field", "4-independent", ranged(p61, p61),
       [](seed s, word x) { return polynomial_mod(p61, s, 3, stretched(x, 7) % p61); }},
      {"unknown_mixer_after_a_narrow_family", "3-independent", widths(32, 12),
       [](seed s, word x) {
         word value = (s[0] * x + s[1]) >> 52;
         for (int round = 0; round < 4; ++round) value = (value ^ value >> 5) * 0x9b5 & 0xfff;
         return value;
       }},
      {"xor_shift_before_a_product", "universal", widths(64, 32),
       [](seed s, word x) { return ((x ^ x >> 13) * s[0] + s[1]) >> 32; }},
      {"keys_squeezed_into_36_bits",
       "universal",
       {},
       [](seed s, word x) { return binary_polynomial(s, 2, stretched(x, 3) >> 28); }},
      {"seed_of_40_bits",
       "2-independent",
       {},
       [](seed s, word x) { return binary_product(stretched(s[0] >> 24, 0), x) ^ stretched(s[0] >> 24, 1); }},
      {"modulus_with_two_large_factors", "2-independent",
       ranged(3'000'000'019UL * 2'000'000'011, 3'000'000'019UL * 2'000'000'011),
       [](seed s, word x) {
         constexpr word modulus = 3'000'000'019UL * 2'000'000'011;
         const auto uniform = [s](int at) { return low_word((uint128{s[at]} << 64 | s[at + 1]) % modulus); };
         return low_word((uint128{uniform(0)} * x + uniform(2)) % modulus);
       }},
      {"keys_reduced_mod_an_unknown_prime", "universal", widths(64, 24),
       [](seed s, word x) { return polynomial_mod(77'777'777'977, s, 2, x) & low_mask(24); }},
      {"universality_constant_at_16_bits", "universal", widths(64, 16, 1),
       [](seed s, word x) { return (s[0] | 1) * x >> 48; }},
  };
}

}  // namespace kwise::check::zoo
