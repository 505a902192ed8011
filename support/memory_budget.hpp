#pragma once

#include <string_view>

namespace kwise {

/// What this process can still allocate: the least that the system, its control group and its limits allow.
double free_memory_bytes();

/// Throws `input_error` if `what` needs more than that. Sizes are doubles so that absurd ones cannot overflow.
void require_memory(double bytes, std::string_view what);

}  // namespace kwise
