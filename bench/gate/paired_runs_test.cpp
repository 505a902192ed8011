// The decision rule, on simulated machines. Seeds are fixed; each bound says how often a sound rule would break it.
#include "bench/gate/paired_runs.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <sched.h>

#include <cmath>
#include <kwise/draw.hpp>
#include <numbers>

#include "bench/gate/paired_benchmark.hpp"
#include "reports/gate/conclusion.hpp"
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

  trial run(double cost, double seconds = seconds_per_trial) {
    ++trials_;
    return {trial_status::timed, cost * slowdown(), seconds};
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

/// A program whose processes run their benchmarks with `run_one`.
benchmark_set simulated_program(std::vector<std::string> names,
                                const std::function<trial(const std::string&, double)>& run_one, double startup = 0) {
  return {std::move(names),
          [=](std::span<const std::string> batch, double min_seconds) {
            process_run process{.seconds = startup};
            for (const std::string& name : batch)
              process.seconds += process.trials.emplace_back(run_one(name, min_seconds)).seconds;
            const auto crash = std::ranges::find(process.trials, trial_status::broken, &trial::status);
            if (crash != process.trials.end()) std::ranges::fill(process.trials, trial(*crash));
            return process;
          },
          startup};
}

/// Benchmark i costs the head `ratios[i]` times what it costs the base. With a `startup`, a trial lasts as long as a
/// real one would.
paired_request simulated_request(simulated_machine& machine, const std::vector<double>& ratios, double budget = 30,
                                 double startup = 0) {
  std::vector<std::string> names(ratios.size());
  for (std::size_t i = 0; i < names.size(); ++i) names[i] = std::to_string(i);
  const auto side = [&](const std::vector<double>& costs) {
    const auto run_one = [&machine, costs, startup](const std::string& name, double min_seconds) {
      return machine.run(100 * costs[std::stoul(name)],
                         startup > 0 ? 2.2 * min_seconds : simulated_machine::seconds_per_trial);
    };
    return simulated_program(names, run_one, startup);
  };
  return {.base = side(std::vector(ratios.size(), 1.0)), .head = side(ratios), .budget = {budget}};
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
  for (const auto& [benchmarks, pairs] : std::map<std::size_t, std::size_t>{{1, 11}, {4, 13}}) {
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
  EXPECT_LE(static_cast<double>(machine.trials()) * simulated_machine::seconds_per_trial, 30.05);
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

TEST(paired_runs, too_little_time_is_no_pass_and_the_advised_budget_judges_everything) {
  for (const double startup : {0.003, 1.5}) {
    simulated_machine machine(noise::jitter, 1);
    const std::vector<double> equal(60, 1.0);
    const gate_outcome brief = run_pairs(simulated_request(machine, equal, 0.5, startup), word_stream(1));
    EXPECT_EQ(status_of(brief, {}), gate_status::blind);
    const double advised = std::stod(brief.remedy.substr(brief.remedy.find("--budget") + 9));
    const gate_outcome whole = run_pairs(simulated_request(machine, equal, advised, startup), word_stream(1));
    EXPECT_EQ(status_of(whole, {}), gate_status::passes) << advised;
  }
}

TEST(paired_runs, sixty_tenfold_slowdowns_fail_in_very_little_time) {
  simulated_machine machine(noise::bursts, 1);
  EXPECT_EQ(status_of(run_pairs(simulated_request(machine, std::vector(60, 10.0), 1, 0.003), word_stream(1)), {}),
            gate_status::fails);
}

TEST(paired_runs, one_slowdown_among_300_is_found_and_the_rest_are_bounded) {
  std::vector<double> ratios(300, 1);
  ratios[200] = 1.5;
  simulated_machine machine(noise::heavy_tails, 1);
  const gate_outcome outcome = run_pairs(simulated_request(machine, ratios, 105, 0.003), word_stream(1));
  EXPECT_EQ(outcome.changes[200].verdict, change_verdict::slower);
  EXPECT_EQ(std::ranges::count(outcome.changes, change_verdict::slower, &change::verdict), 1);
  EXPECT_EQ(coverage_of(outcome).judged, 300U);
  EXPECT_EQ(outcome.suite->verdict, change_verdict::unchanged);
}

TEST(paired_runs, a_broad_slowdown_fails_though_no_benchmark_is_decided) {
  word_stream words(1);
  std::vector<std::string> names(200);
  for (std::size_t i = 0; i < names.size(); ++i) names[i] = std::to_string(i);
  const auto costing = [&](double cost) {
    return simulated_program(names, [&words, cost](const std::string& /*name*/, double min_seconds) {
      return trial{trial_status::timed, cost * std::exp(draw_fraction(words) / 2), 2.2 * min_seconds};
    });
  };
  const gate_outcome outcome = run_pairs({costing(1), costing(1.1), {}, {25}}, word_stream(2));
  EXPECT_EQ(std::ranges::count(outcome.changes, change_verdict::inconclusive, &change::verdict), 200);
  EXPECT_THAT(conclusion(outcome, {}),
              testing::AllOf(HasSubstr("fails"), HasSubstr("mean of 200 benchmarks is slower")));
}

// At no tolerance, the suite's alarm has a chance of up to 0.001 in each run, and over 3 in 40 one under 10^-6.
TEST_P(paired_runs_on_noise, the_suites_mean_raises_no_more_alarms_than_promised) {
  int alarms = 0;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    simulated_machine machine(GetParam(), seed);
    paired_request request = simulated_request(machine, std::vector(7, 1.0), 10);
    request.rules.thresholds = {{.threshold = 1e-9}};
    alarms += run_pairs(request, word_stream(seed)).suite.value().verdict == change_verdict::slower ? 1 : 0;
  }
  EXPECT_LE(alarms, 3);
}

TEST(paired_runs, a_default_budget_grows_only_for_a_costly_start) {
  for (const auto& [startup, least, most] : {std::tuple(0.003, 29.0, 30.0), {1.5, 33, 60}}) {
    simulated_machine machine(noise::jitter, 1);
    paired_request request = simulated_request(machine, {10, 1.05}, 30, startup);
    request.budget.if_needed = 120;
    double spent = 0;
    request.after_each_pair = [&](const paired_progress& now) { spent = now.seconds_spent; };
    EXPECT_EQ(run_pairs(request, word_stream(1)).changes[0].verdict, change_verdict::slower);
    EXPECT_THAT(spent, testing::AllOf(testing::Ge(least), testing::Le(most + 0.1)));
  }
}

TEST(paired_runs, a_crash_is_pinned_on_its_benchmark_alone) {
  using enum change_verdict;
  simulated_machine machine(noise::none, 1);
  paired_request request = simulated_request(machine, {1, 1, 1}, 30, 1);
  request.budget.seconds = 300;
  request.head = simulated_program(request.head.names, [&](const std::string& name, double min_seconds) {
    return name == "1" ? trial{trial_status::broken} : machine.run(100, min_seconds);
  });
  EXPECT_THAT(verdicts_of(run_pairs(request, word_stream(1))), testing::ElementsAre(unchanged, failed, unchanged));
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

TEST(paired_runs, a_stray_line_of_the_base_never_vanishes) {
  const auto run_one = [](const std::string& name, double /*min_seconds*/) {
    return name == "real" ? trial{trial_status::timed, 1, 1} : trial{};
  };
  const gate_outcome outcome =
      run_pairs({simulated_program({"real", "on Friday"}, run_one), simulated_program({"real"}, run_one), {}, {0.1}},
                word_stream(1));
  EXPECT_THAT(verdicts_of(outcome), testing::ElementsAre(change_verdict::inconclusive));
}

TEST(paired_runs, trials_are_shortened_only_where_that_saves_untimed_work_and_the_user_has_not_chosen) {
  std::map<std::string, double> asked;
  const benchmark_set both =
      simulated_program({"quick", "paused", "set-up"}, [&](const std::string& name, double min_seconds) {
        asked[name] = min_seconds;
        return trial{trial_status::timed, 1, min_seconds * (name == "paused" ? 60 : 2) + (name == "set-up" ? 0.2 : 0)};
      });
  paired_request request{.base = both, .head = both, .budget = {30}};
  EXPECT_EQ(status_of(run_pairs(request, word_stream(1)), {}), gate_status::passes);
  EXPECT_EQ(asked, (std::map<std::string, double>{{"quick", 0.01}, {"paused", 0.00125}, {"set-up", 0.01}}));
  request.min_seconds = 0.002;
  run_pairs(request, word_stream(1));
  EXPECT_THAT(asked, testing::Each(testing::Pair(testing::_, 0.002)));
}

TEST(paired_runs, only_a_pair_that_times_one_thread_is_pinned) {
  const auto usable_cores = [] {
    cpu_set_t allowed;
    sched_getaffinity(0, sizeof allowed, &allowed);
    return CPU_COUNT(&allowed);
  };
  const int all = usable_cores();
  std::map<std::string, int> cores;
  benchmark_set both = simulated_program(
      {"a", "b/threads:2", "c/real_time", "d/all-cores", "pool"}, [&](const std::string& name, double /*min_seconds*/) {
        cores[name] = usable_cores();
        return name == "d/all-cores" && cores[name] < all ? trial{} : trial{trial_status::timed, 1, 0.1};
      });
  both.run = [run = both.run](std::span<const std::string> names, double min_seconds) {
    process_run process = run(names, min_seconds);
    process.used_threads = std::ranges::count(names, "pool") != 0;
    return process;
  };
  const gate_outcome outcome =
      run_pairs({.base = both, .head = both, .budget = {30}, .pins_pairs = true}, word_stream(1));
  EXPECT_THAT(verdicts_of(outcome), testing::Each(change_verdict::unchanged));
  EXPECT_EQ(cores, (std::map<std::string, int>{
                       {"a", 1}, {"b/threads:2", all}, {"c/real_time", all}, {"d/all-cores", all}, {"pool", all}}));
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
