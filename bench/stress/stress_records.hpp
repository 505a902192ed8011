// From fresh measurements of a key set to its verdict and its results.
#pragma once

#include <span>
#include <string_view>

#include "bench/stress/hit_times.hpp"
#include "support/statistics.hpp"

namespace kwise::detail {

enum class stress_verdict : std::uint8_t { below, unresolved, confirmed };

struct judged_ratio {
  estimate median;
  stress_verdict verdict = stress_verdict::unresolved;
};

/// `ratios` are independent. If their true median is below `limit`, they are confirmed with a probability of at most
/// `false_alarm_rate` / `most_finalists`, whatever their distribution. Lower bounds are never judged to be below.
judged_ratio judge_ratios(std::vector<double> ratios, double limit, bool are_lower_bounds = false,
                          double false_alarm_rate = stress_false_alarm_rate);

/// Which of `judged` has the highest median, among the confirmed if there are any.
std::size_t costliest_of(std::span<const judged_ratio> judged);

/// Each of `costs` over the control's cost under the same draw.
std::vector<double> ratios_to(std::span<const double> control, std::span<const double> costs);

label_set stress_labels(const stress_request& request);
label_set control_labels(const label_set& labels);

/// `cost_ratio`, with its verdict as a label.
result cost_ratio_result(const label_set& labels, const judged_ratio& judged, std::string method);

/// The median, the mean, the 99th percentile and the worst.
void record_probe_sample(recorder& sink, const label_set& labels, std::span<const double> probes,
                         const stress_request& request);

/// Whether a round that reached the work limit could move `median` or its interval, had it been run to its end.
bool rests_on_a_stopped_round(const estimate& median, std::span<const hit_times> rounds,
                              const std::function<double(const hit_times&)>& figure);

/// The median of `figure` over `rounds`, which is marked if it rests on a table that reached the work limit.
result time_result(const label_set& labels, std::string metric, std::span<const hit_times> rounds,
                   const std::function<double(const hit_times&)>& figure);

}  // namespace kwise::detail
