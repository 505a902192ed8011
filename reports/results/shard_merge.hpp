// Puts the shards of a run together again. Files that are no shards are passed over.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "reports/results/merge.hpp"

namespace kwise {

/// The results in the order of one whole run, whatever the order of the files. There must be a shard among them.
/// Throws `input_error` for a shard that is given twice, and for shards of different plans, seeds or builds.
results_file join_shards(std::span<const named_results> parts);

/// A sentence on the shards that are missing, and one on each that was interrupted.
std::vector<std::string> shard_gaps(std::span<const named_results> parts);

}  // namespace kwise
