#pragma once

#include <cstddef>

#include "reports/results/recording.hpp"

namespace kwise {

/// Times `closest_pair` on uniform points, per point.
step closest_pair_time_step(std::size_t points, const run_settings& settings);

}  // namespace kwise
