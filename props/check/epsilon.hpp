// A bound that is written as a formula, such as (n/7 + 2)/2^60.
#pragma once

#include <string_view>

namespace kwise::check::detail {

/// The value of `formula`, which has numbers, n, m, + - * / ^ %, brackets, ceil() and floor(). Throws `input_error` if
/// it has anything else.
double formula_value(std::string_view formula, double n, double m);

}  // namespace kwise::check::detail
