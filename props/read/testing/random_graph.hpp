// Random programs on words of a few bits, in which every wrap and corner is common.
#pragma once

#include <kwise/word_stream.hpp>

#include "props/read/graph/evaluate.hpp"

namespace kwise::read {

struct random_program {
  graph plain;  ///< each step as one node
  graph built;  ///< as the builder has simplified it
  /// For each step, its node in the one and in the other.
  std::vector<std::pair<node_id, node_id>> steps;
  /// Every input that it can tell apart.
  std::vector<input> inputs;
};

inline constexpr std::uint64_t largest_random_key = 15;

random_program draw_program(word_stream& words, int steps);

}  // namespace kwise::read
