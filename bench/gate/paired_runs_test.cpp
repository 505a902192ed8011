// The decision rule, on simulated machines. Seeds are fixed; each bound says how often a sound rule would break it.
#include "bench/gate/paired_runs.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <sched.h>

#include <cmath>
#include <kwise/draw.hpp>
#include <numbers>

#include "bench/gate/paired_benchmark.hpp"
#include "reports/results/recording.hpp"
#include "support/statistics.hpp"
#include "support/testing/refusal.hpp"

namespace kwise {
namespace {

using testing::HasSubstr;

enum class noise : std::uint8_t { none, jitter, drift, bursts, heavy_tails, alternating };

/// Trials take turns on it, so its state carries from each to the next.
class simulated_machine {
 public:
  static constexpr double seconds_per_trial = 0.015;

  simulated_machine(noise kind, std::uint64_t seed) : kind_(kind), words_(word_stream(seed).fork("machine")) {}

  trial run(double cost) {
    ++trials_;
    return {trial_status::timed, cost * slowdown(), seconds_per_trial};
  }

  [[nodiscard]] std::size_t trials() const { return trials_; }

 private:
  double spread(double width) { return width * (2 * draw_fraction(words_) - 1); }

  double slowdown() {
    const double jitter = std::exp(spread(0.03));
    switch (kind_) {
      case noise::none: return 1;
      case noise::jitter: return jitter;
      case noise::drift:  // each trial is 2% slower than the last, until the machine recovers
        return jitter * std::exp(0.02 * static_cast<double>(trials_ % 100));
      case noise::bursts:
        if (draw_below(words_, 12) == 0) in_burst_ = !in_burst_;
        return in_burst_ ? jitter * (1.6 + spread(0.3)) : jitter;
      case noise::heavy_tails:  // Cauchy
        return jitter * (1 + 0.03 * std::abs(std::tan(spread(std::numbers::pi / 2))));
      case noise::alternating:  // whoever goes second pays
        return trials_ % 2 == 0 ? jitter * 1.2 : jitter;
    }
    return 1;
  }

