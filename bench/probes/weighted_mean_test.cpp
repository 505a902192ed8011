#include "bench/probes/weighted_mean.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <kwise/draw.hpp>
#include <kwise/word_stream.hpp>
#include <numeric>
#include <vector>

namespace kwise {
namespace {

/// Of 200 samples, the number that are called dominated.
template <class Cost>
int dominated_samples(std::size_t size, Cost cost_at_fraction) {
  word_stream words(1);
  int dominated = 0;
  for (int sample = 0; sample < 200; ++sample) {
    std::vector<weighted_cost> draws(size);
    for (weighted_cost& draw : draws) draw.cost = cost_at_fraction(1 - draw_fraction(words));
    dominated += mean_over_rounds(draws, 1).few_draws_dominate ? 1 : 0;
  }
  return dominated;
}

TEST(weighted_mean, plain_draws_give_the_ordinary_mean) {
  const std::vector<weighted_cost> draws{{1, 10}, {1, 11}, {1, 15}, {1, 12}};
  const estimate mean = mean_over_rounds(draws, 1).mean;
  EXPECT_DOUBLE_EQ(mean.value, 12);
  EXPECT_NEAR(mean.bounds.value().high, 12 + 3.1824 * std::sqrt(14.0 / 3 / 4), 1e-3);
}

TEST(weighted_mean, strata_are_added_by_their_weights) {
  const std::vector<weighted_cost> draws{{0.01, 100}, {0.99, 2}, {0.01, 300}, {0.99, 2}};
  EXPECT_DOUBLE_EQ(mean_over_rounds(draws, 2).mean.value, 0.01 * 200 + 0.99 * 2);
}

TEST(weighted_mean, noisy_weights_do_not_blur_a_constant_cost) {
  const std::vector<weighted_cost> draws{{0.2, 7}, {0.1, 7}, {1, 7}, {0.9, 7}};
  EXPECT_EQ(mean_over_rounds(draws, 2).mean.bounds, (interval{7, 7}));
}

TEST(weighted_mean, a_tail_like_multiply_shifts_makes_a_lower_estimate) {
  const auto heavy = [](double u) { return u < 0.15 ? 1 + 0.15 / u : 1 + 0.1 * (1 - u); };
  EXPECT_GE(dominated_samples(40, heavy), 195);
  EXPECT_GE(dominated_samples(1500, heavy), 195);
}

TEST(weighted_mean, light_tails_do_not) {
  for (const std::size_t size : {3U, 40U, 1500U}) {
    EXPECT_EQ(dominated_samples(size, [](double u) { return 1.5 - 0.05 * std::log(u); }), 0);
    EXPECT_EQ(dominated_samples(size, [](double u) { return u < 0.1 ? 5.0 : 3.0; }), 0);
  }
}

TEST(upper_quantile, needs_five_values_beyond_it) {
  EXPECT_FALSE(upper_quantile(std::vector<double>(4999, 1), 0.999));
  EXPECT_TRUE(upper_quantile(std::vector<double>(5000, 1), 0.999));
}

TEST(upper_quantile, its_interval_covers_the_truth_at_least_95_percent_of_the_time) {
  for (const auto& [size, q] : {std::pair{50U, 0.9}, {333U, 0.9}, {500U, 0.99}, {5000U, 0.99}, {5000U, 0.999}}) {
    std::vector<double> ranks(size);
    std::iota(ranks.begin(), ranks.end(), 1);
    const estimate found = upper_quantile(ranks, q).value();
    EXPECT_NEAR(found.value, size * q, 0.999);
    double coverage = 0;  // that the number of values below the true quantile is from the low rank up to the high one
    for (auto below = static_cast<unsigned>(found.bounds->low); below < found.bounds->high; ++below) {
      coverage += std::exp(std::lgamma(size + 1) - std::lgamma(below + 1) - std::lgamma(size - below + 1) +
                           below * std::log(q) + (size - below) * std::log1p(-q));
    }
    EXPECT_THAT(coverage, testing::AllOf(testing::Ge(0.95), testing::Lt(0.999))) << size << ' ' << q;
  }
}

}  // namespace
}  // namespace kwise
