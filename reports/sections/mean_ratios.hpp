#pragma once

#include <optional>
#include <string>
#include <vector>

#include "reports/results/selection.hpp"
#include "reports/views/document.hpp"

namespace kwise {

/// Each contender's geometric mean ratio to Abseil over the sizes of `sweep`, which is part of `all`. Nothing unless it
/// has two sizes.
std::optional<section> mean_ratio_section(const selection& all, const selection& sweep,
                                          const std::string& title_suffix);

/// The price of each family in each cache level, from the report's own sweep, and why it changes.
std::vector<section> price_by_level_sections(const selection& all);

}  // namespace kwise
