// Exactly 3-independent, yet building the table at load 3/4 takes about n log2(n) / 4 probes.
//
// The keys go down a binary tree over the slots, and every node splits them by the collapse rule. A node of s keys
// collapses with probability about 1/s, which then costs about s^2 / 4 probes, so every depth adds the same to the
// mean. The query key is uniform, like any absent key.
#pragma once

#include <cstddef>
#include <cstdint>
#include <kwise/detail/worst_case/placement.hpp>
#include <kwise/detail/worst_case/split_rule.hpp>
#include <span>
#include <vector>

namespace kwise::detail::worst_case {

class three_independent {
 public:
  explicit three_independent(std::uint64_t slots) : three_independent(slots, slots / 4 * 3) {}

  three_independent(std::uint64_t slots, std::uint64_t keys) : depths_(depth_for(slots)), keys_(keys) {
    // Depth j sees about 4^j / n collapses.
    while (rare_depths_ < depths_ && std::uint64_t{1} << 2 * rare_depths_ < 4 * keys) ++rare_depths_;
  }

  /// Stratum j has its topmost collapse at depth j. The last has none at the depths where they are rare.
  [[nodiscard]] std::size_t strata() const { return rare_depths_ + 1; }

  template <choice_source Choices>
  placement place(Choices& choices, stratum_choice stratum = {}) const {
    placement placed{std::vector<std::uint32_t>(std::size_t{1} << depths_)};
    placed.keys_at_home[0] = static_cast<std::uint32_t>(keys_);
    for (unsigned depth = 0; depth < depths_; ++depth) {
      const std::span level(placed.keys_at_home.data(), std::size_t{2} << depth);
      if (!stratum || depth > *stratum || depth >= rare_depths_) {
        split_level(level, choices,
                    [&](std::size_t, const split_rule& rule) { return choices.chance(rule.wide_odds()); });
        continue;
      }
      const std::vector<double> any_up_to = collapse_odds_up_to(level.first(level.size() / 2));
      bool is_owed = depth == *stratum;
      placed.weight *= is_owed ? any_up_to.back() : 1 - any_up_to.back();
      split_level(level, choices, [&](std::size_t node, const split_rule& rule) {
        if (depth < *stratum || rule.keys < 2) return false;
        const probability odds = rule.wide_odds();
        const bool collapses = choices.chance(is_owed ? probability::near(odds.value() / any_up_to[node]) : odds);
        is_owed = is_owed && !collapses;
        return collapses;
      });
    }
    placed.query_slot = choices.below(placed.keys_at_home.size());
    return placed;
  }

 private:
  /// Replaces the nodes in the first half of `level` by their children, from the last node to the first.
  template <choice_source Choices, class Collapses>
  static void split_level(std::span<std::uint32_t> level, Choices& choices, Collapses collapses) {
    for (std::size_t node = level.size() / 2; node-- > 0;) {
      const std::uint32_t keys = level[node];
      const split_rule rule = split_rule::collapse(keys);
      const std::uint32_t left = rule.left_keys(collapses(node, rule), choices);
      level[2 * node] = left;
      level[2 * node + 1] = keys - left;
    }
  }

  /// For each node, the probability that it or one before it collapses.
  static std::vector<double> collapse_odds_up_to(std::span<const std::uint32_t> nodes) {
    std::vector<double> odds;
    double any = 0;
    for (const std::uint32_t keys : nodes) {
      any += (1 - any) * split_rule::collapse(keys).wide_odds().value();
      odds.push_back(any);
    }
    return odds;
  }

  unsigned depths_;
  std::uint64_t keys_;
  unsigned rare_depths_ = 0;
};

}  // namespace kwise::detail::worst_case
