#pragma once

#include <vector>

#include "reports/results/selection.hpp"
#include "reports/views/document.hpp"

namespace kwise {

/// At which size hashing starts to win, and the closest pair's time per point.
std::vector<section> structure_time_sections(const selection& all);

}  // namespace kwise
