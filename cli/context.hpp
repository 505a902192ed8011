#pragma once

#include "reports/results/recording.hpp"
#include "reports/results/result.hpp"

namespace kwise::cli {

/// This machine, this build and these settings.
run_context describe_run(const run_settings& settings);

}  // namespace kwise::cli
