#pragma once

#include <string>

#include "reports/results/selection.hpp"

namespace kwise {

/// The results of `kwise probes` for a terminal: the labels that they share, a row for each with the value that theory
/// expects and what the two show, and how they were estimated.
std::string probe_summary(const selection& results);

}  // namespace kwise
