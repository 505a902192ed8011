// The families that the user named with --family.
#pragma once

#include <string>
#include <vector>

#include "reports/results/selection.hpp"
#include "reports/views/document.hpp"

namespace kwise {

std::vector<std::string> named_families(const selection& all);

/// One section for them all: what the checker, the probe counts and the timings found about each.
std::vector<section> named_family_sections(const selection& all);

}  // namespace kwise
