#include "bench/stress/stress_records.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "bench/probes/cost_sample.hpp"
#include "bench/stress/key_search.hpp"

namespace kwise::detail {

judged_ratio judge_ratios(std::vector<double> ratios, double limit, bool are_lower_bounds, double false_alarm_rate) {
  judged_ratio judged{median_of(std::move(ratios), 1 - 2 * false_alarm_rate / most_finalists)};
  if (!judged.median.bounds) return judged;
  if (judged.median.bounds->low >= limit) judged.verdict = stress_verdict::confirmed;
  if (judged.median.bounds->high < limit && !are_lower_bounds) judged.verdict = stress_verdict::below;
  return judged;
}

std::size_t costliest_of(std::span<const judged_ratio> judged) {
  const auto rank = [](const judged_ratio& each) {
    return std::pair(each.verdict == stress_verdict::confirmed, each.median.value);
  };
  return static_cast<std::size_t>(std::ranges::max_element(judged, {}, rank) - judged.begin());
}

std::vector<double> ratios_to(std::span<const double> control, std::span<const double> costs) {
  std::vector<double> ratios(costs.size());
  std::ranges::transform(costs, control, ratios.begin(), std::divides<>());
  return ratios;
}

label_set stress_labels(const stress_request& request) {
  return {{"experiment", "stress"}, {"slots", request.slots}, {"load", request.load},
          {"size", request.keys()}, {"limit", request.limit}, {"key_type", request.strings ? "text" : "int"}};
}

label_set control_labels(const label_set& labels) {
  return with_labels(labels, {{"keys", "random"}, {"origin", "control"}, {"pattern", "random keys"}});
}

result cost_ratio_result(const label_set& labels, const judged_ratio& judged, std::string method) {
  constexpr std::array<const char*, 3> verdicts{"below", "unresolved", "confirmed"};
  return {.labels = with_labels(labels, {{"verdict", verdicts[static_cast<std::size_t>(judged.verdict)]}}),
          .metric = "cost_ratio",
          .unit = "x random keys",
          .value = judged.median.value,
          .bounds = judged.median.bounds,
          .method = std::move(method)};
}

void record_probe_sample(recorder& sink, const label_set& labels, std::span<const double> probes,
                         const stress_request& request) {
  const result described{.labels = labels, .unit = "probes", .method = fmt::format("{} fresh seeds", probes.size())};
  const auto record = [&](const char* metric, const estimate& found) {
    result each = described;
    each.metric = metric;
    each.value = found.value;
    each.bounds = found.bounds;
    sink.add(std::move(each));
  };
  const std::vector<double> sample(probes.begin(), probes.end());
  record("hit_probes_median", median_of(sample));

  std::vector<weighted_cost> draws;
  draws.reserve(sample.size());
  for (const double cost : sample) draws.push_back({.cost = cost});
  result mean = mean_result(described, draws, 1);
  mean.metric = "hit_probes";
  mean.expected = knuth_costs(request.slots, request.keys()).hit_probes;
  sink.add(std::move(mean));

  record("hit_probes_p99", upper_quantile(sample, 0.99).value_or(estimate{quantile(sample, 0.99)}));
  record("hit_probes_worst", {std::ranges::max(sample)});
}

bool rests_on_a_stopped_round(const estimate& median, std::span<const hit_times> rounds,
                              const std::function<double(const hit_times&)>& figure) {
  const double highest_used = median.bounds ? median.bounds->high : median.value;
  return std::ranges::any_of(
      rounds, [&](const hit_times& round) { return round.hit_work_limit && figure(round) <= highest_used; });
}

result time_result(const label_set& labels, std::string metric, std::span<const hit_times> rounds,
                   const std::function<double(const hit_times&)>& figure) {
  std::vector<double> sample(rounds.size());
  std::ranges::transform(rounds, sample.begin(), figure);
  const estimate median = median_of(sample);
  const bool is_limited = labels.at("keys") != "random" && rests_on_a_stopped_round(median, rounds, figure);
  const bool is_time = metric == "time";
  return {.labels = labels,
          .metric = std::move(metric),
          .unit = is_time ? "ns" : "x random keys",
          .value = median.value,
          .bounds = is_limited ? std::nullopt : median.bounds,
          .kind = result_kind::timing,
          .method = fmt::format("a hit, median of {} rounds", rounds.size()),
          .caveat = is_limited ? result_caveat::work_limit : result_caveat::none};
}

}  // namespace kwise::detail
