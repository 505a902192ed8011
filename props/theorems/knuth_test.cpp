// N1 to N7: the real flat_map under all m^n choices of home slots, against the formulas in exact rationals.
#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <algorithm>
#include <cmath>
#include <kwise/families/random_function.hpp>
#include <kwise/formulas/knuth.hpp>
#include <kwise/formulas/runs.hpp>

#include "props/testing/every_outcome.hpp"
#include "props/testing/exact.hpp"
#include "props/testing/picks.hpp"
#include "props/testing/probed_table.hpp"

namespace kwise {
namespace {

/// Calls `visit` with the table of each way to give n keys a home below m.
template <class Visit>
void for_every_placement(std::uint64_t slots, std::uint64_t m, std::uint64_t n, Visit visit) {
  key_placement placement{slots, std::vector<std::uint64_t>(n)};
  for_every_outcome([&](outcome_odometer& source) {
    for (std::uint64_t& home : placement.homes) home = source.below(m);
    visit(probe_flat_map(placement));
  });
}

/// Totals over all placements of n keys in m slots.
struct placement_census {
  std::uint64_t m;
  std::uint64_t n;
  std::uint64_t placements = 0;
  std::uint64_t hit_probes = 0;
  std::uint64_t build_probes = 0;
  std::uint64_t miss_probes = 0;  // from slot 0
  std::vector<std::uint64_t> empty = std::vector<std::uint64_t>(m);
  std::vector<std::uint64_t> runs_after_slot_0 = std::vector<std::uint64_t>(m);  // by length
  std::vector<std::uint64_t> misses = std::vector<std::uint64_t>(m);             // by the full slots met

  void add(const probed_table& table) {
    ++placements;
    hit_probes += table.hit_probes;
    build_probes += table.build_probes;
    miss_probes += table.miss_probes[0];
    ++misses.at(table.miss_probes[0] - 1);
    for (std::uint64_t slot = 0; slot < m; ++slot) empty[slot] += table.full[slot] ? 0 : 1;
    std::uint64_t length = 0;
    while (table.full[(length + 1) % m]) ++length;
    if (!table.full[0]) ++runs_after_slot_0[length];
  }

