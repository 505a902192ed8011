#pragma once

#include <vector>

#include "reports/results/selection.hpp"
#include "reports/views/document.hpp"

namespace kwise {

/// Measured against predicted: chain lengths, the perfect tables' tries and space, the three probe orders, linear
/// probing's run lengths, and any table that `kwise probes --table` counted. A section without results is left out.
std::vector<section> structure_sections(const selection& results);

}  // namespace kwise
