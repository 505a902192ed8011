#include "reports/gate/conclusion.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "reports/gate/summary.hpp"

namespace kwise {
namespace {

bool is_suite_slower(const gate_outcome& outcome) {
  return outcome.suite && outcome.suite->verdict == change_verdict::slower;
}

/// "3.1% slower" or "12.0× slower", rounded up so that it stays a bound.
std::string at_most_slower(double ratio) {
  if (ratio >= 3) return fmt::format("{:.1f}× slower", std::ceil(ratio * 10) / 10);
  return fmt::format("{:.1f}% slower", std::max(std::ceil((ratio - 1) * 1000 - 1e-9), 0.0) / 10);
}

/// What the intervals and the limits rule out. Empty for exact counts, whose tally says it all.
std::string ruled_out(const gate_outcome& outcome, const gate_rules& rules) {
  std::optional<double> worst;
  double miss_rate = 0;
  std::size_t limited = 0;
  for (const change& each : outcome.changes) {
    if (each.verdict == change_verdict::within_limit) ++limited;
    if (!each.bounds || each.kind != result_kind::timing) continue;
    worst = std::max(worst.value_or(0), each.higher_is_better ? 1 / each.bounds->low : each.bounds->high);
    miss_rate += 1 - each.bounds->confidence;
  }
  const bool is_paired = outcome.evidence == gate_evidence::paired_runs;
  const std::string confidence = fmt::format("at {:g}%{}", 100 * (1 - gate_error_rate),
                                             miss_rate > 1.001 * gate_error_rate ? " if the noise is log-normal" : "");
  std::string text;
  if (worst) {
    text += fmt::format(" No {}{} is more than {}{}, {}.", is_paired ? "benchmark" : "timing",
                        limited != 0                        ? " with an interval"
                        : coverage_of(outcome).is_partial() ? " that was judged"
                                                            : "",
                        at_most_slower(*worst), is_paired ? "" : " in these two runs", confidence);
  }
  if (limited != 0) {
    text += fmt::format(" {} met only a limit of {:g}× on the ratio, which is not a test.", limited, rules.limit);
  }
  if (outcome.suite && outcome.suite->bounds) {
    text += fmt::format(" The {} is at most {}{}.", outcome.suite->name, at_most_slower(outcome.suite->bounds->high),
                        worst ? "" : ", " + confidence);
  }
  if (const auto rises = std::ranges::count_if(outcome.changes, &change::wall_time_rose); rises != 0)
    text += fmt::format(" That is CPU time: wall time rose in {}, which --clock real would judge.", rises);
  return text;
}

}  // namespace

gate_coverage coverage_of(const gate_outcome& outcome) {
  using enum change_verdict;
  gate_coverage coverage;
  for (const change& each : outcome.changes) {
    if (each.verdict == added || each.verdict == vanished) continue;
    ++coverage.compared;
    if (each.verdict != skipped && (each.verdict != inconclusive || each.bounds)) ++coverage.judged;
  }
  return coverage;
}

gate_status status_of(const gate_outcome& outcome, const gate_rules& rules) {
  if (!outcome.complete) return gate_status::interrupted;
  if (rules.accepts_changes) return gate_status::passes;
  const auto fails = [&](const change& each) { return rules.fails(each); };
  const auto is_a_fault = [&](const change& each) {
    return fails(each) && each.verdict < change_verdict::inconclusive;
  };
  if (is_suite_slower(outcome) || std::ranges::any_of(outcome.changes, is_a_fault)) return gate_status::fails;
  const gate_coverage coverage = coverage_of(outcome);
  if (coverage.judged == 0 && !(outcome.suite && outcome.suite->bounds)) return gate_status::blind;
  if (std::ranges::any_of(outcome.changes, fails)) return gate_status::fails;
  return coverage.is_partial() ? gate_status::passes_in_part : gate_status::passes;
}

bool passes(const gate_outcome& outcome, const gate_rules& rules) {
  const gate_status status = status_of(outcome, rules);
  return status == gate_status::passes || status == gate_status::passes_in_part;
}

std::string conclusion(const gate_outcome& outcome, const gate_rules& rules) {
  const gate_status status = status_of(outcome, rules);
  const gate_coverage coverage = coverage_of(outcome);
  const std::string counts = tally(outcome);
  const std::string share =
      coverage.is_partial() ? fmt::format(", having judged {} of {}", coverage.judged, coverage.compared) : "";
  const std::string remedy = coverage.is_partial() && !outcome.remedy.empty() ? " " + outcome.remedy : "";
  if (status == gate_status::interrupted) return fmt::format("The gate was interrupted: {}.", counts);
  if (rules.accepts_changes) return fmt::format("Accepted: {}.", counts);
  if (status == gate_status::blind) {
    return fmt::format("The gate has no answer, as nothing could have failed: {}.{}", counts,
                       remedy.empty() ? " The note on each says what it needs." : remedy);
  }
  if (status == gate_status::fails) {
    return fmt::format(
        "The gate fails{}: {}.{}", share, counts,
        is_suite_slower(outcome) ? fmt::format(" The {} is {}.", outcome.suite->name, describe(*outcome.suite)) : "");
  }
  const bool has_doubts = std::ranges::count(outcome.changes, change_verdict::inconclusive, &change::verdict) != 0;
  return fmt::format("The gate passes{}{}: {}.{}{}{}", share.empty() ? "" : " in part", share, counts,
                     ruled_out(outcome, rules), remedy, has_doubts ? " Inconclusive fails only under --strict." : "");
}

}  // namespace kwise
