#pragma once

#include "reports/results/recording.hpp"

namespace kwise {

/// All that the report counts of the other tables. The experiments are "chain_lengths", "perfect_hashing",
/// "probe_orders" and "run_lengths"; reports/sections/structure_sections.hpp shows them.
plan structure_report_steps(const run_settings& settings);

}  // namespace kwise
