#pragma once

#include <string>
#include <vector>

#include "reports/results/selection.hpp"
#include "reports/views/document.hpp"

namespace kwise {

/// What each family's median and worst draws cost in each cache level.
std::vector<section> draw_price_sections(const selection& all);

/// The timings behind that, with Abseil's under the same draws.
std::vector<section> priced_draw_sections(const selection& all);

/// One draw's `hit_probes` over a random function's mean at that load.
double excess_of_draw(const result& probes);

/// Risk is decided by probes, which are exact, and never by a time.
inline constexpr double bad_draw_excess = 2;

}  // namespace kwise
