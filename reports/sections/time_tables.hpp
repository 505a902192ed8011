// Timings that are not swept over sizes.
#pragma once

#include <vector>

#include "reports/results/selection.hpp"
#include "reports/views/document.hpp"

namespace kwise {

std::vector<section> hashing_sections(const selection& all);

/// Each contender on each key set.
std::vector<section> key_set_time_sections(const selection& all);

/// Real tables under the families that are built to be bad.
std::vector<section> worst_case_time_sections(const selection& all);

}  // namespace kwise
