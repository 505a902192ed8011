#pragma once

#include <cstdint>

#include "baselines/catalog/family_catalog.hpp"
#include "reports/results/recording.hpp"

namespace kwise {

/// Counts in a `flat_map` at load 3/4 under several draws of `family`, on random keys, structured keys and strings.
void record_family_totals(const family_entry& family, std::uint64_t seed, recorder& sink);

}  // namespace kwise
