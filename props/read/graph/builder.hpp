// Builds a graph in which equal nodes are one node. It folds constants, and writes the usual branch-free idioms as the
// selects that they stand for, so that the provers meet one form of each.
#pragma once

#include <optional>
#include <unordered_map>

#include "props/read/graph/graph.hpp"

namespace kwise::read {

class builder {
 public:
  /// Past this many nodes, constants and unused ones included, building throws `unreadable`.
  static constexpr std::size_t most_nodes = 500'000;

  graph built;

  /// A copy, as building moves the nodes.
  node operator[](node_id id) const { return built[id]; }

  /// The place of the nodes that are built from now on.
  void move_to(std::uint32_t place) { place_ = place; }

  node_id constant(uint128 value, unsigned width);
  node_id leaf(op kind, uint128 number, unsigned width);
  node_id lookup(node_id offset, unsigned width);
  node_id binary(op kind, node_id a, node_id b);
  node_id with_constant(op kind, node_id a, uint128 b) { return binary(kind, a, constant(b, built[a].width)); }
  node_id shift_left(node_id a, unsigned by);
  node_id shift_right(node_id a, unsigned by);
  node_id resize(node_id a, unsigned width);
  node_id select(node_id condition, node_id if_true, node_id if_false);

  node_id complement(node_id a) { return with_constant(op::bit_xor, a, ~uint128{0}); }
  node_id slice(node_id a, unsigned from, unsigned width) { return resize(shift_right(a, from), width); }
  node_id join(node_id high, node_id low);

  node_id sign(node_id a) { return slice(a, built[a].width - 1, 1); }
  node_id sign_extend(node_id a, unsigned width);
  node_id signed_shift_right(node_id a, unsigned by);
  node_id signed_less(node_id a, node_id b);
  /// Whether the exact sum, difference or product leaves the width. It may say yes in vain for a product above 64 bits.
  node_id overflows(op kind, node_id a, node_id b, bool is_signed);

  /// entries[i], where bit j of i is bits[j].
  node_id pick(std::span<const node_id> bits, std::span<const node_id> entries);

 private:
  struct same_node {
    std::size_t operator()(const node& it) const;
    bool operator()(const node& x, const node& y) const;
  };
  /// A xor of nodes, each shifted left, and a constant.
  struct xor_sum;

  node_id intern(node it);
  [[nodiscard]] bool is_choice_of_constants(node_id id) const;
  std::optional<node_id> simplified_arithmetic(op kind, node_id a, node_id b);
  std::optional<node_id> simplified_logic(op kind, node_id a, node_id b);
  std::optional<node_id> simplified_comparison(op kind, node_id a, node_id b);
  bool expand(node_id id, unsigned shift, xor_sum& sum, int& patience) const;
  [[nodiscard]] bool is_affine(std::span<const node_id> entries) const;

  std::unordered_map<node, node_id, same_node, same_node> known_;
  std::uint32_t place_ = 0;
};

}  // namespace kwise::read
