// Which independence claims survive the checker, family by family.
#pragma once

#include <vector>

#include "reports/document.hpp"
#include "reports/selection.hpp"

namespace kwise {

std::vector<section> verdict_matrix_sections(const selection& results);

}  // namespace kwise
