// Which independence claims survive the checker, family by family.
#pragma once

#include <string>
#include <vector>

#include "reports/results/selection.hpp"
#include "reports/views/document.hpp"

namespace kwise {

std::vector<section> verdict_matrix_sections(const selection& results);

/// "proved", "not refuted" or "refuted", for a result of the metric `refuted`.
std::string verdict_in_words(const result& verdict);

}  // namespace kwise
