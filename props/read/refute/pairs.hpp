// Looks in a hash's graphs for two keys that collide under many seeds. What it finds is only a suspicion.
#pragma once

#include <functional>
#include <kwise/word_stream.hpp>

#include "props/read/refute/frontier.hpp"

namespace kwise::read {

inline constexpr node_id largest_searched = 20'000;

struct suspect_pair {
  std::string first;
  std::string second;
  std::string stage;
  std::string reason;     ///< a sentence
  std::size_t draws = 0;  ///< that should show it
};

struct pair_search {
  /// For keys of so many bytes; null if there are none, or the source cannot be read for them.
  std::function<const graph*(std::size_t)> graph_for;
  std::vector<std::size_t> lengths;  ///< in increasing order, and at most 128
  std::function<std::vector<std::uint64_t>(word_stream&)> draw_seed;
  double allowed = 0;  ///< the probability of a collision
  double depth = 1;
  /// True ends the search.
  std::function<bool(const suspect_pair&)> offer;
  /// After each stage: its name, how many candidates it tried, and under how many seeds each at least.
  std::function<void(const std::string&, std::uint64_t, std::uint64_t)> record;
  std::string only_stage;  ///< if not empty, the others are left out
};

bool find_pairs(const pair_search& asked, const word_stream& words);

}  // namespace kwise::read
