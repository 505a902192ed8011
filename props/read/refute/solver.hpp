// Finds a key that gives some nodes chosen values, by undoing the graph one link at a time.
//
// A link runs from a few nodes, through which all the free bytes pass, to one or two whose values are wanted. It is
// solved as a black box: by elimination if it is affine over GF(2), or bit by bit if each bit depends on lower ones.
#pragma once

#include <optional>

#include "props/read/graph/evaluate.hpp"

namespace kwise::read {

struct goal {
  node_id id = 0;
  uint128 value = 0;
};

/// Bytes of a key, which is at most 128 long.
using byte_set = uint128;

constexpr byte_set bytes_from(std::size_t first, std::size_t count) {
  return mask_of(static_cast<unsigned>(count)) << first;
}

/// The bytes of the key that a node is computed from.
byte_set bytes_under(const graph& code, node_id id);

/// Each word of 8 or 4 bytes within `within`, and each two of them, the last words first.
std::vector<byte_set> words_and_pairs(byte_set within);

/// Changes only the loads that touch `free`. Every answer has been checked. It pays one of `work` for each node that it
/// computes.
std::optional<std::string> solve(const graph& code, const input& start, std::span<const goal> goals, byte_set free,
                                 std::int64_t& work);

/// The same, with each likely choice of free bytes in turn.
std::optional<std::string> solve(const graph& code, const input& start, std::span<const goal> goals,
                                 std::int64_t& work);

}  // namespace kwise::read
