// Linear probing under many draws of an ordinary family, or of a user's own, on one key set.
#pragma once

#include <string_view>

#include "bench/probes/probe_request.hpp"
#include "bench/probes/table_shape.hpp"

namespace kwise {

/// Records the means and the distribution over draws, labelled with `experiment`. The keys are made and the request is
/// checked here, so `input_error` comes before any step runs.
plan family_probe_steps(probe_request request, std::string_view experiment = "everyday");

/// The same at once, for `request.draws` draws, on keys that several families share. `labels` are added to the usual.
void count_family_probes(const probe_request& request, const table_shape& shape, const any_keys& keys,
                         const label_set& labels, recorder& sink);

}  // namespace kwise
