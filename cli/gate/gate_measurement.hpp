// What the gate counts.
#pragma once

#include <cstdint>

#include "reports/results/recording.hpp"

namespace kwise::cli {

/// The exact counts of the tables and families, a few verdicts of the checker, and the counts of users' own tables.
plan gate_count_steps(std::uint64_t seed);

}  // namespace kwise::cli
