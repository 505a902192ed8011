// Which family suits a user's keys.
#pragma once

#include <vector>

#include "reports/results/selection.hpp"
#include "reports/views/document.hpp"

namespace kwise {

/// A section for each key set: the pick, the families to avoid, and what the run cannot show. If there are several, one
/// with a row for each comes first.
std::vector<section> key_advice_sections(const selection& all);

}  // namespace kwise
