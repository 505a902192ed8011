// The values of a graph's nodes on one input.
#pragma once

#include "props/read/graph/graph.hpp"

namespace kwise::read {

struct input {
  std::vector<std::uint64_t> seed;
  std::string key;

  /// For a key of 8 bytes.
  [[nodiscard]] std::uint64_t integer() const { return kwise::detail::load_unaligned<std::uint64_t>(key.data()); }
  void set_integer(std::uint64_t number) { key.assign(reinterpret_cast<const char*>(&number), sizeof number); }
};

/// By `node_id`.
using node_values = std::vector<uint128>;

uint128 carryless_product(std::uint64_t a, std::uint64_t b);

/// For any node but one that reads the seed or the key.
uint128 operate(const node& it, uint128 a, uint128 b, uint128 c);

/// Computes the nodes `steps` in order, and leaves the other values as they are.
void evaluate(const graph& whole, std::span<const node_id> steps, const input& given, node_values& values);

node_values evaluate(const graph& whole, const input& given);

}  // namespace kwise::read
