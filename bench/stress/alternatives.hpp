// Which families a key set does not hurt, and how quick they are on it.
#pragma once

#include "bench/stress/key_search.hpp"

namespace kwise::detail {

/// Records `alternative_time`, in `flat_map`, for the few quickest families of the catalog whose probes on the keys
/// stay below the limit at the median and at the 99th percentile. Some of them have a guarantee for all keys.
void record_alternatives(const finalist& worst, const stress_request& request, const label_set& labels, recorder& sink);

}  // namespace kwise::detail
