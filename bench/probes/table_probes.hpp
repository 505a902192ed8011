// Any hash table of the catalog under many draws of a family, on one key set.
#pragma once

#include <cstddef>
#include <string_view>

#include "bench/probes/probe_request.hpp"

namespace kwise {

struct table_experiment {
  std::string_view name = "table_probes";
  /// Chains or runs are counted by length up to this one; not at all if it is 0.
  std::size_t longest_counted = 0;
};

/// Records `hit_probes`, `miss_probes`, `longest_hit` and what else suits `request.table`: `chain_length`, or `tries`,
/// `slots_per_key` and `tries_per_bucket`. Each is a mean over draws, beside the value for a random function. Throws
/// `input_error` for a table, size, load or number of draws that cannot be run.
plan table_probe_steps(const probe_request& request, const table_experiment& experiment = {});

}  // namespace kwise
