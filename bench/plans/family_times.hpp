#pragma once

#include "baselines/subjects/user_family.hpp"
#include "reports/results/recording.hpp"

namespace kwise {

/// The times of a report on the `named` families, beside a few of the catalog's: alone, in `flat_map` on random keys of
/// several sizes, and on consecutive keys and strings. Throws `subject_error` if one misbehaves on those.
plan family_time_steps(const family_choice& named, const run_settings& settings);

}  // namespace kwise
