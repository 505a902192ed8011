// Times real tables under a worst-case family, with its values computed ahead so that only the table is timed.
#pragma once

#include <cstddef>

#include "baselines/catalog/worst_case_catalog.hpp"
#include "reports/results/recording.hpp"

namespace kwise {

/// Times the search for the designated key, or building the table if the family has no such key; beside the same
/// tables under random values. Each table is drawn afresh and queried once, so no query is a warm repeat.
step worst_case_time_step(const worst_case_entry& family, std::size_t slots, const run_settings& settings);

}  // namespace kwise
