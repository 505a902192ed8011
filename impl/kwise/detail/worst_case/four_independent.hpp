// Exactly 4-independent, yet a search for the query key at load 3/4 takes about log2(n) / 2 probes more than it should.
//
// The keys go down a binary tree over the slots. The node above the query may use the skew rule, which now and then
// overfills the query's half. Its positive excess is paid for by its neighbours at that depth, which may use the tight
// rule; the odds of the two make the expected excess zero. All other splits are by fair coins.
//
// The query and three stored keys see only rules that are 3-independent. Four stored keys see a node's expected
// excess, which is the same for all nodes of a depth because the query is uniform, and is therefore zero.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <kwise/detail/worst_case/split_rule.hpp>
#include <kwise/detail/worst_case/split_tree.hpp>

namespace kwise::detail::worst_case {

/// What the node above the query does. Other values let the same code act on tables small enough to enumerate.
struct query_path_rule {
  split_rule (*rule_for)(std::uint64_t keys) = &split_rule::skew;
  /// In smaller nodes the rule's even splits help the query more than its wide ones hurt.
  std::uint64_t least_keys = 32;
};

class four_independent {
 public:
  explicit four_independent(std::uint64_t slots) : four_independent(slots, slots / 4 * 3) {}

  four_independent(std::uint64_t slots, std::uint64_t keys, query_path_rule path = {})
      : depths_(depth_for(slots)), keys_(keys), path_(path) {
    while (rare_depths_ + 1 < depths_ && keys >> (rare_depths_ + 1) >= path.least_keys) ++rare_depths_;
  }

  /// Stratum j has the topmost wide split of the query's path at depth j + 1, as the root has no neighbours to pay for
  /// one. The last has none at the depths where a typical node is large enough.
  [[nodiscard]] std::size_t strata() const { return rare_depths_ + 1; }

  template <choice_source Choices>
  partial_placement start(Choices& choices, stratum_choice stratum = {}) const {
    const std::uint64_t slots = std::uint64_t{1} << depths_;
    partial_placement placed{split_tree(slots, keys_), choices.below(slots)};
    // The query's node and its neighbours: an aligned group, whose children are numbered consecutively.
    split_tree::node_id first = split_tree::root;
    std::uint64_t nodes = 1;
    for (unsigned depth = 0; depth < depths_; ++depth) {
      // About s / 8 neighbours can pay for a node of s keys; s of them leave room for a node above the mean.
      const std::uint64_t group = std::min(nodes, std::bit_ceil(keys_ >> depth));
      const std::uint64_t position = (placed.query_slot >> (depths_ - depth)) % nodes;
      first += static_cast<split_tree::node_id>(position - position % group);
      first = split_group(placed, {first, group, position % group}, wide_split_at(depth, stratum), choices);
      nodes = 2 * group;
    }
    return placed;
  }

  template <choice_source Choices>
  placement place(Choices& choices, stratum_choice stratum = {}) const {
    return start(choices, stratum).complete(choices);
  }

 private:
  enum class wide_split : std::uint8_t { by_chance, forbidden, forced };

  struct node_group {
    split_tree::node_id first;
    std::uint64_t size;
    std::uint64_t query_index;
  };

  struct rule_odds {
    probability query;
    probability neighbour;
  };

  [[nodiscard]] wide_split wide_split_at(unsigned depth, stratum_choice stratum) const {
    if (!stratum || depth > *stratum + 1 || depth > rare_depths_) return wide_split::by_chance;
    return depth == *stratum + 1 ? wide_split::forced : wide_split::forbidden;
  }

  [[nodiscard]] rule_odds balanced_odds(const split_tree& tree, const node_group& group) const {
    const std::uint32_t keys = tree.keys(group.first + static_cast<split_tree::node_id>(group.query_index));
    const int128 owed = keys < path_.least_keys ? 0 : path_.rule_for(keys).excess();
    if (owed <= 0) return {};
    int128 offered = 0;
    for (split_tree::node_id i = 0; i < group.size; ++i) {
      if (i != group.query_index) offered -= split_rule::tight(tree.keys(group.first + i)).excess();
    }
    if (offered == 0) return {};
    const auto paid = static_cast<uint128>(std::min(owed, offered));
    return {{paid, static_cast<uint128>(owed)}, {paid, static_cast<uint128>(offered)}};
  }

  /// Returns the first child.
  template <choice_source Choices>
  split_tree::node_id split_group(partial_placement& placed, const node_group& group, wide_split wide,
                                  Choices& choices) const {
    const rule_odds odds = balanced_odds(placed.tree, group);
    split_tree::node_id first_child = split_tree::root;
    for (split_tree::node_id i = 0; i < group.size; ++i) {
      const std::uint32_t keys = placed.tree.keys(group.first + i);
      std::uint64_t left = 0;
      if (i == group.query_index) {
        left = split_above_query(path_.rule_for(keys), odds.query, wide, placed.weight, choices);
      } else {
        left = choices.chance(odds.neighbour) ? split_rule::tight(keys).left_keys(choices) : choices.heads(keys);
      }
      const split_tree::node_id child = placed.tree.split(group.first + i, left);
      if (i == 0) first_child = child;
    }
    return first_child;
  }

  template <choice_source Choices>
  static std::uint64_t split_above_query(const split_rule& rule, const probability& used, wide_split wide,
                                         double& weight, Choices& choices) {
    if (wide == wide_split::by_chance) return choices.chance(used) ? rule.left_keys(choices) : choices.heads(rule.keys);
    const double wide_odds = used.value() * rule.wide_odds().value();
    if (wide == wide_split::forced) {
      weight *= wide_odds;
      return rule.left_keys(true, choices);
    }
    weight *= 1 - wide_odds;
    const bool is_used = choices.chance(probability::near((used.value() - wide_odds) / (1 - wide_odds)));
    return is_used ? rule.left_keys(false, choices) : choices.heads(rule.keys);
  }

  unsigned depths_;
  std::uint64_t keys_;
  query_path_rule path_;
  unsigned rare_depths_ = 0;
};

}  // namespace kwise::detail::worst_case
