#pragma once

#include <string>

#include "reports/results/recording.hpp"

namespace kwise {

/// Counts the probes and the distinct cache lines of a hit and of a miss, on random keys in the real table. The lines
/// include those of the family's own tables. Records `hit_probes`, `miss_probes`, `hit_lines` and `miss_lines`.
step cache_lines_step(std::string table, std::string family, double load, const run_settings& settings);

}  // namespace kwise
