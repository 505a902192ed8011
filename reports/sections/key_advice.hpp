// Which family suits a user's keys.
#pragma once

#include <vector>

#include "reports/results/selection.hpp"
#include "reports/views/document.hpp"

namespace kwise {

/// One section, with a row for each key set: the advice in brief.
std::vector<section> key_summary_sections(const selection& all);

/// A section for each key set: the pick, its ties, the families to avoid, and what the draws cannot show.
std::vector<section> key_advice_sections(const selection& all);

}  // namespace kwise
