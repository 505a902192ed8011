#pragma once

#include "baselines/subjects/user_family.hpp"
#include "reports/results/recording.hpp"

namespace kwise {

/// All that the report counts of linear probing. The experiments are "knuth" (against load), "worst_case" and "growth"
/// (against size), "everyday" (every family on every key set) and "bad_keys" (the polynomials on algebraic key sets).
plan linear_probing_report_steps(const run_settings& settings);

/// The experiments "knuth", "growth" and "everyday", with the `named` families among the usual ones.
plan family_probe_report_steps(const family_choice& named, const run_settings& settings);

}  // namespace kwise
