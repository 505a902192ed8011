#include "reports/gate/compare_benchmarks.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cmath>
#include <functional>
#include <random>

#include "reports/gate/conclusion.hpp"
#include "reports/gate/summary.hpp"
#include "support/testing/refusal.hpp"

namespace kwise {
namespace {

using testing::Contains;
using testing::HasSubstr;

/// Rows that vary by 0.5% from one repetition to the next. `counters` gives more fields for a row's time.
std::string repeated_rows(std::string_view name, double time, int repetitions = 5,
                          const std::function<std::string(double)>& counters = nullptr) {
  std::string rows;
  for (int i = 0; i < repetitions; ++i) {
    const double taken = time * (1 + 0.005 * i);
    rows += fmt::format(R"({{"name": "{}", "iterations": {}, "cpu_time": {}{}}},)", name, std::round(1e6 / time), taken,
                        counters ? ", " + counters(taken) : "");
  }
  return rows;
}

named_benchmarks file_of_rows(std::string rows, std::string_view context = "") {
  rows.pop_back();
  const std::string text = fmt::format(R"({{"context": {{{}}}, "benchmarks": [{}]}})", context, rows);
  return {"file", parse_google_benchmark(text, "file", benchmark_clock::declared)};
}

std::string verdicts_on_rows(const std::string& base, const std::string& head, const gate_rules& rules = {}) {
  std::string text;
  for (const change& each : compare_benchmarks(file_of_rows(base), file_of_rows(head), rules).changes) {
    text += fmt::format("{} {}; ", each.name, to_string(each.verdict));
  }
  return text;
}

TEST(compare_benchmarks, judges_repetitions_and_sets_a_limit_where_they_lack) {
  EXPECT_EQ(verdicts_on_rows(repeated_rows("a", 10) + repeated_rows("b", 10) + repeated_rows("c", 10),
                             repeated_rows("c", 10) + repeated_rows("b", 5) + repeated_rows("a", 20)),
            "a slower; b faster; c unchanged; ");
  const std::string base = repeated_rows("a", 10, 1) + repeated_rows("b", 10, 2) + repeated_rows("c", 10, 1);
  const std::string head = repeated_rows("a", 100, 1) + repeated_rows("b", 19, 2) + repeated_rows("c", 4, 1);
  EXPECT_EQ(verdicts_on_rows(base, head), "a slower; b within-limit; c faster; ");
  EXPECT_EQ(verdicts_on_rows(base, head, {.limit = 1.5}), "a slower; b slower; c faster; ");
  EXPECT_THAT(compare_benchmarks(file_of_rows(base), file_of_rows(head), {}).warnings,
              testing::ElementsAre(HasSubstr("--benchmark_repetitions")));
}

TEST(compare_benchmarks, a_counter_can_be_declared_better_when_lower_or_higher) {
  for (const int repetitions : {1, 5}) {
    const auto with = [&](int allocs) {
      return repeated_rows("a", 10, repetitions, [=](double) { return fmt::format(R"("allocs": {})", allocs); });
    };
    const gate_rules lower{.filter = name_pattern("allocs", ""), .lower_is_better = {name_pattern("^allocs$", "")}};
    gate_rules higher{.filter = lower.filter, .higher_is_better = lower.lower_is_better};
    EXPECT_EQ(verdicts_on_rows(with(10), with(4), lower), "a [allocs] faster; ");
    EXPECT_EQ(verdicts_on_rows(with(0), with(4), lower), "a [allocs] slower; ");
    EXPECT_EQ(verdicts_on_rows(with(10), with(4), higher), "a [allocs] slower; ");
    higher.lower_is_better = lower.lower_is_better;
    EXPECT_THAT(refusal_of([&] { verdicts_on_rows(with(1), with(1), higher); }), HasSubstr("both match"));
  }
}

TEST(compare_benchmarks, says_when_only_wall_time_rose) {
  const auto waiting = [](int wall) {
    return file_of_rows(repeated_rows("a", 10, 5, [=](double) { return fmt::format(R"("real_time": {})", wall); }));
  };
  EXPECT_THAT(conclusion(compare_benchmarks(waiting(10), waiting(40), {}), {}), HasSubstr("--clock real"));
  EXPECT_THAT(conclusion(compare_benchmarks(waiting(10), waiting(11), {}), {}), testing::Not(HasSubstr("--clock")));
}

TEST(compare_benchmarks, judges_aggregates_in_different_units) {
  const auto aggregates = [](double mean, std::string_view unit) {
    std::string rows;
    for (const auto& [name, time] : {std::pair("mean", mean), {"stddev", mean / 25}}) {
      rows += fmt::format(
          R"({{"name": "a_{}", "run_type": "aggregate", "repetitions": 5, "cpu_time": {}, "time_unit": "{}"}},)", name,
          time, unit);
    }
    return rows;
  };
  EXPECT_EQ(verdicts_on_rows(aggregates(1000, "ns"), aggregates(2, "us")), "a slower; ");
  EXPECT_EQ(verdicts_on_rows(repeated_rows("a", 1000), aggregates(0.5, "us")), "a faster; ");
}

TEST(compare_benchmarks, drops_nothing_that_failed_or_vanished) {
  const auto row = [](std::string_view name, std::string_view fields) {
    return fmt::format(R"({{"name": "{}", {}}},)", name, fields);
  };
  const std::string_view fine = R"("cpu_time": 1)";
  const std::string_view error = R"("error_occurred": true, "error_message": "no disk")";
  EXPECT_EQ(
      verdicts_on_rows(row("gone", fine) + row("broke", fine) + row("nan", fine) + row("skips", fine) +
                           row("mended", error) + row("still", error),
                       row("broke", fine) + row("broke", error) + row("nan", R"("cpu_time": NaN)") +
                           row("skips", R"("skipped": true)") + row("mended", fine) + row("still", error) +
                           row("new", fine) + row("stillborn", error)),
      "gone vanished; broke failed; nan failed; skips vanished; mended added; still skipped; new added; stillborn "
      "failed; ");
}

TEST(compare_benchmarks, tells_the_kinds_of_counter_apart) {
  const auto counters = [](int allocations, double iterations) {
    return [=](double time) {
      return fmt::format(R"("allocs": {}, "each": {}, "odd": {}, "rate": {}, "total": {}, "zero": 0, "{}": 1)",
                         allocations, time * 1e-9, time * time, 1e9 / time, iterations,
                         allocations == 3 ? "was" : "yet");
    };
  };
  const std::string base = repeated_rows("a", 10, 5, counters(3, 1e5));
  const std::string head = repeated_rows("a", 20, 5, counters(4, 5e4));
  EXPECT_EQ(
      verdicts_on_rows(base, head),
      "a slower; a [allocs] changed; a [each] slower; a [odd] inconclusive; a [rate] slower; a [total] inconclusive; "
      "a [was] vanished; a [yet] added; a [zero] unchanged; ");
  EXPECT_EQ(verdicts_on_rows(head, base, {.filter = name_pattern("rate", "")}), "a [rate] faster; ");
  EXPECT_EQ(verdicts_on_rows(base, head,
                             {.filter = name_pattern("rate", ""), .thresholds = {parse_threshold_rule("^a$=200%")}}),
            "a [rate] unchanged; ");
}

TEST(compare_benchmarks, says_when_machines_or_builds_differ) {
  const auto warnings = [](std::string_view context) {
    const std::string rows = repeated_rows("a", 10);
    return compare_benchmarks(
               file_of_rows(rows, R"("host_name": "x", "mhz_per_cpu": 2000, "library_build_type": "debug")"),
               file_of_rows(rows, context), {})
        .warnings;
  };
  EXPECT_THAT(warnings(R"("host_name": "x", "mhz_per_cpu": 2010)"), testing::ElementsAre(HasSubstr("weak evidence")));
  EXPECT_THAT(warnings(""), testing::ElementsAre(HasSubstr("at least 10%")));
  EXPECT_THAT(warnings(R"("host_name": "y")"), Contains(HasSubstr("different machines: host_name x, then y")));
  EXPECT_THAT(warnings(R"("mhz_per_cpu": 3000)"), Contains(HasSubstr("at least 40%")));
  EXPECT_THAT(warnings(R"("library_build_type": "release")"), Contains(HasSubstr("different builds")));
}

/// Twenty benchmarks, each run shifted as a whole by up to 6% either way, with 3% jitter and a rare burst of 50%.
named_benchmarks simulated_noisy_run(std::mt19937_64& random, std::size_t repetitions, double first_slowdown) {
  const auto uniform = [&] { return static_cast<double>(random() >> 11) * 0x1p-52 - 1; };
  named_benchmarks run;
  for (int index = 0; index < 20; ++index) {
    const double level = (index == 0 ? first_slowdown : 1) * (1 + 0.06 * uniform());
    repeated_values times{.count = repetitions};
    for (std::size_t i = 0; i < repetitions; ++i) {
      const double burst = uniform() > 0.98 ? 1.5 : 1;
      times.values.push_back(level * burst * (1 + 0.03 * uniform()));
    }
    run.file.benchmarks.push_back({.name = std::to_string(index), .typical_nanoseconds = level, .times = times});
  }
  return run;
}

// The shifts stay within the allowance, so no seed gives a false alarm. Only a burst, in about one pair of runs in ten,
// can hide the slowdown, so a sound rule catches fewer than 70 in 100 with a chance below one in a million.
TEST(compare_benchmarks, is_quiet_on_simulated_drift_and_catches_a_doubling) {
  std::mt19937_64 random(1);
  int alarms = 0;
  int alarms_without_allowance = 0;
  int caught = 0;
  for (int trial = 0; trial < 100; ++trial) {
    const named_benchmarks base = simulated_noisy_run(random, 5, 1);
    const named_benchmarks same = simulated_noisy_run(random, 5, 1);
    alarms += passes(compare_benchmarks(base, same, {}), {}) ? 0 : 1;
    alarms_without_allowance += passes(compare_benchmarks(base, same, {.thresholds = {{}}, .drift = 0}), {}) ? 0 : 1;
    caught += passes(compare_benchmarks(base, simulated_noisy_run(random, 5, 2), {}), {}) ? 0 : 1;
  }
  EXPECT_EQ(alarms, 0);
  EXPECT_GE(alarms_without_allowance, 10);
  EXPECT_GE(caught, 70);
}

}  // namespace
}  // namespace kwise
