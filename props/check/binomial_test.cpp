#include "props/check/binomial.hpp"

#include <gmock/gmock.h>

#include <cmath>

namespace kwise::check::detail {
namespace {

TEST(binomial, tail_matches_pascals_triangle) {
  for (const double p : {0.5, 0.03, 0.999}) {
    std::vector<double> row{1};
    for (std::uint64_t draws = 1; draws <= 60; ++draws) {
      row.push_back(0);
      for (std::size_t hits = draws; hits > 0; --hits) row[hits] = row[hits] * (1 - p) + row[hits - 1] * p;
      row[0] *= 1 - p;
      double tail = 0;
      for (std::size_t hits = draws + 1; hits-- > 0;) {
        tail += row[hits];
        ASSERT_NEAR(log_binomial_tail(hits, draws, p), std::log(tail), 1e-10) << hits << " of " << draws << " at " << p;
        ASSERT_LE(std::log(tail), 1e-10 - surprise(static_cast<double>(hits), static_cast<double>(draws), p));
      }
    }
  }
}

TEST(binomial, tail_holds_at_the_extremes) {
  EXPECT_NEAR(log_binomial_tail(1000, 1000, 0x1p-64), -64000 * std::log(2), 1e-6);
  EXPECT_NEAR(log_binomial_tail(1, 1 << 30, 0x1p-64), -34 * std::log(2), 1e-6);
  // By symmetry, more than half of an odd number of fair coins come up with probability 1/2.
  EXPECT_NEAR(log_binomial_tail(50'000'001, 100'000'001, 0.5), -std::log(2), 1e-6);
  EXPECT_EQ(log_binomial_tail(10, 10, 1), 0);
}

TEST(binomial, a_visible_frequency_has_the_surprise_asked_for) {
  EXPECT_NEAR(surprise(frequency_with_surprise(30, 4096, 0.01) * 4096, 4096, 0.01), 30, 1e-6);
  EXPECT_EQ(frequency_with_surprise(30, 8, 0.5), 1);
}

}  // namespace
}  // namespace kwise::check::detail
