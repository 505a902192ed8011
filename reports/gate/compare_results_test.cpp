#include "reports/gate/compare_results.hpp"

#include <gmock/gmock.h>

#include "reports/gate/summary.hpp"
#include "reports/gate/testing/saved_runs.hpp"
#include "support/testing/refusal.hpp"

namespace kwise {
namespace {

using testing::Contains;
using testing::HasSubstr;

std::string tally_of_results(std::vector<result> base, std::vector<result> head, const gate_rules& rules = {}) {
  return tally(compare_results(run_of("old", std::move(base)), run_of("new", std::move(head)), rules));
}

TEST(compare_results, counts_of_one_seed_must_be_equal_to_the_last_bit) {
  const result count{.labels = {{"experiment", "knuth"}, {"load", 0.5}}, .metric = "hit_probes", .value = 1.5};
  EXPECT_EQ(result_name(count), "knuth/hit_probes load=0.5");
  result other = count;
  EXPECT_EQ(tally_of_results({count}, {other}), "1 unchanged");
  other.value = std::nextafter(1.5, 0);
  EXPECT_EQ(tally_of_results({count}, {other}), "1 changed");
  EXPECT_EQ(tally_of_results({count, count, {.metric = "a"}}, {count, other, {.metric = "b"}}),
            "1 vanished, 1 changed, 1 added, 1 unchanged");
  EXPECT_EQ(tally_of_results({{.metric = "refuted"}}, {{.metric = "refuted", .value = 1}}), "1 changed");
}

TEST(compare_results, counts_of_different_seeds_are_estimates) {
  const auto mean = [](const char* metric, double value, double margin) {
    return result{.metric = metric, .value = value, .bounds = interval{value - margin, value + margin}};
  };
  named_results head =
      run_of("new", {mean("a", 1.502, 0.005), mean("b", 3, 0.01), mean("c", 1.9, 0.3), {.metric = "max", .value = 90}});
  head.file.context.seed = 2;
  const gate_outcome outcome = compare_results(
      run_of("old", {mean("a", 1.5, 0.005), mean("b", 1.5, 0.01), mean("c", 1.5, 0.3), {.metric = "max", .value = 9}}),
      head, {});
  EXPECT_EQ(tally(outcome), "1 changed, 2 inconclusive, 1 unchanged");
  EXPECT_THAT(outcome.changes[3].remark, HasSubstr("--seed"));
  EXPECT_THAT(outcome.warnings, testing::ElementsAre(HasSubstr("seed 1, then 2")));
}

TEST(compare_results, a_timing_must_clear_the_threshold_and_the_drift) {
  const auto verdict = [](double head, const gate_rules& rules = {}) {
    return tally_of_results({timing_of({}, 100)}, {timing_of({}, head)}, rules);
  };
  EXPECT_EQ(verdict(200), "1 slower");
  EXPECT_EQ(verdict(50), "1 faster");
  EXPECT_EQ(verdict(102), "1 unchanged");
  EXPECT_EQ(verdict(112), "1 inconclusive");
  EXPECT_EQ(verdict(112, {.drift = 0}), "1 slower");
  EXPECT_EQ(verdict(200, {.thresholds = {{.threshold = 1.5}}}), "1 unchanged");
  EXPECT_EQ(tally_of_results({timing_of({}, 100, 0.3)}, {timing_of({}, 200, 0.3)}), "1 inconclusive");
}

TEST(compare_results, a_time_that_moved_with_its_peer_needs_to_move_further) {
  const auto verdicts = [](double time, double ratio) {
    return tally_of_results({timing_of({}, 100), timing_of({}, 1, 0.005, "time_ratio")},
                            {timing_of({}, time), timing_of({}, ratio, 0.005, "time_ratio")});
  };
  EXPECT_EQ(verdicts(130, 1.3), "2 slower");
  EXPECT_EQ(verdicts(130, 1), "1 inconclusive, 1 unchanged");
  EXPECT_EQ(verdicts(200, 1), "1 slower, 1 unchanged");
}

TEST(compare_results, a_burst_that_slowed_the_peer_too_is_no_slowdown) {
  const auto run = [](double usual, double in_burst) {
    std::vector<result> results;
    for (const int size : {1, 2, 3}) {
      for (const auto& [table, ratio] : {std::pair("absl", 1.0), {"flat", 2.0}}) {
        const label_set labels{{"size", size}, {"table", table}};
        results.push_back(timing_of(labels, ratio * (size == 2 ? in_burst : usual)));
        results.push_back(timing_of(labels, ratio, 0, "time_ratio"));
      }
    }
    return results;
  };
  EXPECT_EQ(tally_of_results(run(10, 10), run(10, 30)), "2 inconclusive, 10 unchanged");
  std::vector<result> with_one_spared = run(10, 30);
  std::vector<result> base = run(10, 10);
  for (const auto& [side, ratio] : {std::pair(&base, 6), {&with_one_spared, 2}}) {
    side->insert(side->end(), {timing_of({}, 60), timing_of({}, ratio, 0, "time_ratio")});
  }
  EXPECT_EQ(tally_of_results(base, with_one_spared), "3 inconclusive, 11 unchanged");
  EXPECT_EQ(tally_of_results(run(10, 10), run(20, 20)), "6 slower, 6 unchanged");
}

TEST(compare_results, a_stopped_timing_is_only_a_lower_bound) {
  const auto stopped = [](double value) {
    return result{.metric = "time",
                  .unit = "ns",
                  .value = value,
                  .kind = result_kind::timing,
                  .caveat = result_caveat::work_limit};
  };
  EXPECT_EQ(tally_of_results({timing_of({}, 100)}, {stopped(900)}), "1 slower");
  EXPECT_EQ(tally_of_results({timing_of({}, 100)}, {stopped(10)}), "1 inconclusive");
  EXPECT_EQ(tally_of_results({stopped(900)}, {timing_of({}, 100)}), "1 faster");
  EXPECT_EQ(tally_of_results({stopped(100)}, {stopped(900)}), "1 inconclusive");
}

TEST(compare_results, a_gap_that_the_machine_caused_is_inconclusive) {
  const auto timed = [](const char* experiment, int size, const char* operation = "insert") {
    return timing_of({{"experiment", experiment}, {"slots", size}, {"operation", operation}}, 10);
  };
  const auto without = [&](const result& lost, const result& kept) {
    return tally_of_results({timing_of({}, 1), lost, kept}, {timing_of({}, 1), kept});
  };
  EXPECT_EQ(without(timed("priced", 1), timed("priced", 2)), "1 inconclusive, 2 unchanged");
  EXPECT_EQ(without(timed("priced", 1), timed("priced", 1, "hit")), "1 vanished, 2 unchanged");
  EXPECT_EQ(without(timed("priced", 1), timed("bench", 2)), "1 vanished, 2 unchanged");
  EXPECT_EQ(without(timed("bench", 1), timed("bench", 2)), "1 vanished, 2 unchanged");
  result stopped = timed("bench", 1);
  stopped.caveat = result_caveat::work_limit;
  EXPECT_EQ(without(timed("bench", 1, "hit"), stopped), "2 inconclusive, 1 unchanged");
}

TEST(compare_results, says_what_weakens_the_comparison) {
  const label_set ladder{{"experiment", "ladder"}};
  named_results head = run_of("new", {timing_of({}, 130), timing_of(ladder, 90)});
  head.file.context.cpu = "another";
  head.file.context.compiler = "Clang 16";
  head.file.context.complete = false;
  const gate_outcome outcome = compare_results(run_of("old", {timing_of({}, 100), timing_of(ladder, 30)}), head, {});
  EXPECT_EQ(tally(outcome), "1 inconclusive");
  for (const char* words :
       {"different machines: CPU a CPU, then another", "different builds: compiler GNU 12, then Clang 16",
        "new is from an interrupted run", "weak evidence", "latency ladder"}) {
    EXPECT_THAT(outcome.warnings, Contains(HasSubstr(words)));
  }
}

TEST(compare_results, nothing_to_compare_is_an_error) {
  EXPECT_THAT(refusal_of([] { tally_of_results({}, {}); }), HasSubstr("nothing to compare"));
  EXPECT_THAT(refusal_of([] { tally_of_results({{.metric = "a"}}, {{.metric = "b"}}); }), HasSubstr("none in common"));
  EXPECT_THAT(
      refusal_of([] { tally_of_results({{.metric = "a"}}, {{.metric = "a"}}, {.filter = name_pattern("z", "")}); }),
      HasSubstr("--filter 'z'"));
}

}  // namespace
}  // namespace kwise
