#include "bench/gate/benchmark_program.hpp"

#include <gmock/gmock.h>

#include "support/testing/refusal.hpp"

namespace kwise {
namespace {

using testing::HasSubstr;

constexpr const char* awkward_program = KWISE_BINARY_DIR "/tests/awkward_benchmarks";

trial run_alone(const benchmark_program& program, const std::string& name) {
  return program.run({&name, 1}, 0.01).trials.at(0);
}

TEST(benchmark_program, runs_exactly_the_benchmarks_that_are_named_alone_or_together) {
  const benchmark_program program(awkward_program, {});
  const std::vector<std::string> names{"same/manual_time", "odd <a[]>, (b)*+?{1}|^$.\\ \"c\" `d`/manual_time",
                                       "twice/manual_time", "twice/manual_time #2", "aggregates/repeats:3/manual_time"};
  const process_run together = program.run(names, 0.01);
  for (std::size_t i = 0; i < names.size(); ++i) {
    ASSERT_THAT(program.names(), testing::Contains(names[i]));
    EXPECT_DOUBLE_EQ(run_alone(program, names[i]).nanoseconds, static_cast<double>(i + 1) * 1e9) << names[i];
    EXPECT_DOUBLE_EQ(together.trials[i].nanoseconds, static_cast<double>(i + 1) * 1e9) << names[i];
  }
}

TEST(benchmark_program, lists_no_banner_and_no_footer) {
  const benchmark_program program(awkward_program, {});
  EXPECT_EQ(program.names().front(), "same/manual_time");
  EXPECT_EQ(program.names().back(), "hang/iterations:1");
}

TEST(benchmark_program, reports_neither_a_slow_first_call_nor_a_counter_with_a_fields_name) {
  EXPECT_DOUBLE_EQ(run_alone(benchmark_program(awkward_program, {}), "lazy/manual_time").nanoseconds, 0.5e9);
}

TEST(benchmark_program, passes_on_the_programs_own_arguments_and_ignores_none) {
  EXPECT_DOUBLE_EQ(run_alone(benchmark_program(awkward_program, {.arguments = {"6"}}), "same/manual_time").nanoseconds,
                   6e9);
  EXPECT_THAT(benchmark_program(awkward_program, {.arguments = {"--benchmark_filter=er/"}}).names(),
              testing::ElementsAre("slower/manual_time", "faster/manual_time"));
  EXPECT_THAT(refusal_of([] { benchmark_program(awkward_program, {.arguments = {"--benchmark_min_time=1"}}); }),
              HasSubstr("give --min-time"));
}

TEST(benchmark_program, tells_errors_and_crashes_apart) {
  const benchmark_program program(awkward_program, {});
  const trial error = run_alone(program, "error/iterations:1");
  EXPECT_EQ(error.status, trial_status::refused);
  EXPECT_EQ(error.message, "no input");
  const trial crash = run_alone(program, "crash/iterations:1");
  EXPECT_EQ(crash.status, trial_status::broken);
  EXPECT_THAT(crash.message, testing::AllOf(HasSubstr("signal 6"), testing::EndsWith(": out of cheese")));
}

TEST(benchmark_program, sees_work_that_is_left_to_a_thread) {
  if (!std::filesystem::exists("/proc/self/schedstat")) GTEST_SKIP() << "this kernel does not time each thread";
  EXPECT_TRUE(benchmark_program(awkward_program, {})
                  .run(std::array<std::string, 1>{"threads/iterations:1"}, 0.01)
                  .used_threads);
}

TEST(benchmark_program, stops_a_hang) {
  EXPECT_EQ(run_alone(benchmark_program(awkward_program, {.patience_seconds = 2}), "hang/iterations:1").status,
            trial_status::stopped);
}

TEST(benchmark_program, asks_for_a_budget_when_main_is_slow) {
  const scratch_folder folder;
  const std::string slow = folder.file("slow", "#!/bin/sh\nexec sleep 60\n");
  std::filesystem::permissions(slow, std::filesystem::perms::owner_all);
  EXPECT_THAT(refusal_of([&] { benchmark_program(slow, {.patience_seconds = 0.1}); }),
              testing::AllOf(HasSubstr("--budget"), testing::Not(HasSubstr("--program-arg"))));
}

TEST(benchmark_program, refuses_other_programs) {
  const auto refusal_for = [](const char* path) {
    return refusal_of([&] {
      const benchmark_program program(path, {});
      static_cast<void>(run_alone(program, program.names().front()));
    });
  };
  EXPECT_THAT(refusal_for("/bin/true"), HasSubstr("printed no names"));
  EXPECT_THAT(refusal_for("/bin/false"), HasSubstr("exited with status 1"));
  EXPECT_THAT(refusal_for("/bin/echo"),
              testing::AnyOf(HasSubstr("ignored --benchmark_out"), HasSubstr("printed no names")));
  EXPECT_THAT(refusal_for("/no/such/program"), HasSubstr("No such file"));
}

}  // namespace
}  // namespace kwise
