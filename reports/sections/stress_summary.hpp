// What `kwise stress` prints.
#pragma once

#include <string>

#include "reports/results/selection.hpp"

namespace kwise {

/// `results` are those of one search, on one family or table.
std::string stress_summary(const selection& results);

}  // namespace kwise
