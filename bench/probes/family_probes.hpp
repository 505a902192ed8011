// Linear probing under many draws of an ordinary family, or of a user's own, on one key set.
#pragma once

#include <string_view>

#include "bench/probe_request.hpp"

namespace kwise {

/// Records the means and the distribution over draws, labelled with `experiment`. The keys are made and the request is
/// checked here, so `input_error` comes before any step runs.
plan family_probe_steps(const probe_request& request, std::string_view experiment = "everyday");

}  // namespace kwise
