// A graph is trusted only after it has agreed with the function that the user's own compiler made of the source.
#pragma once

#include "baselines/subjects/subject.hpp"
#include "props/read/graph/evaluate.hpp"
#include "props/read/lifted_source.hpp"
#include "props/read/prove/match.hpp"

namespace kwise::read {

/// How far a loop on data is unrolled. A few rounds are enough for one that reduces, and leave a graph that can be
/// proved. One over the bits of a word needs many.
inline constexpr unsigned few_rounds = 4;
inline constexpr unsigned many_rounds = 130;

struct compiled_function {
  std::filesystem::path library;
  bool takes_bytes = false;

  /// In a process of its own. If that crashes or hangs, there are fewer values than inputs.
  [[nodiscard]] std::vector<uint128> values_at(std::span<const input> inputs) const;
};

declared_shape shape_of(const subject_spec& spec);

std::vector<std::uint64_t> draw_seed(const seed_space& seeds, word_stream& words);

/// The graph of the whole value, for integer keys or for strings of `length` bytes. Throws `unreadable`.
graph checked_graph(lifted_source& source, const compiled_function& compiled, const subject_spec& spec,
                    std::size_t length, word_stream words);

}  // namespace kwise::read
