#pragma once

#include <vector>

#include "reports/results/selection.hpp"
#include "reports/views/document.hpp"

namespace kwise {

/// What each k costs on a typical draw, what it risks on a bad one, and which family to pick, at each cache level.
std::vector<section> answer_sections(const selection& all);

/// The timings behind that answer, with Abseil's under the same draws.
std::vector<section> priced_draw_sections(const selection& all);

}  // namespace kwise
