// What a gate reads: each input is tried as a file of Google Benchmark, and as a threshold rule.
#pragma once

#include <fmt/format.h>

#include <cmath>
#include <set>

#include "reports/gate/google_benchmark.hpp"
#include "support/testing/fuzzing.hpp"

namespace kwise {

inline void insist_on_a_sound_rule(std::string_view input) {
  // The C library takes exponential time over nested repeats and back-references, which harms only whoever types them.
  const std::string_view pattern = input.substr(0, input.rfind('=') + 1);
  if (pattern.size() > 12 || pattern.find_first_of("{123456789") != std::string_view::npos) return;
  const auto rule = unless_refused([&] { return parse_threshold_rule(input); });
  if (!rule) return;
  insist(std::isfinite(rule->threshold) && rule->threshold >= 0, "a threshold is a share");
  const std::string prefix = rule->pattern ? rule->pattern->text() + "=" : "";
  insist(rule->threshold >= 1 ||
             parse_threshold_rule(fmt::format("{}{}", prefix, rule->threshold)).threshold == rule->threshold,
         "a rule reads back");
  const bool applies = !rule->pattern || rule->pattern->matches("find/8");
  insist(gate_rules{.thresholds = {*rule}}.threshold_for("find/8") == (applies ? rule->threshold : 0.05),
         "a rule applies where it matches");
  insist(judge_ratio(interval{1, 1}, rule->threshold) == change_verdict::unchanged, "equal times are unchanged");
}

inline void fuzz_gate(std::string_view input) {
  insist_on_a_sound_rule(input);
  const auto clock = static_cast<benchmark_clock>(input.size() % 3);
  const auto file = unless_refused([&] { return parse_google_benchmark(input, "old.json", clock); });
  if (!file) return;
  const auto is_a_time = [](double nanoseconds) { return std::isfinite(nanoseconds) && nanoseconds > 0; };
  std::set<std::string> names;
  for (const benchmark_runs& runs : file->benchmarks) {
    insist(names.insert(runs.name).second, "names are distinct");
    insist(std::ranges::all_of(runs.times.values, is_a_time), "times are finite and positive");
    insist(is_a_time(runs.typical_nanoseconds.value_or(1)), "the typical time is finite and positive");
    if (runs.times.values.empty()) continue;
    const auto [least, most] = std::ranges::minmax(runs.times.values);
    insist(least <= runs.typical_nanoseconds && runs.typical_nanoseconds <= most,
           "the typical time is among the times");
  }
}

}  // namespace kwise