  [[nodiscard]] exact_ratio mean(std::uint64_t total) const { return exact_share(total, placements); }
};

void for_each_census(void (*check)(const placement_census&)) {
  for (const auto& [m, most_keys] : {std::pair{2U, 1U}, {4U, 3U}, {8U, 5U}, {16U, 3U}}) {
    for (std::uint64_t n = 1; n <= most_keys; ++n) {
      SCOPED_TRACE(testing::Message() << "m = " << m << ", n = " << n);
      placement_census census{m, n};
      for_every_placement(m, m, n, [&](const probed_table& table) { census.add(table); });
      check(census);
    }
  }
}

TEST(knuth, every_slot_is_empty_with_probability_one_less_the_load) {
  for_each_census([](const placement_census& census) {
    for (const std::uint64_t count : census.empty) {
      EXPECT_EQ(census.mean(count), empty_slot_probability<exact_ratio>(census.m, census.n));
    }
  });
}

TEST(knuth, run_lengths_follow_the_law) {
  for_each_census([](const placement_census& census) {
    for (std::uint64_t k = 0; k < census.m; ++k) {
      EXPECT_EQ(census.mean(census.runs_after_slot_0[k]), run_length_probability<exact_ratio>(census.m, census.n, k));
    }
  });
}

TEST(knuth, a_miss_meets_k_full_slots_as_the_tail_of_the_law_says) {
  for_each_census([](const placement_census& census) {
    for (std::uint64_t k = 0; k < census.m; ++k) {
      EXPECT_EQ(census.mean(census.misses[k]), miss_length_probability<exact_ratio>(census.m, census.n, k));
    }
  });
}

TEST(knuth, a_miss_costs_half_of_one_plus_q1) {
  for_each_census([](const placement_census& census) {
    EXPECT_EQ(census.mean(census.miss_probes), linear_probing_miss_probes<exact_ratio>(census.m, census.n));
  });
}

TEST(knuth, a_hit_costs_half_of_one_plus_q0) {
  for_each_census([](const placement_census& census) {
    EXPECT_EQ(census.mean(census.hit_probes) / census.n, linear_probing_hit_probes<exact_ratio>(census.m, census.n));
    EXPECT_EQ(census.mean(census.build_probes), linear_probing_build_probes<exact_ratio>(census.m, census.n));
  });
}

RC_GTEST_PROP(knuth, the_law_adds_up_to_the_empty_share_and_to_the_miss_cost, ()) {
  const std::uint64_t m = pick_number(1, 30);
  const std::uint64_t n = pick_number(0, m - 1);
  exact_ratio tail = 0;
  exact_ratio probes = 0;
  for (std::uint64_t k = n + 1; k-- > 0;) {
    tail += run_length_probability<exact_ratio>(m, n, k);
    probes += (k + 1) * tail;
  }
  RC_ASSERT(tail == empty_slot_probability<exact_ratio>(m, n));
  RC_ASSERT(probes == linear_probing_miss_probes<exact_ratio>(m, n));
}

RC_GTEST_PROP(knuth, the_limits_bound_the_costs_and_are_approached, ()) {
  const std::uint64_t m = pick_number(2, 60);
  const std::uint64_t n = pick_number(1, m - 1);
  RC_ASSERT(linear_probing_hit_probes<exact_ratio>(m, n) <= linear_probing_hit_limit(exact_share(n, m)));
  RC_ASSERT(linear_probing_miss_probes<exact_ratio>(m, n) <= linear_probing_miss_limit(exact_share(n, m)));
  const double load = static_cast<double>(n) / static_cast<double>(m);
  RC_ASSERT(linear_probing_hit_probes(m << 24, n << 24) > 0.9999 * linear_probing_hit_limit(load));
  RC_ASSERT(linear_probing_miss_probes(m << 24, n << 24) > 0.9999 * linear_probing_miss_limit(load));
}

TEST(knuth, the_costs_have_their_reference_values) {
  EXPECT_EQ(linear_probing_hit_probes<exact_ratio>(7, 4), exact_share(881, 686));
  EXPECT_EQ(linear_probing_miss_probes<exact_ratio>(7, 4), exact_share(5051, 2401));
  struct reference {
    std::uint64_t n;
    double hit;
    double miss;
  };
  for (const auto& [n, hit, miss] :
       {reference{512, 1.496131299, 2.488453030}, {896, 4.285231779, 28.366118583}, {1023, 19.906929129, 512.5}}) {
    EXPECT_NEAR(linear_probing_hit_probes(1024, n), hit, 1e-9);
    EXPECT_NEAR(linear_probing_miss_probes(1024, n), miss, 1e-9);
  }
}

/// How many standard errors the mean of `sample` is from `expected`.
double standard_errors_off(const std::vector<double>& sample, double expected) {
  const auto size = static_cast<double>(sample.size());
  double sum = 0;
  double squares = 0;
  for (const double value : sample) {
    sum += value - expected;
    squares += (value - expected) * (value - expected);
  }
  return std::abs(sum / size) / std::sqrt((squares - sum * sum / size) / (size - 1) / size);
}

TEST(knuth, measured_probes_match_at_1024_slots) {
  // Four comparisons at five standard errors: a false-alarm rate near 1e-5, as far as means of 1000 draws are normal.
  constexpr std::uint64_t m = 1024;
  word_stream words(1);
  for (const std::uint64_t n : {m / 2, m * 3 / 4}) {
    std::vector<double> hits;
    std::vector<double> misses;
    while (hits.size() < 1000) {
      const auto function = random_function::draw(words);
      key_placement placement{m};
      for (std::uint64_t key = 0; key < n; ++key) placement.homes.push_back(function(key) >> 54);
      const probed_table table = probe_flat_map(placement);
      hits.push_back(static_cast<double>(table.hit_probes) / static_cast<double>(n));
      misses.push_back(static_cast<double>(table.total_miss_probes()) / m);
    }
    EXPECT_LT(standard_errors_off(hits, linear_probing_hit_probes(m, n)), 5);
    EXPECT_LT(standard_errors_off(misses, linear_probing_miss_probes(m, n)), 5);
    // The same sample tells a table that is 2% fuller.
    EXPECT_GT(standard_errors_off(hits, linear_probing_hit_probes(m, n + m / 50)), 5);
    EXPECT_GT(standard_errors_off(misses, linear_probing_miss_probes(m, n + m / 50)), 5);
  }
}

RC_GTEST_PROP(knuth, abels_terms_add_up_to_a_power, ()) {
  const auto pick_ratio = [] {
    const exact_ratio numerator = exact_ratio(pick_number(0, 40)) - 20;
    return numerator / pick_number(1, 6);
  };
  const std::uint64_t n = pick_number(0, 12);
  const exact_ratio x = pick_ratio();
  const exact_ratio y = pick_ratio();
  const exact_ratio z = pick_ratio();
  exact_ratio sum = 0;
  exact_ratio power = 1;
  for (std::uint64_t k = 0; k <= n; ++k) sum += abel_term(n, k, x, y, z);
  for (std::uint64_t k = 0; k < n; ++k) power *= x + y;
  RC_ASSERT(sum == power);
}

TEST(knuth, parking_succeeds_as_often_as_the_formula_says) {
  // The street is the first m slots of a larger table, and a car that passes them has failed.
  for (std::uint64_t m = 1; m <= 6; ++m) {
    for (std::uint64_t n = 0; n <= std::min<std::uint64_t>(m + 1, 5); ++n) {
      std::uint64_t choices = 0;
      std::uint64_t parked = 0;
      for_every_placement(16, m, n, [&](const probed_table& table) {
        ++choices;
        parked += table.full[m] ? 0 : 1;
      });
      EXPECT_EQ(exact_share(parked, choices), parking_probability<exact_ratio>(m, n))
          << m << " places, " << n << " cars";
    }
  }
}

}  // namespace
}  // namespace kwise
