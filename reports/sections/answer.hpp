#pragma once

#include <vector>

#include "reports/results/selection.hpp"
#include "reports/views/document.hpp"

namespace kwise {

/// The first screen: what to use, and for each choice the time on random keys beside the time on the worst keys or draw
/// that the run found.
std::vector<section> answer_sections(const selection& all);

}  // namespace kwise
