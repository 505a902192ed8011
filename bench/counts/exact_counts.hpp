// The counts that the gate compares: whole numbers that follow from the seed alone. docs/reference/gating-counts.md
// lists them.
//
// Nothing here may depend on an address, on the layout of a library's type, on floating-point functions, or on a file.
#pragma once

#include <cstdint>

#include "reports/results/recording.hpp"

namespace kwise {

/// Every table and every ordinary family of the catalogs.
plan exact_count_steps(std::uint64_t seed);

}  // namespace kwise
