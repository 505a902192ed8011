// The ways of finding a pair. Each runs until `work` of its frontier is spent, and returns true once a pair is taken.
#pragma once

#include "props/read/refute/pairs.hpp"

namespace kwise::read {

/// What the stages share.
struct pair_court {
  const pair_search& asked;
  word_stream words;
  std::string stage;
  std::uint64_t tried = 0;    ///< in this stage
  std::uint64_t draws = 1;    ///< for each of those
  int offers = 0;             ///< in this stage
  bool may_walk_far = false;  ///< once in a search

  /// Whether so many collisions under so many seeds are worth a look.
  [[nodiscard]] bool is_striking(std::size_t hits, std::size_t seeds) const;

  /// Hands the pair on, unless too many have been.
  bool offer(std::string first, std::string second, std::string reason, std::size_t draws);

  /// The same, if the keys collide strikingly under the frontier's seeds. The first may have a graph of its own.
  bool offer_if_striking(const graph& first_code, const std::string& first, frontier& front, const std::string& second,
                         std::string reason);
};

bool restore_frontier(frontier& front, pair_court& court);
bool absorb_a_word(frontier& front, pair_court& court);
bool flip_two_bits(frontier& front, pair_court& court);
bool flip_three_bits(frontier& front, pair_court& court);
bool cancel_differences(frontier& front, pair_court& court);
bool match_other_length(frontier& shorter, frontier& longer, pair_court& court);
bool anneal_complements(frontier& front, pair_court& court);
bool walk_to_a_cycle(frontier& front, pair_court& court);

}  // namespace kwise::read
