#pragma once

#include <span>
#include <string>

#include "reports/results/selection.hpp"
#include "reports/views/document.hpp"

namespace kwise::detail {

/// The median, upper quantiles and worst of each family's draws, on one key set in one table. `results` must hold a
/// worst draw. The chart shows a few usual families, and those `named`.
section distribution_section(const selection& results, std::span<const std::string> named);

}  // namespace kwise::detail
