// The frontier of a hash is the values that depend on the key alone and are then mixed with the seed. A search chooses
// values there, tries them on the rest of the graph, and only then solves for the keys.
#pragma once

#include "props/read/refute/solver.hpp"

namespace kwise::read {

/// One for each node of the frontier, in its order.
using frontier_values = std::vector<uint128>;

class frontier {
 public:
  /// There is one input for each seed to try, all with the same key.
  frontier(const graph& hash, std::vector<input> inputs);

  const graph& code;
  std::vector<input> inputs;
  std::vector<node_id> nodes;             ///< in the order of their first use
  std::vector<node_id> rest;              ///< what is computed from them, up to the output
  frontier_values start;                  ///< for the inputs' key
  std::vector<node_values> start_values;  ///< of every node, for each input
  std::vector<node_values> values;        ///< the same, as the last trial left them
  std::int64_t work = 0;                  ///< what is left, in nodes computed

  [[nodiscard]] const std::string& key() const { return inputs[0].key; }
  [[nodiscard]] uint128 ones(std::size_t at) const { return code[nodes[at]].ones; }
  [[nodiscard]] uint128 start_output(std::size_t seed) const { return start_values[seed][code.output]; }
  uint128 output(const frontier_values& chosen, std::size_t seed);

  /// A key that gives these values, or at least those that differ from `start`.
  std::optional<std::string> key_for(const frontier_values& chosen);

  /// "bytes 8 to 15 (hash.c:12)": what a node of the frontier is made of, and where.
  [[nodiscard]] std::string source_of(std::size_t at) const;
};

/// "bytes 0 to 3 and 8 to 11"
std::string bytes_text(byte_set bytes);

}  // namespace kwise::read
