#include "bench/probes/cost_sample.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <kwise/formulas/knuth.hpp>

namespace kwise {

knuth_costs::knuth_costs(std::size_t slots, std::size_t keys)
    : hit_probes(linear_probing_hit_probes(slots, keys)), miss_probes(linear_probing_miss_probes(slots, keys)) {}

result mean_result(result described, std::span<const weighted_cost> draws, std::size_t per_round) {
  const auto [mean, few_draws_dominate] = mean_over_rounds(draws, per_round);
  described.value = mean.value;
  described.bounds = mean.bounds;
  if (few_draws_dominate) {
    described.caveat = result_caveat::lower_estimate;
    described.method += "; a few draws dominate, so this is a lower estimate";
  }
  return described;
}

std::vector<weighted_cost> costs_in(std::span<const weighted_table> tables, double table_costs::*cost) {
  std::vector<weighted_cost> draws;
  draws.reserve(tables.size());
  for (const weighted_table& table : tables) draws.push_back({table.weight, table.costs.*cost});
  return draws;
}

void record_mean_costs(recorder& sink, const label_set& labels, std::span<const weighted_table> tables,
                       std::size_t per_round, const knuth_costs& knuth, const std::string& method) {
  const auto record = [&](const char* metric, const char* unit, double table_costs::*cost,
                          std::optional<double> expected) {
    sink.add(mean_result({.labels = labels, .metric = metric, .unit = unit, .expected = expected, .method = method},
                         costs_in(tables, cost), per_round));
  };
  record("hit_probes", "probes", &table_costs::hit_probes, knuth.hit_probes);
  record("miss_probes", "probes", &table_costs::miss_probes, knuth.miss_probes);
  record("longest_run", "slots", &table_costs::longest_run, std::nullopt);
}

void record_hit_distribution(recorder& sink, const label_set& labels, std::span<const weighted_table> tables,
                             std::size_t per_round) {
  std::vector<double> hit_probes;
  for (std::size_t i = 0; i < tables.size(); i += per_round) hit_probes.push_back(tables[i].costs.hit_probes);
  const auto record = [&](std::string_view name, const std::optional<estimate>& found) {
    if (!found) return;
    sink.add({.labels = labels,
              .metric = fmt::format("hit_probes_{}", name),
              .unit = "probes",
              .value = found->value,
              .bounds = found->bounds,
              .method = fmt::format("among {} plain draws", hit_probes.size())});
  };
  record("median", median_of(hit_probes));
  record("p90", upper_quantile(hit_probes, 0.9));
  record("p99", upper_quantile(hit_probes, 0.99));
  record("p999", upper_quantile(hit_probes, 0.999));
  record("worst", estimate{std::ranges::max(hit_probes)});
}

}  // namespace kwise
