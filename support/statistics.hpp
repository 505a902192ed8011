// Estimates and intervals, as pure functions. docs/internals/methods.md says when each applies.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "support/interval.hpp"

namespace kwise {

struct estimate {
  double value = 0;
  std::optional<interval> bounds;  ///< absent if the sample is too small for one
};

/// The smallest sample value that at least the share `q` of the sample does not exceed.
double quantile(std::vector<double> sample, double q);

/// The mean, with Student's interval.
estimate mean_of(std::span<const double> sample, double confidence = 0.95);

/// The median, with an interval between two order statistics, which holds for any distribution. The interval states
/// the confidence that it really has, which is at least that asked for. At 95% it takes six values.
estimate median_of(std::vector<double> sample, double confidence = 0.95);

double geometric_mean(std::span<const double> sample);

}  // namespace kwise
