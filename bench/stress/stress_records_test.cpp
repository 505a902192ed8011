#include "bench/stress/stress_records.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "bench/stress/key_search.hpp"

namespace kwise::detail {
namespace {

stress_verdict verdict_with(std::size_t above, std::size_t count, bool are_lower_bounds = false) {
  std::vector<double> ratios(count, 1);
  std::fill_n(ratios.begin(), above, 100);
  return judge_ratios(ratios, 2, are_lower_bounds).verdict;
}

// A verdict rests only on how many ratios reach the limit. If their median is below it, each does so at most half the
// time, so a fair coin is the worst case and the chance of a false alarm is a binomial sum.
TEST(judge_ratios, keeps_its_false_alarm_rate_on_the_worst_distribution) {
  for (const std::size_t count : {16U, 23U, 31U, 63U, 100U, 250U}) {
    double chance = 0;
    double of_exactly = std::ldexp(1, -static_cast<int>(count));
    for (std::size_t above = 0; above <= count; ++above) {
      if (verdict_with(above, count) == stress_verdict::confirmed) chance += of_exactly;
      of_exactly *= static_cast<double>(count - above) / static_cast<double>(above + 1);
    }
    EXPECT_LE(chance * most_finalists, stress_false_alarm_rate) << count;
    EXPECT_EQ(chance > 0, count > 16) << count;
  }
}

TEST(judge_ratios, has_three_verdicts) {
  EXPECT_EQ(verdict_with(90, 100), stress_verdict::confirmed);
  EXPECT_EQ(verdict_with(60, 100), stress_verdict::unresolved);
  EXPECT_EQ(verdict_with(10, 100), stress_verdict::below);
}

TEST(judge_ratios, never_clears_keys_whose_table_was_stopped_early) {
  EXPECT_EQ(verdict_with(0, 31, true), stress_verdict::unresolved);
  EXPECT_EQ(verdict_with(31, 31, true), stress_verdict::confirmed);
}

TEST(time_result, is_a_lower_bound_if_its_median_or_its_interval_rests_on_a_stopped_round) {
  const auto caveat_of = [](const std::vector<hit_times>& rounds) {
    return time_result({{"keys", "dense"}}, "time", rounds, &hit_times::on_keys).caveat;
  };
  EXPECT_EQ(caveat_of({{5, 1}, {6, 1, true}, {7, 1}}), result_caveat::work_limit);
  EXPECT_EQ(caveat_of({{5, 1}, {6, 1}, {7, 1, true}}), result_caveat::none);
  // Six rounds give an interval, which reaches up to the last.
  EXPECT_EQ(caveat_of({{2, 1}, {3, 1}, {4, 1}, {5, 1}, {6, 1}, {7, 1, true}}), result_caveat::work_limit);
}

}  // namespace
}  // namespace kwise::detail
