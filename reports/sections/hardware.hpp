#pragma once

#include <vector>

#include "reports/results/selection.hpp"
#include "reports/views/document.hpp"

namespace kwise {

/// The latency ladder, cache lines against probes, the load sweep, overlapping misses, and any hardware counters.
std::vector<section> hardware_sections(const selection& all);

}  // namespace kwise
