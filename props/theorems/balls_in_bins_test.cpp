// B1 to B4. The balls are keys, thrown by every member of a shipped family, and a bin is the values below a width.
#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <cmath>
#include <kwise/families/polynomial.hpp>
#include <kwise/fields/prime_field.hpp>
#include <kwise/formulas/balls_in_bins.hpp>

#include "props/testing/exact.hpp"
#include "props/testing/picks.hpp"
#include "props/testing/value_table.hpp"

namespace kwise {
namespace {

/// The exact law of X, the number of balls in the bin.
struct bin_law {
  std::size_t balls;
  exact_ratio p;
  exact_ratio mean;
  std::vector<exact_ratio> chance;  // of each X

  bin_law(const value_table& family, std::size_t thrown, std::uint64_t width)
      : balls(thrown), p(exact_share(width, family.range())), mean(bin_mean(balls, p)) {
    for (const std::size_t count : family.bin_loads(balls, width))
      chance.push_back(exact_share(count, family.members()));
  }

  template <class Function>
  [[nodiscard]] exact_ratio expectation(Function of) const {
    exact_ratio sum = 0;
    for (std::size_t x = 0; x <= balls; ++x) sum += chance[x] * of(exact_ratio(x));
    return sum;
  }

  [[nodiscard]] exact_ratio central_moment(unsigned order) const {
    return expectation([&](const exact_ratio& x) { return detail::power<exact_ratio>(x - mean, order); });
  }
  [[nodiscard]] exact_ratio at_least(const exact_ratio& t) const {
    return expectation([&](const exact_ratio& x) { return x >= t ? 1 : 0; });
  }
  [[nodiscard]] exact_ratio off_by(const exact_ratio& t) const {
    return expectation([&](const exact_ratio& x) { return abs(x - mean) >= t ? 1 : 0; });
  }
};

template <std::size_t K>
value_table throws_into_8_bins() {
  return enumerate_family<polynomial<K, binary_field<3>>>();
}

/// For each number of balls, width of the bin, and t in steps of a half.
void for_each_bin_law(const value_table& family, void (*check)(const bin_law&, const exact_ratio& t)) {
  for (std::size_t balls = 1; balls <= family.keys(); ++balls) {
    for (std::uint64_t width = 1; width < family.range(); ++width) {
      SCOPED_TRACE(testing::Message() << balls << " balls, width " << width);
      const bin_law law(family, balls, width);
      for (std::size_t halves = 1; halves <= 2 * balls; ++halves) check(law, exact_share(halves, 2));
    }
  }
}

TEST(balls_in_bins, markovs_bound_needs_no_independence_and_is_tight) {
  for (const value_table& family : {throws_into_8_bins<1>(), throws_into_8_bins<2>()}) {
    for_each_bin_law(family, [](const bin_law& law, const exact_ratio& t) {
      EXPECT_EQ(law.central_moment(1), 0);
      EXPECT_LE(law.at_least(t), markov_bound(law.mean, t));
    });
  }
  const bin_law all_or_none(throws_into_8_bins<1>(), 8, 1);
  EXPECT_EQ(all_or_none.at_least(8), markov_bound(all_or_none.mean, 8));
}

TEST(balls_in_bins, pairwise_independence_gives_the_variance_and_chebyshevs_bound) {
  for_each_bin_law(throws_into_8_bins<2>(), [](const bin_law& law, const exact_ratio& t) {
    EXPECT_EQ(law.central_moment(2), bin_variance(law.balls, law.p));
    EXPECT_LE(law.off_by(t), chebyshev_bound(law.mean, t));
    EXPECT_EQ(chebyshev_bound(law.mean, t) * t * t * (1 - law.p), law.central_moment(2));
  });
}

TEST(balls_in_bins, uniformity_alone_breaks_chebyshevs_bound) {
  const bin_law law(throws_into_8_bins<1>(), 8, 1);
  EXPECT_GT(law.off_by(7), chebyshev_bound(law.mean, 7));
}

TEST(balls_in_bins, four_independence_gives_the_fourth_moment_and_its_bound) {
  for_each_bin_law(throws_into_8_bins<4>(), [](const bin_law& law, const exact_ratio& t) {
    EXPECT_EQ(law.central_moment(4), bin_fourth_moment(law.balls, law.p));
    EXPECT_LE(law.central_moment(4), fourth_moment_bound(law.mean, 1));
    EXPECT_LE(law.off_by(t), fourth_moment_bound(law.mean, t));
  });
  // Many balls in a narrow bin come as close to the bound as one likes.
  const exact_ratio p = exact_share(1, 10000);
  EXPECT_GT(bin_fourth_moment(20000, p), fourth_moment_bound(bin_mean(20000, p), 1) * exact_share(999, 1000));
}

TEST(balls_in_bins, three_independence_breaks_the_fourth_moment_bound) {
  const bin_law law(throws_into_8_bins<3>(), 8, 1);
  EXPECT_EQ(law.central_moment(3), bin_law(throws_into_8_bins<4>(), 8, 1).central_moment(3));
  EXPECT_GT(law.off_by(7), fourth_moment_bound(law.mean, 7));
}

TEST(balls_in_bins, full_independence_gives_the_binomial_law) {
  // On five keys, a 5-independent family is a truly random function.
  const value_table family = enumerate_family<polynomial<5, prime_field<5>>>();
  for (std::uint64_t width = 0; width <= 5; ++width) {
    const bin_law law(family, 5, width);
    for (std::uint64_t x = 0; x <= 5; ++x) EXPECT_EQ(law.chance[x], binomial_probability<exact_ratio>(5, 5, x, width));
  }
}

RC_GTEST_PROP(balls_in_bins, the_binomial_law_obeys_chernoffs_bound, ()) {
  const std::uint64_t m = pick_number(2, 200);
  const std::uint64_t n = pick_number(1, 120);
  const double mean = bin_mean(n, 1 / static_cast<double>(m));
  double tail = 0;
  for (std::uint64_t x = n; x * m > n; --x) {
    tail += binomial_probability(m, n, x);
    const double delta = static_cast<double>(x) / mean - 1;
    const double bound = chernoff_bound(mean, delta);
    RC_ASSERT(tail <= bound);
    RC_ASSERT(std::abs(std::log(bound) - mean * (delta - (1 + delta) * std::log1p(delta))) < 1e-9);
  }
}

TEST(balls_in_bins, a_pairwise_independent_family_breaks_chernoffs_bound) {
  // The line of slope 0 through the bin catches all 17 balls.
  const bin_law law(enumerate_family<polynomial<2, prime_field<17>>>(), 17, 1);
  EXPECT_EQ(law.at_least(17), exact_share(1, 17 * 17));
  EXPECT_GT(law.at_least(17).convert_to<double>(), 1e9 * chernoff_bound(1.0, 16));
}

}  // namespace
}  // namespace kwise
