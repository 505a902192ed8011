// Means and quantiles over draws, for costs whose mean is made of rare events. docs/reference/probes.md gives the
// reasoning.
#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include "support/statistics.hpp"

namespace kwise {

struct weighted_cost {
  double weight = 1;
  double cost = 0;
};

struct mean_cost {
  estimate mean;
  bool few_draws_dominate = false;
};

/// `draws` holds independent rounds of `per_round` draws. In each, the weights add up to 1 in expectation and the sum
/// of weight × cost is unbiased. A plain sample has rounds of one draw. No cost is below 1, so neither is the result.
mean_cost mean_over_rounds(std::span<const weighted_cost> draws, std::size_t per_round);

/// The quantile `q` of a plain sample, with an interval between two order statistics. Nothing unless the sample is
/// large enough to have five values beyond it.
std::optional<estimate> upper_quantile(std::span<const double> sample, double q);

}  // namespace kwise
