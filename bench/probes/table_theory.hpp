// What each count of table_counts.hpp comes to, on average, under a truly random function.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "bench/probes/table_counts.hpp"

namespace kwise {

/// Nothing where no formula is known. Double hashing gets the values of uniform probing, which it nears as it grows.
std::optional<double> expected_count(std::string_view table, const table_count& count, std::size_t slots,
                                     std::size_t keys);

}  // namespace kwise
