#pragma once

#include "reports/results/recording.hpp"

namespace kwise {

/// Everything that the report times, with the latency ladder and the cache-line counts that explain it. What the
/// opening answer needs comes first, in case the run is cut short.
plan timing_report_steps(const run_settings& settings);

}  // namespace kwise