  noise kind_;
  word_stream words_;
  std::size_t trials_ = 0;
  bool in_burst_ = false;
};

/// Benchmark i costs the head `ratios[i]` times what it costs the base.
paired_request simulated_request(simulated_machine& machine, const std::vector<double>& ratios, double budget = 30) {
  std::vector<std::string> names(ratios.size());
  for (std::size_t i = 0; i < names.size(); ++i) names[i] = std::to_string(i);
  return {.base = {names, [&machine](const std::string& /*name*/, double /*min_seconds*/) { return machine.run(100); }},
          .head = {names,
                   [&machine, ratios](const std::string& name, double /*min_seconds*/) {
                     return machine.run(100 * ratios[std::stoul(name)]);
                   }},
          .budget_seconds = budget};
}

std::vector<change_verdict> verdicts_of(const gate_outcome& outcome) {
  std::vector<change_verdict> verdicts(outcome.changes.size());
  std::ranges::transform(outcome.changes, verdicts.begin(), &change::verdict);
  return verdicts;
}

/// In how many of `runs` the first `watched` benchmarks had that verdict among them.
int runs_with(change_verdict verdict, int runs, noise kind, const std::vector<double>& ratios, std::size_t watched,
              const gate_rules& rules = {}, double budget = 30) {
  int seen = 0;
  for (std::uint64_t seed = 0; seed < static_cast<std::uint64_t>(runs); ++seed) {
    simulated_machine machine(kind, seed);
    paired_request request = simulated_request(machine, ratios, budget);
    request.rules = rules;
    std::vector<change_verdict> verdicts = verdicts_of(run_pairs(request, word_stream(seed)));
    verdicts.resize(watched);
    seen += std::ranges::count(verdicts, verdict) != 0 ? 1 : 0;
  }
  return seen;
}

class paired_runs_on_noise : public testing::TestWithParam<noise> {};

// With a threshold of almost nothing, equal code is the hardest case: an alarm has a chance of up to 0.005 in each run.
// More than 6 in 100 then has a chance under 10^-6.
TEST_P(paired_runs_on_noise, equal_code_raises_no_more_alarms_than_promised) {
  const gate_rules no_tolerance{.thresholds = {{.threshold = 1e-9}}};
  EXPECT_LE(runs_with(change_verdict::slower, 100, GetParam(), {1, 1, 1, 1}, 4, no_tolerance, 5), 6);
}

TEST_P(paired_runs_on_noise, a_slowdown_is_never_called_unchanged_or_faster) {
  for (const change_verdict wrong : {change_verdict::unchanged, change_verdict::faster})
    EXPECT_EQ(runs_with(wrong, 10, GetParam(), {1.1}, 1, {}, 10), 0);
}

INSTANTIATE_TEST_SUITE_P(kinds, paired_runs_on_noise,
                         testing::Values(noise::jitter, noise::drift, noise::bursts, noise::heavy_tails,
                                         noise::alternating));

TEST(paired_runs, ten_percent_is_caught_and_equal_code_passes_through_noise) {
  for (const noise kind : {noise::jitter, noise::drift, noise::bursts, noise::heavy_tails}) {
    EXPECT_GE(runs_with(change_verdict::slower, 20, kind, {1.1, 1, 1, 1}, 1), 19) << static_cast<int>(kind);
    EXPECT_GE(runs_with(change_verdict::unchanged, 20, kind, {1, 1, 1, 1}, 1), 19) << static_cast<int>(kind);
  }
}

// The planted faults: these machines do fool a rule that leaves out the coin, or the pairing.
TEST(paired_runs, the_simulated_noise_fools_simpler_rules) {
  simulated_machine alternating(noise::alternating, 1);
  paired_benchmark base_always_first("", 0.05, gate_error_rate);
  while (!base_always_first.is_settled()) {
    const trial base = alternating.run(100);
    base_always_first.add(base, alternating.run(100));
  }
  EXPECT_EQ(base_always_first.found().verdict, change_verdict::slower);

  simulated_machine drifting(noise::drift, 1);
  std::vector<double> base(20);
  std::vector<double> head(20);
  for (std::vector<double>* times : {&base, &head})
    std::ranges::generate(*times, [&] { return drifting.run(100).nanoseconds; });
  EXPECT_GT(median_of(head).bounds->low, 1.05 * median_of(base).bounds->high);
}

TEST(paired_runs, more_benchmarks_need_more_pairs_each) {
  // The least n with (2^(n+1) - 1) / (n + 1) >= 200 m.
  for (const auto& [benchmarks, pairs] : std::map<std::size_t, std::size_t>{{1, 11}, {4, 13}, {50, 17}}) {
    simulated_machine machine(noise::none, 1);
    const gate_outcome outcome = run_pairs(simulated_request(machine, std::vector(benchmarks, 1.0)), word_stream(1));
    EXPECT_EQ(outcome.changes.back().samples, pairs);
    EXPECT_EQ(machine.trials(), 2 * pairs * benchmarks);
  }
}

TEST(paired_runs, the_time_goes_to_the_undecided_and_stays_in_the_budget) {
  using enum change_verdict;
  simulated_machine machine(noise::jitter, 1);
  const gate_outcome outcome = run_pairs(simulated_request(machine, {1.3, 0.7, 1, 1.05}), word_stream(1));
  EXPECT_THAT(verdicts_of(outcome), testing::ElementsAre(slower, faster, unchanged, inconclusive));
  EXPECT_EQ(outcome.changes[0].samples, 13);
  EXPECT_GT(outcome.changes[3].samples, 900);
  EXPECT_LE(static_cast<double>(machine.trials()) * simulated_machine::seconds_per_trial, 30.001);
  EXPECT_TRUE(outcome.changes[3].bounds->contains(1.05));
  EXPECT_THAT(outcome.changes[3].remark, HasSubstr("unchanged at a threshold of 5."));
}

TEST(paired_runs, a_plain_regression_is_found_with_too_little_time_for_the_rest) {
  std::vector<double> ratios(200, 1);
  ratios.back() = 2;
  simulated_machine machine(noise::jitter, 1);
  const gate_outcome outcome = run_pairs(simulated_request(machine, ratios), word_stream(1));
  EXPECT_EQ(outcome.changes.back().verdict, change_verdict::slower);
  EXPECT_EQ(outcome.changes.front().verdict, change_verdict::inconclusive);
}

TEST(paired_runs, the_advised_budget_settles_it) {
  simulated_machine machine(noise::none, 1);
  const gate_outcome brief = run_pairs(simulated_request(machine, {1.2}, 0.2), word_stream(1));
  EXPECT_EQ(brief.changes[0].remark, "needs about 11 pairs: 1 s of --budget to itself");
  EXPECT_THAT(brief.warnings, testing::ElementsAre(HasSubstr("no slowdown could have been found")));
  EXPECT_EQ(run_pairs(simulated_request(machine, {1.2}, 1), word_stream(1)).changes[0].verdict, change_verdict::slower);
}

TEST(paired_runs, thresholds_and_the_filter_go_by_name) {
  simulated_machine machine(noise::none, 1);
  paired_request request = simulated_request(machine, {1.1, 1.1, 1.1});
  request.rules = {.filter = name_pattern("[01]", ""), .thresholds = {parse_threshold_rule("1=20%")}};
  EXPECT_THAT(verdicts_of(run_pairs(request, word_stream(1))),
              testing::ElementsAre(change_verdict::slower, change_verdict::unchanged));
  request.rules.filter = name_pattern("x", "");
  EXPECT_THAT(refusal_of([&] { run_pairs(request, word_stream(1)); }),
              HasSubstr("no benchmark in common that matches 'x'"));
}

TEST(paired_runs, a_name_on_one_side_is_reported_even_if_the_time_is_up) {
  using enum change_verdict;
  for (const double budget : {0.01, 30.0}) {
    simulated_machine machine(noise::none, 1);
    paired_request request = simulated_request(machine, {1, 1, 1}, budget);
    request.base.names = {"0", "1"};
    request.head.names = {"0", "2"};
    EXPECT_THAT(verdicts_of(run_pairs(request, word_stream(1))), testing::ElementsAre(testing::_, vanished, added));
  }
}

TEST(paired_runs, a_slow_set_up_is_followed_by_longer_measurements_unless_the_user_chose) {
  std::map<std::string, std::vector<double>> asked;
  const benchmark_set both{{"quick", "slow"}, [&](const std::string& name, double min_seconds) {
                             asked[name].push_back(min_seconds);
                             return trial{trial_status::timed, 1, min_seconds + (name == "slow" ? 0.19 : 0.01)};
                           }};
  paired_request request{.base = both, .head = both, .budget_seconds = 30};
  run_pairs(request, word_stream(1));
  EXPECT_THAT(asked["quick"], testing::Each(0.01));
  EXPECT_THAT(std::vector(asked["slow"].begin(), asked["slow"].begin() + 2), testing::Each(0.01));
  EXPECT_THAT(std::vector(asked["slow"].begin() + 2, asked["slow"].end()), testing::Each(testing::DoubleEq(0.05)));
  asked.clear();
  request.min_seconds = 0.002;
  run_pairs(request, word_stream(1));
  EXPECT_THAT(asked["slow"], testing::Each(0.002));
}

TEST(paired_runs, only_a_pair_that_times_one_thread_is_pinned) {
  const auto usable_cores = [] {
    cpu_set_t allowed;
    sched_getaffinity(0, sizeof allowed, &allowed);
    return CPU_COUNT(&allowed);
  };
  const int all = usable_cores();
  std::map<std::string, int> cores;
  const benchmark_set both{{"a", "b/threads:2", "c/real_time"}, [&](const std::string& name, double /*min_seconds*/) {
                             cores[name] = usable_cores();
                             return trial{trial_status::timed, 1, 0.01};
                           }};
  run_pairs({.base = both, .head = both, .budget_seconds = 30, .pins_pairs = true}, word_stream(1));
  EXPECT_EQ(cores, (std::map<std::string, int>{{"a", 1}, {"b/threads:2", all}, {"c/real_time", all}}));
  EXPECT_EQ(usable_cores(), all);
}

TEST(paired_runs, an_interrupt_keeps_what_is_settled) {
  simulated_machine machine(noise::jitter, 1);
  paired_request request = simulated_request(machine, {2, 1.05});
  request.after_each_pair = [](const paired_progress& now) { set_interrupted(now.settled == 1); };
  const gate_outcome outcome = run_pairs(request, word_stream(1));
  set_interrupted(false);
  EXPECT_FALSE(outcome.complete);
  EXPECT_THAT(verdicts_of(outcome), testing::ElementsAre(change_verdict::slower, change_verdict::inconclusive));
}

}  // namespace
}  // namespace kwise
