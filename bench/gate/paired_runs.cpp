#include "bench/gate/paired_runs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <kwise/draw.hpp>
#include <set>

#include "bench/gate/pair_runner.hpp"
#include "reports/gate/summary.hpp"
#include "reports/results/recording.hpp"
#include "support/input_error.hpp"
#include "support/statistics.hpp"

namespace kwise {
namespace {

constexpr std::size_t smallest_suite = 5;
constexpr double suite_error_rate = gate_error_rate / 5;

/// Short trials lie close together in time, so both of a pair meet the same noise. In a large suite they are shorter
/// still, so that a third of the budget gives every benchmark an interval.
double chosen_min_seconds(const paired_request& request, std::size_t benchmarks) {
  constexpr double usual_pairs = 25;
  const auto count = static_cast<double>(benchmarks);
  const double affordable = request.budget.seconds / 3 / (count * usual_pairs * 2 * trial_pace::usual_overhead);
  // After a costly start, measuring for longer adds little, and steadies the time.
  const double beside_startup = std::min(request.base.startup_seconds, request.head.startup_seconds) / 20 / count;
  return std::max(std::clamp(affordable, 0.001, 0.01), std::min(beside_startup, 0.05));
}

/// Google Benchmark's names say when more than the main thread's CPU time is measured.
bool times_one_thread(const std::string& name, benchmark_clock clock) {
  const auto is_in_name = [&](const char* part) { return name.find(part) != std::string::npos; };
  return clock != benchmark_clock::real &&
         std::ranges::none_of(std::array{"/real_time", "/manual_time", "/process_time", "/threads:"}, is_in_name);
}

std::vector<listed_benchmark> list_benchmarks(const paired_request& request) {
  const std::set<std::string> in_base(request.base.names.begin(), request.base.names.end());
  const std::set<std::string> in_head(request.head.names.begin(), request.head.names.end());
  std::vector<std::string> names = request.base.names;
  std::ranges::copy_if(request.head.names, std::back_inserter(names),
                       [&](const std::string& name) { return !in_base.contains(name); });
  std::erase_if(names, [&](const std::string& name) { return !request.rules.includes(name); });
  const std::size_t shared = shared_benchmarks(request);
  const double error_rate =
      (gate_error_rate - (shared >= smallest_suite ? suite_error_rate : 0)) / static_cast<double>(shared);
  const double min_seconds = request.min_seconds.value_or(chosen_min_seconds(request, shared));
  std::vector<listed_benchmark> listed;
  listed.reserve(names.size());
  for (const std::string& name : names) {
    listed.push_back(
        {.evidence = {name, request.rules.threshold_for(name), error_rate},
         .pace = {name, min_seconds, request.min_seconds ? trial_pace::choice::users : trial_pace::choice::ours},
         .in_base = in_base.contains(name),
         .in_head = in_head.contains(name),
         .may_be_pinned = request.pins_pairs && times_one_thread(name, request.rules.clock)});
  }
  return listed;
}

/// Decides what is timed next. First it screens every benchmark. Then come whole rounds, for the geometric mean, and
/// then whatever is undecided and has had least time. In between, suspects get turns of their own.
class pair_schedule {
 public:
  pair_schedule(const paired_request& request, word_stream coins)
      : request_(request),
        coins_(coins),
        listed_(list_benchmarks(request)),
        runner_(request.base, request.head),
        budget_(request.budget.seconds) {}

  void run() {
    screen();
    test_suite();
    while (run_least_served()) serve_suspects();
  }

  gate_outcome conclude();

 private:
  static bool is_shared(const listed_benchmark& each) { return each.in_base && each.in_head; }
  static bool is_open(const listed_benchmark& each) { return is_shared(each) && !each.evidence.is_settled(); }

  [[nodiscard]] double seconds_left() const { return budget_ - runner_.seconds_spent(); }
  [[nodiscard]] double seconds_alone(const listed_benchmark& each) const {
    return each.pace.pair_seconds() + runner_.startup_seconds();
  }
  [[nodiscard]] bool can_settle(const listed_benchmark& each) const {
    return is_open(each) && seconds_alone(each) * static_cast<double>(each.evidence.pairs_to_go()) < seconds_left();
  }

  /// Enough work to be worth starting two processes for, and no more, so that the two lie close together.
  [[nodiscard]] double batch_seconds() const { return std::max(0.06, 4 * runner_.startup_seconds()); }

  /// With its share of the processes' start.
  [[nodiscard]] double seconds_in_batch(const listed_benchmark& each) const {
    const double share = each.runs_alone ? 1 : std::min(1.0, each.pace.pair_seconds() / batch_seconds());
    return each.pace.pair_seconds() + share * runner_.startup_seconds();
  }

