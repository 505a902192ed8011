#include "support/statistics.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <numeric>

namespace kwise {
namespace {

/// size, size - 1, ..., 1: each value is its own rank.
std::vector<double> descending_ranks(std::size_t size) {
  std::vector<double> sample(size);
  std::iota(sample.rbegin(), sample.rend(), 1.0);
  return sample;
}

TEST(statistics, a_quantile_is_the_value_of_its_rank) {
  for (int percent = 1; percent <= 100; ++percent) EXPECT_EQ(quantile(descending_ranks(100), percent / 100.0), percent);
  EXPECT_EQ(quantile(descending_ranks(100), 0), 1);
  EXPECT_EQ(quantile(descending_ranks(10), 0.91), 10);
}

TEST(statistics, the_mean_has_students_interval) {
  // With one degree of freedom the distribution is Cauchy's, and the standard error of {2, 1} is 1/2.
  const estimate of_two = mean_of(descending_ranks(2), 0.99);
  EXPECT_NEAR(of_two.bounds->high, 1.5 + std::tan(std::numbers::pi * 0.495) / 2, 1e-9);
  EXPECT_EQ(of_two.bounds->confidence, 0.99);
  // 1..10 has variance 55/6, and the 97.5% point at nine degrees of freedom is 2.262157.
  const estimate of_ten = mean_of(descending_ranks(10));
  EXPECT_EQ(of_ten.value, 5.5);
  EXPECT_NEAR(of_ten.bounds->low, 5.5 - 2.262157 * std::sqrt(55.0 / 60), 1e-6);
  EXPECT_FALSE(mean_of(descending_ranks(1)).bounds);
}

TEST(statistics, a_large_offset_does_not_swamp_the_spread) {
  const estimate mean = mean_of(std::vector{1e12 + 1, 1e12 + 2, 1e12 + 3});
  EXPECT_NEAR(mean.bounds->high - mean.value, 4.302653 / std::sqrt(3.0), 1e-3);
}

TEST(statistics, the_median_has_the_narrowest_interval_that_covers_enough) {
  EXPECT_EQ(median_of(descending_ranks(5)).value, 3);
  EXPECT_FALSE(median_of(descending_ranks(5)).bounds);
  // The chance of missing is twice a tail of the binomial distribution.
  const std::pair<std::size_t, interval> cases[] = {
      {6, {1, 6, 1 - 2.0 / 64}}, {10, {2, 9, 1 - 2.0 * 11 / 1024}}, {20, {6, 15, 1 - 2.0 * 21700 / 1048576}}};
  for (const auto& [size, expected] : cases) {
    const estimate median = median_of(descending_ranks(size));
    EXPECT_EQ(median.value, static_cast<double>(size + 1) / 2);
    EXPECT_EQ(median.bounds->low, expected.low);
    EXPECT_EQ(median.bounds->high, expected.high);
    EXPECT_NEAR(median.bounds->confidence, expected.confidence, 1e-12);
  }
}

TEST(statistics, the_geometric_mean_does_not_overflow) {
  EXPECT_NEAR(geometric_mean(std::vector{2.0, 4.0, 27.0}), 6, 1e-12);
  EXPECT_NEAR(geometric_mean(std::vector{1e300, 1e300}) / 1e300, 1, 1e-12);
}

TEST(statistics, an_empty_sample_is_an_error) {
  EXPECT_THROW(quantile({}, 0.5), std::logic_error);
  EXPECT_THROW(mean_of({}), std::logic_error);
  EXPECT_THROW(median_of({}), std::logic_error);
  EXPECT_THROW(geometric_mean({}), std::logic_error);
}

}  // namespace
}  // namespace kwise
