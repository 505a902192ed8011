#pragma once

#include <string>

#include "reports/results/selection.hpp"
#include "reports/views/document.hpp"

namespace kwise {

/// Each contender's geometric mean ratio to Abseil over the sizes of `sweep`, which is part of `all`.
section mean_ratio_section(const selection& all, const selection& sweep, const std::string& title_suffix);

}  // namespace kwise
