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

benchmark_set benchmarks_of(const benchmark_program& program) {
  return {program.names(),
          [&program](const std::string& name, double min_seconds) { return program.run(name, min_seconds); }};
}

}  // namespace

std::vector<flag> gate_programs::flags() {
  return {
      {"--budget", "TIME", "Programs: the most time to spend (default 30s; 10s at quick effort, 5m at full)", &budget_},
      {"--min-time", "TIME", "Programs: how long each process measures (default 10ms, or more after a slow set-up)",
       &min_time_},
      {"--program-arg", "ARG", "Programs: an argument for both, as in --program-arg=--data=x", &arguments_},
      {"--no-pin", "", "Programs: do not keep the two processes of a pair on one core", &never_pins_}};
}

gate_outcome gate_programs::run(const std::string& base, const std::string& head, const gate_rules& rules,
                                const common_flags& common, const console& io) const {
  const double budget = budget_ ? parse_seconds(*budget_, "--budget") : common.settings.by_effort(10.0, 30.0, 300.0);
  program_settings settings{.arguments = arguments_, .clock = rules.clock};
  const auto min_seconds = min_time_ ? std::optional(parse_seconds(*min_time_, "--min-time")) : std::nullopt;
  settings.patience_seconds = std::max(settings.patience_seconds, budget / 4);

  const interrupt_guard guard;
  const benchmark_program base_program(base, settings);
  const benchmark_program head_program(head, settings);
  const double seconds_per_line = std::max(5.0, budget / 20);
  const auto say_progress = [&, next_line_at = seconds_per_line](const paired_progress& now) mutable {
    if (now.seconds_spent < next_line_at) return;
    io.err << fmt::format("[{}/{} settled] {:.0f} s of at most {:.0f}\n", now.settled, now.benchmarks,
                          now.seconds_spent, budget);
    next_line_at = now.seconds_spent + seconds_per_line;
  };
  gate_outcome outcome = run_pairs({benchmarks_of(base_program), benchmarks_of(head_program), rules, budget,
                                    min_seconds, !never_pins_, say_progress},
                                   word_stream(common.settings.seed).fork("gate"));
  outcome.base_name = base;
  outcome.head_name = head;
  return outcome;
}

}  // namespace kwise::cli
