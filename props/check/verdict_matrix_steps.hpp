// Every catalog family, checked at its declared claim and one above.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "baselines/subjects/subject_options.hpp"
#include "props/check/source_reader.hpp"
#include "reports/results/recording.hpp"

namespace kwise {

/// One step for each family, narrowed as `shape` says; a family that is too narrow for that is left out with a note.
/// With so many checks, each searches less deeply than a single one at the same effort.
plan verdict_matrix_steps(const run_settings& settings, const subject_options& shape = {});

/// A row for a family that the user named, searched as deeply as by `kwise check`: at `claimed` and one above, or, if
/// there is no claim or it falls, for the largest independence that stands.
step named_verdict_step(std::shared_ptr<const subject> box, std::string name, std::optional<claim> claimed,
                        const run_settings& settings, std::shared_ptr<check::source_reader> reader = nullptr);

}  // namespace kwise
