#include "props/check/residues.hpp"

#include <gmock/gmock.h>

#include <kwise/fields/prime_field.hpp>

namespace kwise::check::detail {
namespace {

TEST(residues, primality_agrees_with_trial_division_and_with_mersenne) {
  for (std::uint32_t number = 0; number < 5000; ++number)
    ASSERT_EQ(is_prime(number), kwise::detail::is_small_prime(number));
  std::vector<unsigned> exponents;
  for (unsigned exponent = 50; exponent < 128; ++exponent) {
    if (is_prime(low_mask<uint128>(exponent))) exponents.push_back(exponent);
  }
  EXPECT_THAT(exponents, testing::ElementsAre(61, 89, 107, 127));
}

TEST(residues, factors_include_large_and_repeated_ones) {
  EXPECT_TRUE(prime_factors(24000) == (std::vector<uint128>{2, 3, 5}));
  EXPECT_TRUE(prime_factors(low_mask(62)) == (std::vector<uint128>{3, 715827883, 2147483647}));
  EXPECT_TRUE(prime_factors(uint128{65537} * 65537) == (std::vector<uint128>{65537}));
}

TEST(residues, finds_the_first_dependent_column) {
  EXPECT_EQ(dependency_mod({{1, 1, 1}, {0, 1, 2}, {0, 1, 4}}, 7), std::nullopt);
  // The third column is 2 + 3 times the second, mod 7.
  EXPECT_THAT(*dependency_mod({{1, 1, 1}, {0, 1, 2}, {2, 5, 1}, {0, 1, 4}}, 7), testing::ElementsAre(5, 4, 1));
}

}  // namespace
}  // namespace kwise::check::detail
