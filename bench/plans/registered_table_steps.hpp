// What the report measures of the registered tables.
#pragma once

#include <memory>
#include <span>

#include "bench/keys/key_set.hpp"
#include "reports/results/recording.hpp"

namespace kwise {

/// No steps if no table is registered. Their results have the label `role` = "registered".
plan registered_table_steps(const run_settings& settings);

/// The same for a report on the user's keys.
plan registered_table_key_steps(std::span<const std::shared_ptr<const key_source>> key_sets,
                                const run_settings& settings);

}  // namespace kwise
