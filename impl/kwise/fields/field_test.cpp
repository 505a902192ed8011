// The fields of integers mod a prime, against big integers.
#include <gtest/gtest.h>

#include <boost/multiprecision/cpp_int.hpp>
#include <kwise/draw.hpp>
#include <kwise/fields/mersenne_field.hpp>
#include <kwise/fields/prime_field.hpp>
#include <kwise/word_stream.hpp>
#include <vector>

namespace kwise {
namespace {

using boost::multiprecision::cpp_int;

cpp_int to_big(uint128 number) { return cpp_int(detail::high_word(number)) << 64 | detail::low_word(number); }

/// The numbers where a carry or a fold changes, and some seeded ones.
std::vector<uint128> edge_residues(uint128 prime) {
  std::vector<uint128> numbers{0, 1, 2, prime - 1, prime - 2, prime / 2, prime / 2 + 1};
  for (const unsigned bit : {4U, 16U, 31U, 32U, 60U, 63U, 64U, 88U, 106U}) {
    for (const uint128 near : {(uint128{1} << bit) - 1, uint128{1} << bit, prime - (uint128{1} << bit)}) {
      numbers.push_back(near);
    }
  }
  std::erase_if(numbers, [prime](uint128 number) { return number >= prime; });
  word_stream words(1);
  for (int i = 0; i < 20; ++i) numbers.push_back(draw_wide_below(words, prime));
  return numbers;
}

template <field Field>
void expect_big_integer_arithmetic() {
  const cpp_int prime = to_big(Field::order);
  const std::vector<uint128> numbers = edge_residues(Field::order);
  for (const uint128 a : numbers) {
    const Field x = Field::from_number(a);
    ASSERT_TRUE(a == 0 || (x * inverse(x)).number() == 1) << to_big(a) << " mod " << prime;
    for (const uint128 b : numbers) {
      const Field y = Field::from_number(b);
      const cpp_int sum = (to_big(a) + to_big(b)) % prime;
      const cpp_int product = to_big(a) * to_big(b) % prime;
      // Results are used again here, as they may be held in a form that `from_number` never gives.
      const cpp_int chained = (sum * sum + product) % prime;
      ASSERT_TRUE(to_big((x + y).number()) == sum && to_big((x * y).number()) == product &&
                  to_big(((x + y) * (x + y) + x * y).number()) == chained)
          << to_big(a) << " and " << to_big(b) << " mod " << prime;
    }
  }
}

TEST(mersenne_field, agrees_with_big_integers_at_the_edges) {
  expect_big_integer_arithmetic<mersenne_field<2>>();
  expect_big_integer_arithmetic<mersenne_field<5>>();
  expect_big_integer_arithmetic<mersenne_field<31>>();
  expect_big_integer_arithmetic<mersenne61>();
  expect_big_integer_arithmetic<mersenne89>();
  expect_big_integer_arithmetic<mersenne_field<107>>();
}

TEST(mersenne_field, a_product_does_not_wrap_at_64_bits) {
  EXPECT_EQ((mersenne61::from_number(uint128{1} << 60) * mersenne61::from_number(16)).number(), 8U);
}

TEST(mersenne_field, both_forms_of_zero_are_equal) {
  const mersenne61 wrapped = mersenne61::from_number(mersenne61::order - 1) + mersenne61::from_number(1);
  EXPECT_EQ(wrapped, mersenne61());
  EXPECT_EQ(wrapped.number(), 0U);
}

TEST(prime_field, agrees_with_big_integers_at_the_edges) {
  expect_big_integer_arithmetic<prime_field<2>>();
  expect_big_integer_arithmetic<prime_field<257>>();
  expect_big_integer_arithmetic<prime_field<4294967291>>();
}

TEST(prime_field, takes_primes_only) {
  int primes = 0;
  for (std::uint32_t number = 0; number < 1000; ++number) primes += detail::is_small_prime(number) ? 1 : 0;
  EXPECT_EQ(primes, 168);
  EXPECT_FALSE(detail::is_small_prime(65521U * 65521U));
  EXPECT_FALSE(detail::is_small_prime(24000));
}

}  // namespace
}  // namespace kwise
