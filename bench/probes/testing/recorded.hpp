// Runs steps and reads their results, for tests.
#pragma once

#include <gtest/gtest.h>

#include <cmath>
#include <stdexcept>
#include <string>
#include <string_view>

#include "reports/results/recording.hpp"
#include "reports/results/selection.hpp"

namespace kwise {

struct recorded : results_file {
  explicit recorded(const plan& steps) {
    recorder sink(*this);
    for (const step& each : steps) each.run(sink);
  }

  [[nodiscard]] bool has(std::string_view metric) const { return !selection(results).metric(metric).empty(); }

  /// The last result with that metric.
  result operator[](std::string_view metric) const {
    if (!has(metric)) throw std::logic_error("no result for " + std::string(metric));
    return *selection(results).metric(metric).last();
  }
};

inline double standard_error_of(const result& mean) { return (mean.bounds.value().high - mean.value) / 1.96; }

/// Five standard errors: a normal mean fails by chance once in a million.
inline testing::AssertionResult agrees_with(const result& mean, double truth, double error_of_truth = 0) {
  const double margin = 5 * std::hypot(standard_error_of(mean), error_of_truth);
  return testing::AssertionResult(std::abs(mean.value - truth) <= margin)
         << mean.metric << " is " << mean.value << " +- " << margin << ", against " << truth;
}

}  // namespace kwise
