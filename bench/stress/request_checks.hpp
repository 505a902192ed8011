#pragma once

#include "bench/stress/stress.hpp"

namespace kwise::detail {

/// Throws `input_error` unless the size, the load and the limit make sense, with at most `most_slots` slots.
void require_sensible(const stress_request& request, std::size_t most_slots);

}  // namespace kwise::detail
