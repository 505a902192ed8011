#pragma once

#include <string>
#include <vector>

#include "reports/results/merge.hpp"

namespace kwise {

/// A time in nanoseconds whose interval reaches `margin` of it either way.
inline result timing_of(label_set labels, double value, double margin = 0.005, const std::string& metric = "time") {
  return {.labels = std::move(labels),
          .metric = metric,
          .unit = "ns",
          .value = value,
          .bounds = interval{value * (1 - margin), value * (1 + margin), 0.96},
          .kind = result_kind::timing};
}

inline named_results run_of(std::string name, std::vector<result> results) {
  return {std::move(name), {{.cpu = "a CPU", .compiler = "GNU 12", .seed = 1, .effort = "quick"}, std::move(results)}};
}

}  // namespace kwise
