// A collision in a step on 64 bits takes some 2^33 evaluations, which is too many to interpret. So the step is
// compiled.
#pragma once

#include <functional>
#include <kwise/word_stream.hpp>
#include <optional>

#include "props/read/graph/evaluate.hpp"

namespace kwise::read {

using word_pair = std::pair<std::uint64_t, std::uint64_t>;

/// A node of up to 64 bits, as a function of the 8 bytes of the key from `first` on. It depends on no earlier byte.
struct word_step {
  const graph& code;
  node_id target;
  std::size_t first;
  const node_values& start;  ///< for a key with the right other bytes
  std::function<std::uint64_t(std::uint64_t)> interpreted;
};

/// Two different words with one image, by van Oorschot and Wiener's form of Pollard's rho. It gives up after about half
/// a minute's worth of steps.
std::optional<word_pair> walk_far(const word_step& step, word_stream& words);

}  // namespace kwise::read
