#pragma once

#include <vector>

#include "reports/document.hpp"
#include "reports/selection.hpp"

namespace kwise {

/// The latency ladder, cache lines against probes, the load sweep, overlapping misses, and any hardware counters.
std::vector<section> hardware_sections(const selection& all);

}  // namespace kwise
