// What a report on a user's keys measures: every family's probes on them, and its times.
#pragma once

#include <memory>
#include <span>

#include "baselines/subjects/user_family.hpp"
#include "bench/keys/key_set.hpp"
#include "reports/results/recording.hpp"

namespace kwise {

/// The experiment is "your-keys". A family that does not take a key set is recorded as `left_out`. Throws `input_error`
/// or `subject_error` if one of `named` takes none of them, or misbehaves.
plan key_report_steps(std::span<const std::shared_ptr<const key_source>> key_sets, const family_choice& named,
                      const run_settings& settings);

}  // namespace kwise
