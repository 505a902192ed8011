#pragma once

#include <span>
#include <string>

#include "reports/results/result.hpp"

namespace kwise {

struct named_results {
  std::string name;
  results_file file;
};

/// The results of several runs, or of the shards of a run, as those of one. If the times come from several machines,
/// each says from which. Throws `input_error` if the whole would mislead: if times come from different builds, if two
/// files give different values for one measurement, or if the shards do not fit together.
results_file merge_results(std::span<const named_results> parts);

/// Whether two files are to be compared rather than merged: they give different values for one measurement, or have
/// most of their measurements in common. Two shards are so only as the same shard of two builds.
bool measure_the_same(const results_file& a, const results_file& b);

}  // namespace kwise
