// Two runs on one page: a summary, the worst changes, old and new curves in one chart, and both contexts.
#pragma once

#include "reports/gate/outcome.hpp"
#include "reports/results/merge.hpp"
#include "reports/views/document.hpp"

namespace kwise {

/// Judged by the gate's default rules. Throws `input_error` if the two have nothing in common.
document compose_comparison(const named_results& base, const named_results& head);

/// For any outcome. Benchmarks whose names differ in one number, as "find/8" and "find/64" do, make a curve.
document compose_comparison(const gate_outcome& outcome);

}  // namespace kwise
