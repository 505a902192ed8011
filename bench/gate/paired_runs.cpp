#include "bench/gate/paired_runs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <kwise/draw.hpp>
#include <set>

#include "bench/gate/one_core.hpp"
#include "bench/gate/paired_benchmark.hpp"
#include "reports/results/recording.hpp"
#include "support/input_error.hpp"

namespace kwise {
namespace {

/// Short trials lie close together in time, so both of a pair meet the same noise.
constexpr double shortest_measurement = 0.01;

struct listed_benchmark {
  paired_benchmark evidence;
  bool in_base = false;
  bool in_head = false;
  bool is_stray_line = false;  ///< it was among a program's names, but is some other output
  std::optional<double> min_seconds;
};

std::vector<listed_benchmark> list_benchmarks(const paired_request& request) {
  const std::set<std::string> in_base(request.base.names.begin(), request.base.names.end());
  const std::set<std::string> in_head(request.head.names.begin(), request.head.names.end());
  std::vector<std::string> names = request.base.names;
  std::ranges::copy_if(request.head.names, std::back_inserter(names),
                       [&](const std::string& name) { return !in_base.contains(name); });
  std::erase_if(names, [&](const std::string& name) { return !request.rules.includes(name); });
  const auto shared = std::ranges::count_if(
      names, [&](const std::string& name) { return in_base.contains(name) && in_head.contains(name); });
  if (shared == 0) {
    throw input_error(fmt::format(
        "the two programs have no benchmark in common{}; run each with --benchmark_list_tests to see its names",
        request.rules.filter ? fmt::format(" that matches '{}'", request.rules.filter->text()) : ""));
  }
  std::vector<listed_benchmark> listed;
  listed.reserve(names.size());
  for (const std::string& name : names) {
    listed.push_back({{name, request.rules.threshold_for(name), gate_error_rate / static_cast<double>(shared)},
                      in_base.contains(name),
                      in_head.contains(name),
                      false,
                      request.min_seconds});
  }
  return listed;
}

/// Of those that could still be settled, the one that has had least time. One that looks slower gets a larger share,
/// so that a plain regression is found even if the budget is far too small for the rest.
listed_benchmark* next_benchmark(std::vector<listed_benchmark>& listed, double seconds_left) {
  constexpr double suspect_share = 8;
  const auto charged = [](const paired_benchmark& evidence) {
    return evidence.seconds_spent() / (evidence.looks_slower() ? suspect_share : 1);
  };
  listed_benchmark* next = nullptr;
  for (listed_benchmark& each : listed) {
    if (each.evidence.is_settled() || each.evidence.least_seconds_to_settle() >= seconds_left) continue;
    if (next == nullptr || charged(each.evidence) < charged(next->evidence)) next = &each;
  }
  return next;
}

/// Google Benchmark's names say when more than the main thread's CPU time is measured.
bool times_one_thread(const std::string& name, benchmark_clock clock) {
  const auto is_in_name = [&](const char* part) { return name.find(part) != std::string::npos; };
  return clock != benchmark_clock::real &&
         std::ranges::none_of(std::array{"/real_time", "/manual_time", "/process_time", "/threads:"}, is_in_name);
}

/// Returns the seconds that it took.
double run_pair(const paired_request& request, listed_benchmark& benchmark, word_stream& coins) {
  const std::string& name = benchmark.evidence.found().name;
  const double min_seconds = benchmark.min_seconds.value_or(shortest_measurement);
  std::optional<one_core> pin;
  if (request.pins_pairs && times_one_thread(name, request.rules.clock)) pin.emplace();
  trial base;
  trial head;
  const bool head_first = draw_bits(coins, 1) != 0;
  if (benchmark.in_head && head_first) head = request.head.run(name, min_seconds);
  if (benchmark.in_base) base = request.base.run(name, min_seconds);
  if (benchmark.in_head && !head_first) head = request.head.run(name, min_seconds);
  benchmark.is_stray_line = base.status == trial_status::absent && head.status == trial_status::absent;
  benchmark.evidence.add(base, head);
  // Where setting up takes most of a process, measuring for longer costs little and steadies the time.
  if (!benchmark.min_seconds) benchmark.min_seconds = std::max(min_seconds, std::min(base.seconds, head.seconds) / 4);
  return base.seconds + head.seconds;
}

void conclude(std::vector<listed_benchmark>& listed, gate_outcome& outcome) {
  bool has_both_sides = false;
  for (listed_benchmark& each : listed) {
    if (each.is_stray_line) {
      outcome.warnings.push_back(
          fmt::format("'{}' was printed with the names, but is no benchmark.", each.evidence.found().name));
      continue;
    }
    change& found = outcome.changes.emplace_back(each.evidence.conclusion());
    has_both_sides |= each.in_base && each.in_head;
    if (each.evidence.is_settled() || (each.in_base && each.in_head)) continue;
    found.verdict = each.in_base ? change_verdict::vanished : change_verdict::added;
    found.remark = "not run";
  }
  if (!has_both_sides)
    throw input_error("the two programs ran no benchmark in common; both must be Google Benchmark programs");
  if (std::ranges::none_of(outcome.changes, [](const change& each) { return each.bounds.has_value(); }))
    outcome.warnings.emplace_back(
        "No benchmark ran often enough for an interval, so no slowdown could have been found.");
}

}  // namespace

gate_outcome run_pairs(const paired_request& request, word_stream coins) {
  std::vector<listed_benchmark> listed = list_benchmarks(request);
  gate_outcome outcome{.evidence = gate_evidence::paired_runs};
  paired_progress progress{.benchmarks = listed.size()};
  try {
    while (listed_benchmark* const next = next_benchmark(listed, request.budget_seconds - progress.seconds_spent)) {
      throw_if_interrupted();
      progress.seconds_spent += run_pair(request, *next, coins);
      if (next->evidence.is_settled()) ++progress.settled;
      if (request.after_each_pair) request.after_each_pair(progress);
    }
  } catch (const interrupted&) {
    outcome.complete = false;
  }
  conclude(listed, outcome);
  return outcome;
}

}  // namespace kwise
