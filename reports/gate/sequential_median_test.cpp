#include "reports/gate/sequential_median.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <functional>
#include <numeric>

#include "support/statistics.hpp"

namespace kwise {
namespace {

/// `wins` values of 1 and the rest -1.
std::vector<double> signs(std::size_t wins, std::size_t bets) {
  std::vector<double> values(bets, -1);
  std::fill_n(values.begin(), wins, 1);
  return values;
}

sequential_median sequence_of(const std::vector<double>& values, double error_rate) {
  sequential_median sequence(error_rate);
  for (const double value : values) sequence.add(value);
  return sequence;
}

/// The exact chance that fair signs ever get a lower bound above 0, with a look after each of them.
double chance_of_ever_missing(std::size_t looks,
                              const std::function<std::optional<interval>(const std::vector<double>&)>& bounds_of) {
  std::vector<double> chance_by_wins{1};
  double missed = 0;
  for (std::size_t bets = 1; bets <= looks; ++bets) {
    chance_by_wins.push_back(0);
    for (std::size_t wins = chance_by_wins.size() - 1; wins > 0; --wins)
      chance_by_wins[wins] = (chance_by_wins[wins] + chance_by_wins[wins - 1]) / 2;
    chance_by_wins[0] /= 2;
    for (;;) {
      const std::optional<interval> bounds = bounds_of(signs(chance_by_wins.size() - 1, bets));
      if (!bounds || bounds->low < 0) break;
      missed += chance_by_wins.back();
      chance_by_wins.pop_back();
    }
  }
  return missed;
}

TEST(sequential_median, wealth_has_its_known_values) {
  EXPECT_NEAR(std::exp(log_wealth(0, 0)), 1, 1e-12);
  EXPECT_NEAR(std::exp(log_wealth(1, 1)), 1.5, 1e-12);
  EXPECT_NEAR(std::exp(log_wealth(1, 2)), 2.0 / 3, 1e-12);
  EXPECT_NEAR(std::exp(log_wealth(10, 10)), 2047.0 / 11, 1e-9);
}

TEST(sequential_median, each_bet_is_fair) {
  for (const std::size_t bets : {1U, 7U, 100U, 5000U}) {
    for (std::size_t wins = bets / 2; wins <= bets; wins += bets / 9 + 1) {
      const double before = log_wealth(wins, bets);
      EXPECT_NEAR(std::exp(log_wealth(wins + 1, bets + 1) - before) + std::exp(log_wealth(wins, bets + 1) - before), 2,
                  1e-8);
    }
  }
}

TEST(sequential_median, repeated_looks_keep_the_error_rate_where_the_fixed_interval_does_not) {
  const double sequential =
      chance_of_ever_missing(300, [](const std::vector<double>& values) { return sequence_of(values, 0.05).bounds(); });
  EXPECT_LE(sequential, 0.025);
  EXPECT_GE(sequential, 0.0125) << "half of the allowance is wasted";
  EXPECT_GT(chance_of_ever_missing(100, [](const std::vector<double>& values) { return median_of(values).bounds; }),
            0.08);
}

TEST(sequential_median, the_first_bounds_are_the_extremes) {
  // (2^11 - 1) / 11 is under 200, and (2^12 - 1) / 12 is over.
  sequential_median sequence = sequence_of({5, 3, 9, 1, 7, 2, 8, 4, 6, 10}, 0.01);
  EXPECT_EQ(sequence.fewest_values(), 11);
  EXPECT_EQ(sequence.bounds(), std::nullopt);
  EXPECT_EQ(sequence.median(), 5.5);
  sequence.add(11);
  EXPECT_EQ(sequence.bounds(), (interval{1, 11, 0.99}));
  EXPECT_EQ(sequence.median(), 6);
}

TEST(sequential_median, bounds_are_symmetric_in_rank) {
  std::vector<double> ranks(200);
  std::iota(ranks.begin(), ranks.end(), 1);
  const interval bounds = sequence_of(ranks, 0.01).bounds().value();
  EXPECT_EQ(bounds.low + bounds.high, 201);
  EXPECT_GE(log_wealth(static_cast<std::size_t>(bounds.high), 200), std::log(200));
  EXPECT_LT(log_wealth(static_cast<std::size_t>(bounds.high) - 1, 200), std::log(200));
}

TEST(sequential_median, the_forecast_of_values_comes_true) {
  const std::size_t needed = sequence_of(signs(14, 20), 0.01).values_to_exclude(0).value();
  EXPECT_GT(sequence_of(signs(needed * 7 / 10, needed), 0.01).bounds()->low, 0);
  const std::size_t fewer = needed * 8 / 10;
  EXPECT_LT(sequence_of(signs(fewer * 7 / 10, fewer), 0.01).bounds()->low, 0);
  EXPECT_EQ(sequence_of(signs(10, 20), 0.01).values_to_exclude(0), std::nullopt);
}

}  // namespace
}  // namespace kwise
