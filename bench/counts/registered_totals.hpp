#pragma once

#include <cstdint>

#include "reports/results/recording.hpp"

namespace kwise {

/// Fills each table that a user has registered, and records what it asks of `counting_allocator`. It has no observer,
/// so its probes are not known.
plan registered_count_steps(std::uint64_t seed);

}  // namespace kwise
