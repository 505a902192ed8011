// A placement that is drawn only as far as it is looked at: a binary tree over the slots, with the number of keys under
// each node. The keys of a node that has not been split are independent and uniform within it.
//
// One search depends on O(log m) nodes or so, and so can be sampled far more often than a whole table.
#pragma once

#include <algorithm>
#include <cstdint>
#include <kwise/detail/worst_case/choices.hpp>
#include <kwise/detail/worst_case/placement.hpp>
#include <span>
#include <vector>

namespace kwise::detail::worst_case {

class split_tree {
 public:
  /// A right child's id follows its sibling's.
  using node_id = std::uint32_t;
  static constexpr node_id root = 0;

  split_tree(std::uint64_t slots, std::uint64_t keys)
      : slots_(static_cast<std::int64_t>(slots)), nodes_{{static_cast<std::uint32_t>(keys)}} {}

  [[nodiscard]] std::uint32_t keys(node_id node) const { return nodes_[node].keys; }

  /// Returns the left child.
  node_id split(node_id node, std::uint64_t left_keys) {
    const auto left = static_cast<node_id>(nodes_.size());
    nodes_[node].left = left;
    nodes_.push_back({static_cast<std::uint32_t>(left_keys)});
    nodes_.push_back({keys(node) - keys(left)});
    return left;
  }

  template <choice_source Choices>
  std::vector<std::uint32_t> keys_at_home(Choices& choices) {
    std::vector<std::uint32_t> counts(static_cast<std::size_t>(slots_));
    scatter(root, counts, choices);
    return counts;
  }

  /// The exact probes of an unsuccessful search from `slot`. There must be fewer keys than slots.
  template <choice_source Choices>
  std::uint64_t miss_probes(std::uint64_t slot, Choices& choices) {
    const auto home = static_cast<std::int64_t>(slot);
    const std::int64_t surplus = surplus_before(home, choices);
    std::int64_t least = surplus;
    find_least_surplus(whole(), home, least, choices);
    std::int64_t waiting = surplus - least;
    std::int64_t empty = first_empty(whole(), home, waiting, choices);
    if (empty == none) empty = slots_ + first_empty(whole(), 0, waiting, choices);
    return static_cast<std::uint64_t>(empty - home + 1);
  }

 private:
  struct stored_node {
    std::uint32_t keys;
    node_id left = root;  // the root is nobody's child: not split yet
  };

  /// A node, its slots, and the keys less the slots that come before them.
  struct region {
    node_id node;
    std::int64_t first;
    std::int64_t width;
    std::int64_t surplus;
  };

  struct halves {
    region left;
    region right;
  };

  static constexpr std::int64_t none = -1;

  [[nodiscard]] region whole() const { return {root, 0, slots_, 0}; }

  template <choice_source Choices>
  node_id left_child(node_id node, Choices& choices) {
    return nodes_[node].left != root ? nodes_[node].left : split(node, choices.heads(keys(node)));
  }

  template <choice_source Choices>
  halves halves_of(const region& parent, Choices& choices) {
    const node_id left = left_child(parent.node, choices);
    const std::int64_t width = parent.width / 2;
    return {{left, parent.first, width, parent.surplus},
            {left + 1, parent.first + width, width, parent.surplus + keys(left) - width}};
  }

  template <choice_source Choices>
  void scatter(node_id node, std::span<std::uint32_t> counts, Choices& choices) {
    if (counts.size() == 1) {
      counts[0] = keys(node);
    } else if (nodes_[node].left == root && counts.size() > 2) {
      for (std::uint32_t key = 0; key < keys(node); ++key) ++counts[choices.below(counts.size())];
    } else {
      const node_id left = left_child(node, choices);
      scatter(left, counts.first(counts.size() / 2), choices);
      scatter(left + 1, counts.last(counts.size() / 2), choices);
    }
  }

  template <choice_source Choices>
  std::int64_t surplus_before(std::int64_t slot, Choices& choices) {
    region at = whole();
    while (at.first != slot) {
      const auto [left, right] = halves_of(at, choices);
      at = slot < right.first ? left : right;
    }
    return at.surplus;
  }

  /// The keys that overflow into `home` are the greatest surplus of any stretch that ends there, so this looks for the
  /// start with the least surplus before it. A stretch that starts after `home` wraps round the table.
  template <choice_source Choices>
  void find_least_surplus(const region& at, std::int64_t home, std::int64_t& least, Choices& choices) {
    const auto at_start_of = [&](const region& part) {
      return part.surplus + (part.first > home ? slots_ - keys(root) : 0);
    };
    least = std::min(least, at_start_of(at));
    if (at_start_of(at) - (at.width - 1) >= least) return;
    const auto [left, right] = halves_of(at, choices);
    least = std::min(least, at_start_of(right));
    find_least_surplus(left, home, least, choices);
    find_least_surplus(right, home, least, choices);
  }

  /// The first empty slot of `at` from `from` on, where `waiting` keys overflow into the first of those slots.
  template <choice_source Choices>
  std::int64_t first_empty(const region& at, std::int64_t from, std::int64_t& waiting, Choices& choices) {
    if (at.first + at.width <= from) return none;
    if (at.first >= from && (waiting >= at.width || at.width == 1)) {
      waiting += keys(at.node) - at.width;
      return waiting < 0 ? at.first : none;
    }
    const auto [left, right] = halves_of(at, choices);
    const std::int64_t empty = first_empty(left, from, waiting, choices);
    return empty != none ? empty : first_empty(right, from, waiting, choices);
  }

  std::int64_t slots_;
  std::vector<stored_node> nodes_;
};

struct partial_placement {
  split_tree tree;
  std::uint64_t query_slot = 0;
  double weight = 1;

  template <choice_source Choices>
  placement complete(Choices& choices) {
    return {tree.keys_at_home(choices), query_slot, weight};
  }
};

}  // namespace kwise::detail::worst_case
