#include "bench/machine/paired_times.hpp"

#include <gtest/gtest.h>

namespace kwise {
namespace {

std::vector<result> recorded_times(const round_times& times, const round_times& yardstick) {
  results_file file;
  recorder sink(file);
  record_times(sink, {}, times, yardstick);
  return file.results;
}

TEST(paired_times, a_slow_spell_that_hits_both_cancels_in_the_ratio) {
  const auto results = recorded_times({{4, 4, 4, 40, 40, 40}}, {{2, 2, 2, 20, 20, 20}});
  ASSERT_EQ(results.size(), 2U);
  EXPECT_EQ(results[0].value, 22);
  EXPECT_EQ(results[0].bounds, (interval{4, 40, 1 - 2.0 / 64}));
  EXPECT_EQ(results[1].metric, "time_ratio");
  EXPECT_EQ(results[1].bounds, (interval{2, 2, 1 - 2.0 / 64}));
}

TEST(paired_times, a_stopped_contender_is_marked_and_a_stopped_yardstick_gives_no_ratio) {
  const round_times finished{{2, 2, 2, 2, 2, 2}};
  const round_times stopped{{900}, true};
  for (const result& each : recorded_times(stopped, finished)) {
    EXPECT_EQ(each.caveat, result_caveat::work_limit);
    EXPECT_FALSE(each.bounds);
  }
  EXPECT_EQ(recorded_times(finished, stopped).size(), 1U);
}

}  // namespace
}  // namespace kwise
