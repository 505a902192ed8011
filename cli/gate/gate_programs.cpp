#include "cli/gate/gate_programs.hpp"

#include <absl/time/time.h>
#include <fmt/format.h>

#include <algorithm>

#include "bench/gate/benchmark_program.hpp"
#include "bench/gate/paired_runs.hpp"
#include "cli/interrupt_guard.hpp"
#include "support/input_error.hpp"

namespace kwise::cli {
namespace {

/// "30", "30s", "2m", "1h" or "10ms".
double parse_seconds(const std::string& text, std::string_view what) {
  absl::Duration length;
  const bool is_length = absl::ParseDuration(text, &length) || absl::ParseDuration(text + "s", &length);
  if (!is_length || length <= absl::ZeroDuration() || length > absl::Hours(24 * 7))
    throw input_error(fmt::format("{} takes a time of up to a week, such as 30, 10ms or 2m, and not '{}'", what, text));
  return absl::ToDoubleSeconds(length);
}

/// How many times over the default budget may be spent on benchmarks that prove slow to run.
constexpr double most_growth = 4;

time_budget default_budget(std::size_t benchmarks, const run_settings& settings) {
  const double seconds = std::max(settings.by_effort(10.0, 30.0, 300.0),
                                  settings.by_effort(0.15, 0.35, 3.5) * static_cast<double>(benchmarks));
  return {seconds, most_growth * seconds};
}

}  // namespace

std::vector<flag> gate_programs::flags() {
  return {{"--budget", "TIME", "Programs: the most time to spend (default: 30s, or more for a large or slow suite)",
           &budget_},
          {"--min-time", "TIME",
           "Programs: how long a benchmark is measured at a time (default 10ms, or less in a large suite)", &min_time_},
          {"--program-arg", "ARG", "Programs: an argument for both, as in --program-arg=--data=x", &arguments_},
          {"--no-pin", "", "Programs: do not keep the two processes of a pair on one core", &never_pins_}};
}

gate_outcome gate_programs::run(const std::string& base, const std::string& head, const gate_rules& rules,
                                const common_flags& common, const console& io) const {
  const auto given = budget_ ? std::optional(parse_seconds(*budget_, "--budget")) : std::nullopt;
  const auto min_seconds = min_time_ ? std::optional(parse_seconds(*min_time_, "--min-time")) : std::nullopt;
  const program_settings settings{arguments_, rules.clock,
                                  std::max(10.0, given.value_or(default_budget(1, common.settings).if_needed) / 4)};

  const interrupt_guard guard;
  const benchmark_program base_program(base, settings);
  const benchmark_program head_program(head, settings);
  paired_request request{
      base_program.benchmarks(), head_program.benchmarks(), rules, {given.value_or(0)}, min_seconds, !never_pins_};
  if (!given) {
    const std::size_t count = shared_benchmarks(request);
    request.budget = default_budget(count, common.settings);
    io.err << fmt::format(
        "The budget for {} benchmark{} is {:.0f} s, or up to {:.0f} s if needed; --budget sets another.\n", count,
        count == 1 ? "" : "s", request.budget.seconds, request.budget.if_needed);
  }
  const double seconds_per_line = std::max(5.0, request.budget.seconds / 20);
  request.after_each_pair = [&, next_line_at = seconds_per_line](const paired_progress& now) mutable {
    if (now.seconds_spent < next_line_at) return;
    io.err << fmt::format("[{}/{} settled] {:.0f} s of at most {:.0f}\n", now.settled, now.benchmarks,
                          now.seconds_spent, now.budget_seconds);
    next_line_at = now.seconds_spent + seconds_per_line;
  };
  gate_outcome outcome = run_pairs(request, word_stream(common.settings.seed).fork("gate"));
  outcome.base_name = base;
  outcome.head_name = head;
  return outcome;
}

}  // namespace kwise::cli
