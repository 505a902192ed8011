#include "reports/sections/evidence.hpp"

#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "reports/sections/family_pick.hpp"
#include "reports/sections/timing_terms.hpp"
#include "support/statistics.hpp"

namespace kwise {
namespace {

result estimate_within(double value, double low, double high) {
  return {.value = value, .bounds = interval{low, high}};
}

TEST(evidence, has_three_outcomes_and_unresolved_never_reads_as_the_same) {
  EXPECT_EQ(ratio_in_words(estimate_within(1.02, 0.97, 1.04)), "within 5% of Abseil's time");
  EXPECT_EQ(ratio_in_words(estimate_within(1.02, 1.01, 1.04)), "within 5% of Abseil's time");
  EXPECT_EQ(ratio_in_words(estimate_within(1.29, 1.01, 1.4)), "1.29× Abseil's time");
  EXPECT_EQ(ratio_in_words(estimate_within(1.3, 0.91, 1.64)), "an unresolved 1.30× [0.910, 1.64] of Abseil's time");
  EXPECT_EQ(evidence::of_ratio(estimate_within(1, 0.27, 2.45)).cell().text, "unresolved: 1.00× [0.270, 2.45]");
  EXPECT_EQ(evidence::of_ratio({.value = 9}).cell().text, "unresolved: 9.00× [no interval]");
  EXPECT_EQ(ratio_in_words({.value = 900, .caveat = result_caveat::work_limit}), "at least 900× Abseil's time");
  std::vector<section> sections(2, {.finding = ratio_in_words({.value = 9})});
  add_remedy(sections);
  EXPECT_THAT(sections[0].remarks, testing::ElementsAre(remedy_for_unresolved));
  EXPECT_THAT(sections[1].method, testing::HasSubstr(remedy_for_unresolved));
}

TEST(evidence, a_mean_of_ratios_is_no_surer_than_its_parts) {
  const std::vector<result> ratios{estimate_within(1, 1, 1), {.value = 1}};
  EXPECT_EQ(evidence::of_ratio(mean_of_ratios(selection(ratios)).value()).found(), evidence::outcome::unresolved);
}

// At a true miss rate of 5%, more than 80 of 1,000 trials miss with probability below 10^-4.
TEST(evidence, a_mean_over_sizes_holds_the_true_ratio_and_is_narrower_than_its_parts) {
  std::mt19937_64 words(1);
  const auto delay = [&] { return 1 - 0.2 * std::log(static_cast<double>((words() >> 11) + 1) * 0x1p-53); };
  int misses = 0;
  for (int trial = 0; trial < 1000; ++trial) {
    std::vector<result> ratios;
    double widths = 0;
    for (int size = 0; size < 16; ++size) {
      std::vector<double> rounds(9);
      std::ranges::generate(rounds, [&] { return 1.5 * delay() / delay(); });
      const estimate median = median_of(rounds);
      // Hits and misses with the very same error count as one.
      ratios.insert(ratios.end(), 2, {.labels = {{"size", size}}, .value = median.value, .bounds = median.bounds});
      widths += std::log(ratios.back().range().high / ratios.back().range().low);
    }
    const interval mean = mean_of_ratios(selection(ratios)).value().range();
    misses += mean.contains(1.5) ? 0 : 1;
    ASSERT_LT(std::log(mean.high / mean.low), widths / 16 / 2);
  }
  EXPECT_LE(misses, 80);
}

TEST(evidence, one_of_many_comparisons_needs_more_than_one_alone) {
  const result ratio = estimate_within(1.2, 1.1, 1.3);
  EXPECT_TRUE(evidence::of_ratio(ratio).is_above());
  EXPECT_EQ(evidence::of_ratio(ratio, 200).found(), evidence::outcome::unresolved);
}

/// Mostly a few per cent above 1, where the outcomes meet.
double any_factor() { return std::exp(std::pow(*rc::gen::resize(100, rc::gen::inRange(1, 1300)) / 1000.0, 3)); }

result any_estimate() {
  const double value = any_factor() / any_factor();
  result estimate = estimate_within(value, value / any_factor() - 1e-6, value * any_factor() + 1e-6);
  estimate.expected = 1;
  if (*rc::gen::resize(100, rc::gen::inRange(0, 8)) == 0) estimate.caveat = result_caveat::lower_estimate;
  return estimate;
}

result with_wider_interval(result estimate) {
  const interval bounds = estimate.range();
  estimate.bounds = interval{bounds.low - (any_factor() - 1), bounds.high * any_factor()};
  if (*rc::gen::resize(100, rc::gen::inRange(0, 10)) == 0) estimate.bounds.reset();
  return estimate;
}

/// Whatever `loose` says, `tight` says too.
void require_no_stronger(const evidence& loose, const evidence& tight) {
  using enum evidence::outcome;
  for (const double factor : {0.5, 0.95, 1.0, 1.05, 1.25, 2.0}) {
    RC_ASSERT(!loose.is_above(factor) || tight.is_above(factor));
    RC_ASSERT(!loose.is_below(factor) || tight.is_below(factor));
  }
  RC_ASSERT(loose.found() == unresolved || loose.found() == tight.found() || tight.found() == same);
  RC_ASSERT(loose.cell().heat <= tight.cell().heat + 1e-12);
  for (const std::string& text : {loose.words("it"), loose.cell().text}) {
    RC_ASSERT(!text.starts_with("within") || tight.is_same());
    RC_ASSERT(tight.found() != unresolved || text.find("unresolved") != std::string::npos);
  }
}

RC_GTEST_PROP(evidence, a_wider_interval_or_more_comparisons_never_make_a_statement_stronger, ()) {
  for (int trial = 0; trial < 20; ++trial) {
    const result a = any_estimate();
    const result b = any_estimate();
    const auto few = *rc::gen::element<std::size_t>(1, 1, 2, 40);
    const std::size_t more = few * *rc::gen::element<std::size_t>(1, 1, 3);
    require_no_stronger(evidence::of_ratio(with_wider_interval(a), more), evidence::of_ratio(a, few));
    require_no_stronger(evidence::against_theory(with_wider_interval(a), more), evidence::against_theory(a, few));
    require_no_stronger(evidence::between(with_wider_interval(a), b, more), evidence::between(a, b, few));
    require_no_stronger(evidence::between(a, with_wider_interval(b), more), evidence::between(a, b, few));
    const auto mean_with = [&](result other) {
      other.labels["size"] = few;
      const std::vector<result> both{a, other};
      return evidence::of_ratio(mean_of_ratios(selection(both)).value());
    };
    require_no_stronger(mean_with(with_wider_interval(b)), mean_with(b));
  }
}

RC_GTEST_PROP(family_pick, a_wider_interval_never_buys_a_weaker_guarantee, ()) {
  std::vector<result> times(4);
  std::ranges::generate(times, any_estimate);
  std::vector<timed_choice> choices;
  for (std::size_t i = 0; i < times.size(); ++i) choices.push_back({"", static_cast<double>(i + 2), &times[i]});
  const double before = family_pick(choices).chosen->independence;
  for (result& time : times) time = with_wider_interval(time);
  RC_ASSERT(family_pick(choices).chosen->independence >= before);
}

}  // namespace
}  // namespace kwise