  /// For all that have no interval yet to get one, with a margin.
  [[nodiscard]] double seconds_to_judge_the_rest() const {
    double seconds = 0;
    double most_pairs = 0;
    for (const listed_benchmark& each : listed_) {
      if (!is_open(each) || each.evidence.found().bounds) continue;
      const auto pairs = static_cast<double>(each.evidence.pairs_to_go());
      seconds += pairs * seconds_in_batch(each);
      most_pairs = std::max(most_pairs, pairs);
    }
    return 1.3 * (seconds + most_pairs * runner_.startup_seconds());
  }

  template <std::predicate<const listed_benchmark&> Wanted>
  benchmark_batch select(Wanted is_wanted) {
    benchmark_batch selected;
    for (listed_benchmark& each : listed_) {
      if (is_wanted(each)) selected.push_back(&each);
    }
    return selected;
  }

  bool toss() { return draw_bits(coins_, 1) != 0; }

  void run_pair(const benchmark_batch& batch, bool head_first) {
    throw_if_interrupted();
    runner_.run(batch, head_first);
    if (!request_.after_each_pair) return;
    const auto settled = std::ranges::count_if(listed_, [](const auto& each) { return each.evidence.is_settled(); });
    request_.after_each_pair({runner_.seconds_spent(), budget_, static_cast<std::size_t>(settled), listed_.size()});
  }

  /// A name that only the base lists is run even if the time is up, as it fails the gate unless it is a stray line.
  void screen() {
    const auto is_unscreened = [&](const listed_benchmark& each) {
      return !each.evidence.is_settled() && each.evidence.found().samples == 0 && (seconds_left() > 0 || !each.in_head);
    };
    for (benchmark_batch queue; !(queue = select(is_unscreened)).empty();) {
      run_pair(runner_.take_batch(queue, batch_seconds()), toss());
      const double wanted = runner_.seconds_spent() + seconds_to_judge_the_rest();
      budget_ = std::max(request_.budget.seconds, std::min(wanted, request_.budget.if_needed));
      serve_suspects();
    }
  }

  /// Suspects get a quarter of the time, the worst first. Until one fails, those that have lost every pair get all of
  /// it, so that a plain regression is found even if the budget is far too small for the rest.
  void serve_suspects() {
    while (true) {
      const bool has_share = suspect_seconds_ < runner_.seconds_spent() / 4;
      const bool has_failed = std::ranges::any_of(listed_, [](const listed_benchmark& each) {
        return each.evidence.found().verdict == change_verdict::slower;
      });
      benchmark_batch queue = select([&](const listed_benchmark& each) {
        const paired_benchmark& evidence = each.evidence;
        return can_settle(each) && evidence.looks_slower() && evidence.found().samples < 4 * evidence.fewest_pairs() &&
               (has_share || (!has_failed && evidence.was_always_slower()));
      });
      if (queue.empty()) return;
      std::ranges::stable_sort(queue, std::greater(), [](const listed_benchmark* each) {
        return *each->evidence.found().ratio / (1 + each->evidence.found().threshold);
      });
      // Where a process is costly to start, others may as well come along.
      std::ranges::copy(
          select([&](const listed_benchmark& each) { return can_settle(each) && !each.evidence.looks_slower(); }),
          std::back_inserter(queue));
      const double before = runner_.seconds_spent();
      run_pair(runner_.take_batch(queue, 2 * runner_.startup_seconds()), toss());
      suspect_seconds_ += runner_.seconds_spent() - before;
    }
  }

  bool run_least_served() {
    benchmark_batch queue = select([&](const listed_benchmark& each) { return can_settle(each); });
    if (queue.empty()) return false;
    // An interval for each comes before a narrower one for any.
    std::ranges::stable_sort(queue, {}, [](const listed_benchmark* each) {
      return std::pair(each->evidence.found().bounds.has_value(), each->evidence.found().seconds);
    });
    run_pair(runner_.take_batch(queue, batch_seconds()), toss());
    return true;
  }

  /// The timed benchmarks, less the costliest if the rounds would not fit otherwise.
  benchmark_batch members_of_suite() {
    benchmark_batch members = select([](const listed_benchmark& each) { return each.last_ratio.has_value(); });
    const std::size_t fewest = std::max(smallest_suite, members.size() / 2);
    std::ranges::stable_sort(members, {}, [](const listed_benchmark* each) { return each->pace.pair_seconds(); });
    const auto rounds = static_cast<double>(sequential_median(suite_error_rate).fewest_values());
    double seconds = runner_.startup_seconds();
    std::erase_if(members, [&](const listed_benchmark* each) {
      seconds += seconds_in_batch(*each);
      return seconds * rounds > 0.8 * seconds_left();
    });
    std::ranges::sort(members);
    return members.size() < fewest ? benchmark_batch() : members;
  }

