#include "reports/gate/compare_benchmarks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <iterator>

#include "reports/gate/pairing.hpp"
#include "reports/gate/summary.hpp"
#include "reports/gate/unpaired.hpp"
#include "support/input_error.hpp"

namespace kwise {
namespace {

using benchmark_pair = detail::named_pair<benchmark_runs>;

constexpr std::size_t fewest_repetitions = 3;
constexpr const char* needs_direction = "say which way is better, with --lower-is-better or --higher-is-better";

/// A change, with the repetitions that its verdict is still to come from, if any.
struct pending_change {
  change found;
  const repeated_values* base = nullptr;
  const repeated_values* head = nullptr;
  bool has_direction = true;  ///< it is known which way is better

  [[nodiscard]] std::size_t repetitions() const { return std::min(base->count, head->count); }
};

std::vector<context_pair> contexts_of_benchmarks(const benchmark_file& base, const benchmark_file& head) {
  std::map<std::string, context_pair> by_item;
  for (const auto& [item, value] : base.context) by_item[item].base = value;
  for (const auto& [item, value] : head.context) by_item[item].head = value;
  std::vector<context_pair> items;
  items.reserve(by_item.size());
  for (const auto& [item, pair] : by_item) items.push_back({item, pair.base, pair.head});
  return items;
}

/// Hosts of one kind have different names, and a clock rate is read anew in each run.
bool warn_of_machines(gate_outcome& outcome) {
  const auto clock = std::ranges::find(outcome.context, "mhz_per_cpu", &context_pair::item);
  const bool clock_differs =
      clock != outcome.context.end() &&
      std::abs(std::log(std::strtod(clock->head.c_str(), nullptr) / std::strtod(clock->base.c_str(), nullptr))) > 0.1;
  const bool hardware_differs = detail::warn_of_differences(outcome, "The files come from different machines",
                                                            {"num_cpus", "caches", clock_differs ? "mhz_per_cpu" : ""});
  if (!hardware_differs) detail::warn_of_differences(outcome, "The files come from different machines", {"host_name"});
  return hardware_differs;
}

std::optional<double> time_of(const benchmark_runs* runs) {
  return runs == nullptr || runs->error ? std::nullopt : runs->typical_nanoseconds;
}

/// Why a benchmark that is in a file has no time there.
std::string why_untimed(const benchmark_runs& runs) {
  if (runs.error) return "error: " + *runs.error;
  return runs.skipped ? "skipped: " + *runs.skipped : "no time that is finite and above zero";
}

pending_change compare_times(const benchmark_pair& pair, const gate_rules& rules) {
  change found{.name = pair.name, .unit = "ns", .threshold = rules.threshold_for(pair.name)};
  detail::set_values(found, time_of(pair.base), time_of(pair.head));
  if (found.base && found.head) return {found, &pair.base->times, &pair.head->times};
  if (pair.head == nullptr) {
    found.verdict = change_verdict::vanished;
  } else if (pair.base != nullptr && !found.base && !found.head && (pair.head->error || pair.head->skipped) &&
             (!pair.head->error || pair.head->error == pair.base->error)) {
    // Before release 1.8, an error was the only way to skip.
    found.verdict = change_verdict::skipped;
    found.remark = pair.head->error ? *pair.head->error : *pair.head->skipped;
  } else if (!found.head) {
    if (pair.head->error || (found.base && !pair.head->skipped)) found.verdict = change_verdict::failed;
    found.remark = why_untimed(*pair.head);
  } else if (pair.base != nullptr) {
    found.remark = "in the base, " + why_untimed(*pair.base);
  }
  return {found};
}

bool nearly_equal(double a, double b) { return std::abs(a - b) <= 1e-6 * std::max(std::abs(a), std::abs(b)); }

bool is_steady(const repeated_values& repeated) {
  if (repeated.count < 2) return false;
  if (!repeated.values.empty())
    return std::ranges::count(repeated.values, repeated.values[0]) == std::ssize(repeated.values);
  return repeated.mean && repeated.deviation && nearly_equal(*repeated.mean + *repeated.deviation, *repeated.mean);
}

/// Whether, from one repetition to the next, the counter goes as the time to the given power.
bool follows_time(const repeated_values& counter, const repeated_values& times, double power) {
  if (counter.values.size() < 2 || counter.values.size() != times.values.size() || is_steady(counter)) return false;
  const auto scaled = [&](std::size_t at) { return counter.values[at] / std::pow(times.values[at], power); };
  for (std::size_t at = 1; at < counter.values.size(); ++at) {
    if (!nearly_equal(scaled(at), scaled(0))) return false;
  }
  return true;
}

/// The number of iterations is settled once in each run, so a total over them is steady in a run but not between runs.
void judge_steady_counter(change& found, const benchmark_pair& pair, bool has_direction) {
  const auto is_within = [&](double ratio) {
    return judge_ratio(interval{ratio, ratio}, found.threshold) == change_verdict::unchanged;
  };
  const double more_iterations = pair.head->iterations.value_or(0) / pair.base->iterations.value_or(0);
  if (found.ratio && is_within(*found.ratio)) {
    found.verdict = change_verdict::unchanged;
  } else if (!std::isfinite(more_iterations) || more_iterations == 0) {
    found.remark =
        "may follow the number of iterations, which aggregates do not give; keep the repetitions in the files";
  } else if (found.ratio && (is_within(*found.ratio / more_iterations) || is_within(*found.ratio * more_iterations))) {
    found.remark = "moves with the number of iterations; fix that with Iterations(), or count per iteration";
  } else if (has_direction) {
    found.verdict =
        (found.head > found.base) == found.higher_is_better ? change_verdict::faster : change_verdict::slower;
  } else {
    found.verdict = change_verdict::changed;
    found.remark = needs_direction;
  }
}

/// Whether higher is better, if the user has said.
std::optional<bool> declared_direction(const std::string& counter, const gate_rules& rules) {
  const auto names_it = [&](const name_pattern& pattern) { return pattern.matches(counter); };
  const bool is_higher = std::ranges::any_of(rules.higher_is_better, names_it);
  if (!std::ranges::any_of(rules.lower_is_better, names_it)) return is_higher ? std::optional(true) : std::nullopt;
  if (!is_higher) return false;
  throw input_error(fmt::format(
      "--lower-is-better and --higher-is-better both match the counter '{}'; anchor a pattern with ^ and $", counter));
}

std::optional<double> counter_of(const benchmark_runs& runs, const std::string& counter) {
  const auto found = runs.counters.find(counter);
  return found == runs.counters.end() || std::isnan(found->second) ? std::nullopt : std::optional(found->second);
}

/// A file does not say what a counter is, so its repetitions must.
pending_change compare_counters(const benchmark_pair& pair, const std::string& counter, const gate_rules& rules) {
  change found{.name = fmt::format("{} [{}]", pair.name, counter), .kind = result_kind::count};
  const bool has_own_threshold = std::ranges::any_of(
      rules.thresholds, [&](const threshold_rule& rule) { return rule.pattern && rule.pattern->matches(found.name); });
  found.threshold = rules.threshold_for(has_own_threshold ? found.name : pair.name);
  detail::set_values(found, counter_of(*pair.base, counter), counter_of(*pair.head, counter));
  if (!found.base || !found.head) {
    if (!found.head && pair.head->counters.contains(counter)) found.remark = "not a finite number";
    return {found};
  }
  const repeated_values& base = pair.base->counter_values.at(counter);
  const repeated_values& head = pair.head->counter_values.at(counter);
  const auto both_follow_time = [&](double power) {
    return follows_time(base, pair.base->times, power) && follows_time(head, pair.head->times, power);
  };
  const bool is_rate = counter.ends_with("_per_second") || counter.ends_with("/s") || both_follow_time(-1);
  const std::optional<bool> declared = declared_direction(counter, rules);
  found.higher_is_better = declared.value_or(is_rate);
  if (is_rate || both_follow_time(1)) {
    found.kind = result_kind::timing;
    return {found, &base, &head};
  }
  found.samples = std::min(base.count, head.count);
  if (found.base == found.head) {
    found.verdict = change_verdict::unchanged;
  } else if (is_steady(base) && is_steady(head)) {
    judge_steady_counter(found, pair, declared.has_value());
  } else {
    return {found, &base, &head, declared.has_value()};
  }
  return {found};
}

std::vector<pending_change> pending_changes(const benchmark_file& base, const benchmark_file& head,
                                            const gate_rules& rules) {
  std::vector<pending_change> pending;
  const auto name_of = [](const benchmark_runs& runs) { return runs.name; };
  for (const benchmark_pair& pair : detail::pair_by_name(base.benchmarks, head.benchmarks, name_of)) {
    pending_change& times = pending.emplace_back(compare_times(pair, rules));
    if (times.base == nullptr) continue;
    const double wall_ratio = pair.head->wall_times.typical().value_or(0) / pair.base->wall_times.typical().value_or(0);
    // A busy machine moves the wall clock too, so only a large rise is worth a word.
    times.found.wall_time_rose =
        std::isfinite(wall_ratio) && wall_ratio > 1.5 * std::max(times.found.ratio.value_or(1), 1.0);
    std::map<std::string, double> counters = pair.base->counters;
    counters.insert(pair.head->counters.begin(), pair.head->counters.end());
    for (const auto& counter : counters) pending.push_back(compare_counters(pair, counter.first, rules));
  }
  std::erase_if(pending, [&](const pending_change& each) { return !rules.includes(each.found.name); });
  return pending;
}

double spread_of_repetitions(const pending_change& pending) {
  return std::max(spread_of(*pending.base), spread_of(*pending.head));
}

/// A wider threshold than the limit is the user's word that so much is fine.
void judge_by_limit(change& found, double limit) {
  found.threshold = std::max(found.threshold, limit - 1);
  const double worse = found.higher_is_better ? *found.base : *found.head;
  const double better = found.higher_is_better ? *found.head : *found.base;
  found.verdict = change_verdict::within_limit;
  if (better < 0 || worse < 0) {
    found.verdict = change_verdict::inconclusive;
    found.remark = "a ratio of negative numbers means nothing; run both with --benchmark_repetitions=10";
  } else if (std::max(worse, better) > (1 + found.threshold) * std::min(worse, better)) {
    found.verdict = worse > better ? change_verdict::slower : change_verdict::faster;
    found.remark = fmt::format("past the limit of {:g}×", 1 + found.threshold);
  }
}

void judge_repetitions(pending_change& pending, const unpaired_judge& judge, double limit) {
  change& found = pending.found;
  found.samples = pending.repetitions();
  if (found.samples < fewest_repetitions) {
    judge_by_limit(found, limit);
  } else {
    found.bounds = ratio_bounds(*pending.base, *pending.head, judge.error_rate());
    unpaired_judge::judge(found, judge.drift(spread_of_repetitions(pending)));
  }
  if (!pending.has_direction && (found.verdict == change_verdict::slower || found.verdict == change_verdict::faster)) {
    found.verdict = change_verdict::inconclusive;
    found.remark = fmt::format("it moved; {}", needs_direction);
  }
}

void warn_of_idle_directions(gate_outcome& outcome, const benchmark_file& head, const gate_rules& rules) {
  for (const auto* patterns : {&rules.lower_is_better, &rules.higher_is_better}) {
    for (const name_pattern& pattern : *patterns) {
      const auto has_one = [&](const benchmark_runs& runs) {
        return std::ranges::any_of(runs.counters, [&](const auto& counter) { return pattern.matches(counter.first); });
      };
      if (std::ranges::none_of(head.benchmarks, has_one))
        outcome.warnings.push_back(fmt::format("The pattern '{}' matches the name of no counter.", pattern.text()));
    }
  }
}

}  // namespace

gate_outcome compare_benchmarks(const named_benchmarks& base, const named_benchmarks& head, const gate_rules& rules) {
  gate_outcome outcome{
      .base_name = base.name, .head_name = head.name, .context = contexts_of_benchmarks(base.file, head.file)};
  const bool hardware_differs = warn_of_machines(outcome);
  detail::warn_of_differences(outcome, "The files come from different builds",
                              {"library_build_type", "library_version"});
  detail::warn_of_differences(outcome, "The machine was set up differently", {"cpu_scaling_enabled", "aslr_enabled"});

  std::vector<pending_change> pending = pending_changes(base.file, head.file, rules);
  std::size_t comparisons = 0;
  std::size_t limited = 0;
  std::vector<double> spreads;
  for (const pending_change& each : pending) {
    if (each.base == nullptr) continue;
    if (each.repetitions() < fewest_repetitions) {
      ++limited;
      continue;
    }
    ++comparisons;
    if (each.found.kind == result_kind::timing) spreads.push_back(spread_of_repetitions(each));
  }
  const unpaired_judge judge(rules, comparisons, std::move(spreads), !hardware_differs);
  for (pending_change& each : pending) {
    if (each.base != nullptr) judge_repetitions(each, judge, rules.limit);
    each.found.wall_time_rose &= each.found.verdict != change_verdict::slower;
    outcome.changes.push_back(std::move(each.found));
  }
  detail::require_a_comparison(outcome, rules);
  if (comparisons != 0) std::ranges::move(judge.warnings(outcome.changes), std::back_inserter(outcome.warnings));
  if (limited != 0) {
    outcome.warnings.push_back(fmt::format(
        "With under {} repetitions, {} judged by a plain limit of {:g}× on the ratio. That is a limit and not a test: "
        "noise can pass it. --limit changes it. For a test, run both with --benchmark_repetitions=10, or gate the two "
        "programs.",
        fewest_repetitions, limited == 1 ? "1 is" : fmt::format("{} are", limited), rules.limit));
  }
  warn_of_wall_time(outcome);
  warn_of_idle_directions(outcome, head.file, rules);
  return outcome;
}

}  // namespace kwise
