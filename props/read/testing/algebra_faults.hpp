// Holds the algebra to what it says of each node.
#pragma once

#include "props/read/graph/evaluate.hpp"

namespace kwise::read {

/// Empty if, on each input, every node of the output's cone lies within its bounds and equals its polynomial, and every
/// variable lies within its own bounds. Otherwise, the first that does not.
std::string fault_of_algebra(const graph& code, std::uint64_t max_key, std::span<const input> inputs);

}  // namespace kwise::read
