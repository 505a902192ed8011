#pragma once

#include <vector>

#include "reports/results/selection.hpp"
#include "reports/views/document.hpp"

namespace kwise {

/// Time against size for each operation, from the report's sweep and from `kwise bench`; and memory per key.
std::vector<section> time_by_size_sections(const selection& all);

}  // namespace kwise
