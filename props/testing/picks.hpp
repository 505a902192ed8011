// Shrinkable inputs, to be called inside a RapidCheck property. They are not uniform: never take a coefficient that
// must be uniform from here.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "props/testing/probed_table.hpp"

namespace kwise {

/// A number from `least` to `most`, which shrinks towards `least`.
std::uint64_t pick_number(std::uint64_t least, std::uint64_t most);

/// Up to `most_numbers` numbers below `bound`.
std::vector<std::uint64_t> pick_numbers(std::uint64_t most_numbers, std::uint64_t bound);

/// An order of 0, ..., count - 1, which shrinks towards the ascending one.
std::vector<std::size_t> pick_order(std::size_t count);

/// Up to 256 slots and fewer keys, with a load of at most `thirds` / 3. The homes lie in a window that may be narrow
/// and may wrap round, so that long runs are common.
key_placement pick_placement(unsigned thirds = 3);

}  // namespace kwise
