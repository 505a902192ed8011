// The shape of an AVL tree, apart from its keys: at every node the heights of the two subtrees differ by at most 1.
//
// Only links change here, so no element ever moves.
#pragma once

#include <algorithm>
#include <cstddef>
#include <kwise/detail/per_cpu.hpp>

namespace kwise::detail::inline KWISE_CPU {

/// `Node` has `children` (0 is the smaller side), `parent` and `height`.
template <class Node>
struct avl_links {
  Node* root = nullptr;

  static int height_of(const Node* node) { return node == nullptr ? 0 : node->height; }

  static Node* smallest_under(Node* node) {
    while (node != nullptr && node->children[0] != nullptr) node = node->children[0];
    return node;
  }

  static Node* successor_of(Node* node) {
    if (node->children[1] != nullptr) return smallest_under(node->children[1]);
    while (node->parent != nullptr && node == node->parent->children[1]) node = node->parent;
    return node->parent;
  }

  /// Hangs `leaf` on the empty `side` of `parent`, which is null in an empty tree.
  void attach(Node* leaf, Node* parent, std::size_t side) {
    leaf->parent = parent;
    (parent == nullptr ? root : parent->children[side]) = leaf;
    rebalance_upwards(parent);
  }

  void detach(Node* node) {
    const auto [smaller, larger] = node->children;
    if (smaller == nullptr || larger == nullptr) {
      replace(node, smaller == nullptr ? larger : smaller);
      rebalance_upwards(node->parent);
      return;
    }
    Node* const heir = smallest_under(larger);
    Node* const lowest_changed = heir == larger ? heir : heir->parent;
    if (heir != larger) {
      replace(heir, heir->children[1]);
      adopt(heir, 1, larger);
    }
    replace(node, heir);
    adopt(heir, 0, smaller);
    heir->height = node->height;
    rebalance_upwards(lowest_changed);
  }

  static void adopt(Node* parent, std::size_t side, Node* child) {
    parent->children[side] = child;
    if (child != nullptr) child->parent = parent;
  }

 private:
  static void update_height(Node* node) {
    node->height = 1 + std::max(height_of(node->children[0]), height_of(node->children[1]));
  }

  /// Puts `substitute` where `node` hangs.
  void replace(const Node* node, Node* substitute) {
    Node* const parent = node->parent;
    (parent == nullptr ? root : parent->children[parent->children[1] == node ? 1 : 0]) = substitute;
    if (substitute != nullptr) substitute->parent = parent;
  }

  /// Lifts the child on `side` above `node`, and returns it.
  Node* rotate(Node* node, std::size_t side) {
    Node* const lifted = node->children[side];
    replace(node, lifted);
    adopt(node, side, lifted->children[1 - side]);
    adopt(lifted, 1 - side, node);
    update_height(node);
    update_height(lifted);
    return lifted;
  }

  /// Returns the new top of the subtree.
  Node* rebalance(Node* node) {
    const int lean = height_of(node->children[1]) - height_of(node->children[0]);
    if (-1 <= lean && lean <= 1) {
      update_height(node);
      return node;
    }
    const std::size_t side = lean > 0 ? 1 : 0;
    Node* const taller = node->children[side];
    if (height_of(taller->children[1 - side]) > height_of(taller->children[side])) rotate(taller, 1 - side);
    return rotate(node, side);
  }

  /// Stops at the first subtree that has kept its height.
  void rebalance_upwards(Node* node) {
    while (node != nullptr) {
      const int height_before = node->height;
      const Node* const top = rebalance(node);
      if (top->height == height_before) return;
      node = top->parent;
    }
  }
};

}  // namespace kwise::detail::inline KWISE_CPU
