#include "bench/gate/benchmark_program.hpp"

#include <gmock/gmock.h>

#include "support/testing/refusal.hpp"

namespace kwise {
namespace {

using testing::HasSubstr;

constexpr const char* awkward_program = KWISE_BINARY_DIR "/tests/awkward_benchmarks";

TEST(benchmark_program, runs_exactly_the_benchmark_that_is_named) {
  const benchmark_program program(awkward_program, {});
  for (const auto& [name, seconds] :
       std::map<std::string, double>{{"same/manual_time", 1},
                                     {"odd <a[]>, (b)*+?{1}|^$.\\ \"c\" `d`/manual_time", 2},
                                     {"twice/manual_time", 3},
                                     {"twice/manual_time #2", 4},
                                     {"aggregates/repeats:3/manual_time", 5}}) {
    ASSERT_THAT(program.names(), testing::Contains(name));
    const trial ran = program.run(name, 0.01);
    EXPECT_EQ(ran.status, trial_status::timed) << name << ran.message;
    EXPECT_DOUBLE_EQ(ran.nanoseconds, seconds * 1e9) << name;
  }
}

TEST(benchmark_program, passes_on_the_programs_own_arguments) {
  EXPECT_DOUBLE_EQ(benchmark_program(awkward_program, {.arguments = {"6"}}).run("same/manual_time", 0.01).nanoseconds,
                   6e9);
}

TEST(benchmark_program, tells_errors_crashes_and_stray_lines_apart) {
  const benchmark_program program(awkward_program, {});
  const trial error = program.run("error/iterations:1", 0.01);
  EXPECT_EQ(error.status, trial_status::broken);
  EXPECT_EQ(error.message, "no input");
  const trial crash = program.run("crash/iterations:1", 0.01);
  EXPECT_EQ(crash.status, trial_status::broken);
  EXPECT_THAT(crash.message, testing::AllOf(HasSubstr("signal 6"), testing::EndsWith(": out of cheese")));
  ASSERT_THAT(program.names().front(), HasSubstr("starting as"));
  EXPECT_EQ(program.run(program.names().front(), 0.01).status, trial_status::absent);
}

TEST(benchmark_program, stops_a_hang) {
  EXPECT_EQ(benchmark_program(awkward_program, {.patience_seconds = 2}).run("hang/iterations:1", 0.01).status,
            trial_status::stopped);
}

TEST(benchmark_program, refuses_other_programs) {
  const auto refusal_for = [](const char* path) {
    return refusal_of([&] {
      const benchmark_program program(path, {});
      static_cast<void>(program.run(program.names().front(), 0.01));
    });
  };
  EXPECT_THAT(refusal_for("/bin/true"), HasSubstr("printed no names"));
  EXPECT_THAT(refusal_for("/bin/false"), HasSubstr("exited with status 1"));
  EXPECT_THAT(refusal_for("/bin/echo"), HasSubstr("ignored --benchmark_out"));
  EXPECT_THAT(refusal_for("/no/such/program"), HasSubstr("No such file"));
}

}  // namespace
}  // namespace kwise
