// Finds the changes that lie along a curve, and charts the curves that moved most.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "reports/gate/outcome.hpp"
#include "reports/views/document.hpp"

namespace kwise::detail {

struct sweep_point {
  std::string chart;
  std::string curve;
  std::string subject;  ///< whose colour the curve takes
  std::string x_title;
  double x = 0;
  const change* found = nullptr;
  std::optional<interval> base_bounds;
  std::optional<interval> head_bounds;
};

/// Along whichever numeric label makes the longest curves of each experiment. `outcome` is that of the two files.
std::vector<sweep_point> sweeps_by_label(const gate_outcome& outcome, const results_file& base,
                                         const results_file& head);

/// Along the first argument in each benchmark's name.
std::vector<sweep_point> sweeps_by_name(const gate_outcome& outcome);

std::vector<section> sweep_sections(const std::vector<sweep_point>& points);

}  // namespace kwise::detail
