// Grid hashing against brute force in `long double`, whose range holds the square of any distance.
#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <bit>
#include <kwise/tables/closest_pair.hpp>
#include <limits>
#include <vector>

#include "baselines/catalog/probe_counter.hpp"

namespace kwise {
namespace {

using points = std::vector<point>;
using double_limits = std::numeric_limits<double>;

long double wide_distance(point a, point b) {
  static_assert(std::numeric_limits<long double>::max_exponent > 2 * double_limits::max_exponent + 3);
  const long double dx = static_cast<long double>(a.x) - b.x;
  const long double dy = static_cast<long double>(a.y) - b.y;
  return std::sqrt(dx * dx + dy * dy);
}

point_pair counted_closest_pair(const points& all, std::uint64_t seed, probe_tally& tally) {
  return closest_pair(all, table_seed{seed}, probe_counter{&tally});
}

bool matches_brute_force(const points& all, std::uint64_t seed) {
  long double least = std::numeric_limits<long double>::infinity();
  for (std::size_t i = 0; i < all.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) least = std::min(least, wide_distance(all[i], all[j]));
  }
  probe_tally tally;
  const point_pair found = counted_closest_pair(all, seed, tally);
  const long double rounding = 4 * double_limits::epsilon() * least;
  const bool has_distance = least > double_limits::max()
                                ? found.distance >= double_limits::max()
                                : std::abs(found.distance - least) <= rounding + double_limits::denorm_min();
  return found.first < found.second && has_distance &&
         wide_distance(all.at(found.first), all.at(found.second)) <= least + rounding;
}

/// Two or more points, each made from two random words.
template <class Make>
points generated_points(Make make) {
  word_stream words(*rc::gen::arbitrary<std::uint64_t>());
  points all(2 + *rc::gen::inRange<std::size_t>(0, 80));
  for (point& each : all) {
    const std::uint64_t first = words();
    each = make(first, words());
  }
  return all;
}

double centred(std::uint64_t word, std::uint64_t reach) {
  return static_cast<double>(word % (2 * reach + 1)) - static_cast<double>(reach);
}

int any_exponent() { return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(-1074, 1004)); }

TEST(grid_hashing, a_point_lies_in_the_cell_of_its_floored_coordinates) {
  EXPECT_EQ(detail::cell_number(1.5, -1), 3);
  EXPECT_EQ(detail::cell_number(0.7, -1), 1);
  EXPECT_EQ(detail::cell_number(-0.7, -1), -2);
  EXPECT_EQ(detail::cell_number(-0.0, 0), 0);
  EXPECT_EQ(detail::cell_number(-double_limits::denorm_min(), 1000), -1);
  EXPECT_EQ(detail::cell_number(0x1p53 - 1, 0) + 1, detail::cell_number(0x1p53, 0));
  EXPECT_LT(detail::cell_number(std::nextafter(double_limits::max(), 0), -1073),
            detail::cell_number(double_limits::max(), -1073));
}

RC_GTEST_PROP(grid_hashing, finds_the_closest_pair_at_every_scale, (std::uint64_t seed)) {
  const int exponent = any_exponent();
  const points all = generated_points([exponent](std::uint64_t x, std::uint64_t y) {
    return point{std::ldexp(centred(x, 1'000'000), exponent), std::ldexp(centred(y, 1'000'000), exponent)};
  });
  RC_ASSERT(matches_brute_force(all, seed));
}

RC_GTEST_PROP(grid_hashing, finds_the_closest_pair_among_ties_and_duplicates, (std::uint64_t seed)) {
  const points all = generated_points([](auto x, auto y) { return point{centred(x, 25), centred(y, 25)}; });
  RC_ASSERT(matches_brute_force(all, seed));
}

RC_GTEST_PROP(grid_hashing, finds_the_closest_pair_on_a_line, (std::uint64_t seed)) {
  const double slope = *rc::gen::element(0.0, 1.0, -0.3, 1e200);
  const points all = generated_points([slope](std::uint64_t x, std::uint64_t /*y*/) {
    return point{centred(x, 1'000'000), slope * centred(x, 1'000'000)};
  });
  RC_ASSERT(matches_brute_force(all, seed));
}

RC_GTEST_PROP(grid_hashing, finds_a_tiny_distance_among_huge_coordinates, (std::uint64_t seed)) {
  const int exponent = any_exponent();
  const points all = generated_points([exponent](std::uint64_t x, std::uint64_t y) {
    return point{centred(x, 2) / 2 * double_limits::max(), std::ldexp(centred(y, 1'000'000), exponent)};
  });
  RC_ASSERT(matches_brute_force(all, seed));
}

RC_GTEST_PROP(grid_hashing, finds_the_closest_pair_of_any_finite_doubles, (std::uint64_t seed)) {
  const auto finite = [](std::uint64_t word) {
    return std::isfinite(std::bit_cast<double>(word)) ? std::bit_cast<double>(word) : 0;
  };
  RC_ASSERT(matches_brute_force(generated_points([&](auto x, auto y) { return point{finite(x), finite(y)}; }), seed));
}

TEST(grid_hashing, finds_the_closest_pair_where_distances_overflow_or_are_subnormal) {
  const double most = double_limits::max();
  const double least = double_limits::denorm_min();
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    EXPECT_TRUE(matches_brute_force({{-most, -most}, {most, -most}, {most, most / 2}, {-most, most}}, seed));
    EXPECT_TRUE(matches_brute_force({{0, 0}, {least, least}, {9 * least, 0}, {10 * least, 0}}, seed));
    EXPECT_TRUE(matches_brute_force({{0.0, 1}, {5, 5}, {-0.0, 1}}, seed));
  }
}

// A point takes 9 lookups and about 3 insertions, some 40 probes in all. The work of rebuilding is n times a sum of
// independent terms of at most 1 with mean at most 2, which passes 20 with a chance below 10^-11. Without the shuffle,
// or without the rebuilds, the first input takes over 500 probes a point.
TEST(grid_hashing, takes_linear_expected_time_even_when_each_point_halves_the_distance) {
  points halving;
  for (int exponent = 1000; exponent > -1000; --exponent) halving.push_back({std::ldexp(1.0, exponent), 0});
  points lattice;
  points far_column;
  for (int i = 0; i < 10'000; ++i) {
    lattice.push_back({std::floor(i / 100.0), i % 100 * 1.0});
    far_column.push_back({1e300 * (1 + i % 5000), i < 5000 ? 0 : 1e-300});
  }
  for (const points& all : {halving, lattice, far_column}) {
    probe_tally tally;
    counted_closest_pair(all, 1, tally);
    EXPECT_LE(tally.probes, 200 * all.size());
  }
}

TEST(grid_hashing, refuses_nan_infinity_and_fewer_than_two_points) {
  const auto refuses = [](const points& all, const char* reason) {
    probe_tally tally;
    EXPECT_THAT([&] { counted_closest_pair(all, 1, tally); },
                testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr(reason)));
  };
  refuses({}, "two points");
  refuses({{1, 1}}, "two points");
  refuses({{1, 1}, {1, 1}, {double_limits::quiet_NaN(), 0}}, "point 2");
  refuses({{0, -double_limits::infinity()}, {1, 1}}, "point 0");
}

}  // namespace
}  // namespace kwise
