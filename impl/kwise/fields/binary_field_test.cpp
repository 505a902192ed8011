#include <gtest/gtest.h>

#include <kwise/draw.hpp>
#include <kwise/fields/binary_field.hpp>
#include <kwise/word_stream.hpp>
#include <utility>
#include <vector>

namespace kwise {
namespace {

// Polynomials over GF(2), one bit at a time.

uint128 remainder_of(uint128 dividend, uint128 divisor) {
  while (detail::bit_width(dividend) >= detail::bit_width(divisor)) {
    dividend ^= divisor << (detail::bit_width(dividend) - detail::bit_width(divisor));
  }
  return dividend;
}

uint128 schoolbook_product(uint128 a, uint128 b, uint128 modulus) {
  uint128 product = 0;
  for (; b != 0; b >>= 1, a <<= 1) product ^= (b & 1) != 0 ? a : 0;
  return remainder_of(product, modulus);
}

/// t^(2^d) - t is the product of the irreducible polynomials whose degree divides d.
bool is_irreducible(uint128 modulus) {
  uint128 power = 0b10;
  for (unsigned degree = 1; 2 * degree < detail::bit_width(modulus); ++degree) {
    power = schoolbook_product(power, power, modulus);
    uint128 divisor = modulus;
    for (uint128 rest = power ^ 0b10; rest != 0;) divisor = std::exchange(rest, remainder_of(divisor, rest));
    if (divisor != 1) return false;
  }
  return true;
}

uint128 listed_modulus(unsigned bits) { return uint128{1} << bits | detail::modulus_low_terms(bits); }

TEST(binary_field, the_irreducibility_check_counts_right) {
  int irreducible = 0;
  for (uint128 modulus = 256; modulus < 512; ++modulus) irreducible += is_irreducible(modulus) ? 1 : 0;
  EXPECT_EQ(irreducible, (256 - 16) / 8);
}

TEST(binary_field, every_listed_modulus_is_irreducible) {
  for (unsigned bits = 1; bits <= 64; ++bits) {
    EXPECT_TRUE(detail::modulus_low_terms(bits) == 0 || is_irreducible(listed_modulus(bits))) << bits;
  }
}

template <unsigned Bits>
void expect_schoolbook_arithmetic() {
  using element = binary_field<Bits>;
  constexpr std::uint64_t full = detail::low_mask(Bits);
  std::vector<std::uint64_t> numbers{0, 1, full, full - 1, full / 2, full / 2 + 1, full / 3, full - full / 16};
  word_stream words(Bits);
  for (int i = 0; i < 40; ++i) numbers.push_back(draw_bits(words, Bits));
  for (const std::uint64_t a : numbers) {
    const auto x = element::from_number(a);
    ASSERT_TRUE(a == 0 || (x * inverse(x)).number() == 1) << a << " in " << Bits << " bits";
    for (const std::uint64_t b : numbers) {
      const auto y = element::from_number(b);
      ASSERT_TRUE((x + y).number() == (a ^ b) && (x * y).number() == schoolbook_product(a, b, listed_modulus(Bits)))
          << a << " and " << b << " in " << Bits << " bits";
    }
  }
}

TEST(binary_field, agrees_with_long_division_at_every_width) {
  []<unsigned... Bits>(std::integer_sequence<unsigned, Bits...>) {
    (expect_schoolbook_arithmetic<Bits>(), ...);
  }(std::integer_sequence<unsigned, 1, 2, 3, 4, 5, 6, 7, 8, 16, 32, 64>{});
}

TEST(binary_field, the_64_bit_modulus_is_the_documented_one) {
  EXPECT_EQ((gf2_64::from_number(uint128{1} << 63) * gf2_64::from_number(2)).number(), 0b11011U);
}

}  // namespace
}  // namespace kwise
