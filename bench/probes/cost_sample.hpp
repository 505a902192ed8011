// The tables that one experiment drew, and the results that they give.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "bench/probes/probe_census.hpp"
#include "bench/probes/weighted_mean.hpp"
#include "reports/results/recording.hpp"

namespace kwise {

/// What a truly random function costs on average. Knuth gives no longest run.
struct knuth_costs {
  double hit_probes;
  double miss_probes;

  knuth_costs(std::size_t slots, std::size_t keys);
};

struct weighted_table {
  table_costs costs;
  double weight = 1;
};

/// Roughly, for the estimate of the time left.
inline constexpr double seconds_per_counted_slot = 3e-9;

/// Holding a draw and working out its statistics takes about this much.
inline constexpr double bytes_per_draw = 128;

std::vector<weighted_cost> costs_in(std::span<const weighted_table> tables, double table_costs::*cost);

/// Records `hit_probes`, `miss_probes` and `longest_run`, from rounds of `per_round` tables.
void record_mean_costs(recorder& sink, const label_set& labels, std::span<const weighted_table> tables,
                       std::size_t per_round, const knuth_costs& knuth, const std::string& method);

/// The mean of rounds of `per_round` searches, or of any other cost.
result mean_result(result described, std::span<const weighted_cost> draws, std::size_t per_round);

/// Records the median, the upper quantiles that the sample is large enough for, and the worst. The first table of
/// each round must be a plain draw.
void record_hit_distribution(recorder& sink, const label_set& labels, std::span<const weighted_table> tables,
                             std::size_t per_round);

}  // namespace kwise
