// Every catalog family, checked at its declared claim and one above.
#pragma once

#include "baselines/subjects/subject_options.hpp"
#include "reports/recording.hpp"

namespace kwise {

/// One step for each family, narrowed as `shape` says; a family that is too narrow for that is left out with a note.
/// With so many checks, each searches less deeply than a single one at the same effort.
plan verdict_matrix_steps(const run_settings& settings, const subject_options& shape = {});

}  // namespace kwise
