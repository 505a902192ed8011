#pragma once

#include <cstdint>

#include "baselines/catalog/family_catalog.hpp"
#include "reports/results/recording.hpp"

namespace kwise {

/// Counts in a `flat_map` at load 3/4 under several draws of `family`, on random keys, structured keys and strings.
void record_family_totals(const family_entry& family, std::uint64_t seed, recorder& sink);

/// The probes of hits alone, with the hash's own home bits. No table is filled, as some of these keys take quadratic
/// time.
void record_everyday_totals(const family_entry& hash, std::uint64_t seed, recorder& sink);

}  // namespace kwise
