#include "bench/gate/paired_benchmark.hpp"

#include <gtest/gtest.h>

namespace kwise {
namespace {

change_verdict verdict_on(const trial& base, const trial& head) {
  paired_benchmark benchmark("name", 0.05, 0.01);
  benchmark.add(base, head);
  EXPECT_TRUE(benchmark.is_settled());
  return benchmark.conclusion(1).verdict;
}

TEST(paired_benchmark, a_missing_time_is_held_against_the_head_only) {
  using change_verdict::added, change_verdict::failed, change_verdict::inconclusive, change_verdict::vanished;
  const trial quick{trial_status::timed, 1, 0.02};
  const trial slow{trial_status::timed, 1, 9};
  const trial broken{trial_status::broken};
  const trial stopped{trial_status::stopped, 0, 10};
  const trial skipped{trial_status::skipped};
  const trial absent{trial_status::absent};

  EXPECT_EQ(verdict_on(quick, broken), failed);
  EXPECT_EQ(verdict_on(broken, broken), failed);
  EXPECT_EQ(verdict_on(absent, broken), failed);
  EXPECT_EQ(verdict_on(broken, quick), inconclusive);

  EXPECT_EQ(verdict_on(quick, stopped), failed);
  EXPECT_EQ(verdict_on(slow, stopped), inconclusive);
  EXPECT_EQ(verdict_on(stopped, quick), inconclusive);

  EXPECT_EQ(verdict_on(quick, absent), vanished);
  EXPECT_EQ(verdict_on(quick, skipped), vanished);
  EXPECT_EQ(verdict_on(skipped, skipped), change_verdict::skipped);
  const trial no_gpu{.status = trial_status::refused, .message = "no GPU"};
  EXPECT_EQ(verdict_on(no_gpu, no_gpu), change_verdict::skipped);
  EXPECT_EQ(verdict_on(no_gpu, {.status = trial_status::refused, .message = "wrong sum"}), failed);
  EXPECT_EQ(verdict_on(quick, no_gpu), failed);
  EXPECT_EQ(verdict_on(skipped, quick), added);
  EXPECT_EQ(verdict_on(absent, quick), added);
  EXPECT_EQ(verdict_on(quick, {trial_status::untimed}), inconclusive);
}

TEST(paired_benchmark, a_crash_counts_however_many_pairs_went_well) {
  paired_benchmark benchmark("name", 0.05, 0.01);
  for (int pair = 0; pair < 5; ++pair) benchmark.add({trial_status::timed, 10}, {trial_status::timed, 12});
  benchmark.add({trial_status::timed, 10}, {.status = trial_status::broken, .message = "crashed"});
  const change found = benchmark.conclusion(1);
  EXPECT_EQ(found.verdict, change_verdict::failed);
  EXPECT_EQ(found.remark, "crashed");
  EXPECT_EQ(found.base, 10);
  EXPECT_EQ(found.head, 12);
}

TEST(paired_benchmark, notices_wall_time_that_rises_alone) {
  const auto rose = [](double cpu, double wall) {
    paired_benchmark benchmark("name", 0.05, 0.01);
    while (!benchmark.is_settled())
      benchmark.add({trial_status::timed, 1, 0, "", 1}, {trial_status::timed, cpu, 0, "", wall});
    return benchmark.found().wall_time_rose;
  };
  EXPECT_TRUE(rose(1, 2));
  EXPECT_FALSE(rose(1, 1.07));
  EXPECT_FALSE(rose(2, 2));
}

}  // namespace
}  // namespace kwise
