#pragma once

#include <vector>

#include "reports/results/selection.hpp"
#include "reports/views/document.hpp"

namespace kwise {

/// For each of a user's key sets: every family's probes beside Knuth's, the luck of its draws, and its times.
std::vector<section> user_key_sections(const selection& all);

}  // namespace kwise