  /// One coin orders all the pairs of a round, and nothing comes between them. So on equal code the round's mean is as
  /// likely to be above 1 as below. The pairs take turns, so that a cost of going second cancels out.
  void run_round(const benchmark_batch& members) {
    std::vector<benchmark_batch> batches;
    for (benchmark_batch queue = members; !queue.empty();)
      batches.push_back(runner_.take_batch(queue, batch_seconds()));
    bool head_first = toss();
    for (const benchmark_batch& batch : batches) run_pair(batch, head_first = !head_first);
  }

  void test_suite() {
    const benchmark_batch members = members_of_suite();
    if (members.empty()) return;
    std::vector<double> limits;
    for (const listed_benchmark* each : members) limits.push_back(1 + each->evidence.found().threshold);
    paired_benchmark& suite = suite_.emplace(fmt::format("geometric mean of {} benchmarks", members.size()),
                                             geometric_mean(limits) - 1, suite_error_rate);
    double round_seconds = 0;
    for (std::size_t round = 0; round < 3 * suite.fewest_pairs() && !suite.is_settled(); ++round) {
      if (round_seconds >= seconds_left() || std::ranges::none_of(listed_, is_open)) return;
      const double before = runner_.seconds_spent();
      run_round(members);
      round_seconds = runner_.seconds_spent() - before;
      std::vector<double> ratios;
      for (const listed_benchmark* each : members) {
        if (each->last_ratio) ratios.push_back(*each->last_ratio);
      }
      if (ratios.size() == members.size())
        suite.add({trial_status::timed, 1}, {trial_status::timed, geometric_mean(ratios)});
      serve_suspects();
    }
  }

  const paired_request& request_;
  word_stream coins_;
  std::vector<listed_benchmark> listed_;
  pair_runner runner_;
  double budget_;
  double suspect_seconds_ = 0;
  std::optional<paired_benchmark> suite_;
};

gate_outcome pair_schedule::conclude() {
  gate_outcome outcome{.evidence = gate_evidence::paired_runs};
  bool has_both_sides = false;
  for (const listed_benchmark& each : listed_) {
    if (each.is_stray_line) {
      outcome.warnings.push_back(fmt::format("'{}' was printed with the names, but is no benchmark.", each.name()));
      continue;
    }
    change& found = outcome.changes.emplace_back(each.evidence.conclusion(seconds_alone(each)));
    has_both_sides |= is_shared(each);
    if (each.evidence.is_settled() || is_shared(each)) continue;
    found.verdict = each.in_base ? change_verdict::vanished : change_verdict::added;
    found.remark = "not run";
  }
  if (!has_both_sides)
    throw input_error("the two programs ran no benchmark in common; both must be Google Benchmark programs");
  if (suite_ && suite_->found().ratio) {
    outcome.suite = suite_->found();
    outcome.suite->unit.clear();
  }
  if (const double more = seconds_to_judge_the_rest(); more > 0) {
    outcome.remedy = fmt::format("To judge all that can run takes about --budget {:.0f}s.",
                                 std::ceil(std::max(runner_.seconds_spent(), budget_) + more));
  }
  if (runner_.crash_in_company() &&
      std::ranges::count(outcome.changes, change_verdict::failed, &change::verdict) == 0) {
    outcome.warnings.push_back(
        fmt::format("The head failed when it ran several benchmarks, and then not when it ran each alone: it {}.",
                    *runner_.crash_in_company()));
  }
  warn_of_wall_time(outcome);
  return outcome;
}

}  // namespace

std::size_t shared_benchmarks(const paired_request& request) {
  const std::set<std::string> in_head(request.head.names.begin(), request.head.names.end());
  const auto shared = std::ranges::count_if(request.base.names, [&](const std::string& name) {
    return in_head.contains(name) && request.rules.includes(name);
  });
  if (shared != 0) return static_cast<std::size_t>(shared);
  throw input_error(fmt::format(
      "the two programs have no benchmark in common{}; run each with --benchmark_list_tests to see its names",
      request.rules.filter ? fmt::format(" that matches '{}'", request.rules.filter->text()) : ""));
}

gate_outcome run_pairs(const paired_request& request, word_stream coins) {
  pair_schedule schedule(request, coins);
  bool is_complete = true;
  try {
    schedule.run();
  } catch (const interrupted&) {
    is_complete = false;
  }
  gate_outcome outcome = schedule.conclude();
  outcome.complete = is_complete;
  return outcome;
}

}  // namespace kwise
