// A hash function on keys of one length, as straight-line arithmetic on words of up to 128 bits.
#pragma once

#include <array>
#include <cstdint>
#include <kwise/detail/bits.hpp>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace kwise::read {

using kwise::detail::bit_width;
using kwise::detail::high_word;
using kwise::detail::low_word;

constexpr uint128 mask_of(unsigned bits) { return kwise::detail::low_mask<uint128>(bits); }
constexpr bool is_power_of_two(uint128 number) { return number != 0 && (number & (number - 1)) == 0; }
/// 128 for 0.
constexpr unsigned trailing_zeros(uint128 number) { return bit_width(~number & (number - 1)); }
constexpr unsigned count_ones(uint128 number) {
  return static_cast<unsigned>(std::popcount(low_word(number)) + std::popcount(high_word(number)));
}

/// The source cannot be read. The message completes "The source was not read: ".
class unreadable : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// All are unsigned, and wrap at the node's width.
enum class op : std::uint8_t {
  constant,
  seed,    ///< the seed's word `number`
  key,     ///< the key's bytes from offset `number` on; an integer key is its little-endian bytes
  lookup,  ///< the seed's bytes from offset a on, or 0 outside it
  shift_left,
  shift_right,  ///< both by `number`
  resize,
  add,
  subtract,
  multiply,
  divide,
  remainder,  ///< both give 0 for a divisor of 0
  bit_and,
  bit_or,
  bit_xor,
  carryless,  ///< the 128-bit product of two 64-bit polynomials over GF(2)
  less,
  equal,
  select,  ///< a ? b : c
};

using node_id = std::uint32_t;

struct node {
  op kind = op::constant;
  unsigned width = 64;
  node_id a = 0, b = 0, c = 0;
  uint128 number = 0;
  std::uint32_t place = 0;  ///< in `graph::places`

  // `graph::append` fills these in.
  bool from_seed = false;
  bool from_key = false;
  uint128 ones = 0;  ///< the bits that can be 1

  [[nodiscard]] std::size_t arity() const {
    return kind < op::lookup ? 0 : kind < op::add ? 1 : kind < op::select ? 2 : 3;
  }
  [[nodiscard]] node_id operand(std::size_t i) const { return i == 0 ? a : i == 1 ? b : c; }
  [[nodiscard]] bool is_constant() const { return kind == op::constant; }
  [[nodiscard]] bool is(uint128 value) const { return is_constant() && number == value; }
  [[nodiscard]] bool is_key_only() const { return from_key && !from_seed; }
  [[nodiscard]] bool is_mixed() const { return from_key && from_seed; }
};

/// Where the one-bit node `when` is 1, the graph need not be what the source does.
struct hazard {
  node_id when = 0;
  std::string what;  ///< "a signed overflow at hash.c:12"
};

/// Operands come before their users.
struct graph {
  std::vector<node> nodes;
  node_id output = 0;
  std::vector<hazard> hazards;
  std::vector<std::string> places{""};  ///< "hash.c:12"

  const node& operator[](node_id id) const { return nodes[id]; }
  [[nodiscard]] node_id size() const { return static_cast<node_id>(nodes.size()); }
  node_id append(node added);

  /// The nodes that `roots` are computed from, in order, themselves included. It neither passes nor holds `cut`.
  [[nodiscard]] std::vector<node_id> cone(std::span<const node_id> roots, std::span<const node_id> cut = {}) const;
  [[nodiscard]] std::vector<node_id> output_cone() const { return cone({&output, 1}); }

  /// Without the nodes that neither the output nor a hazard needs.
  [[nodiscard]] graph pruned() const;
};

/// How the lifter hands a graph over. The second throws `unreadable` for any other text.
std::string to_text(const graph& whole);
graph graph_from_text(std::string_view text);

}  // namespace kwise::read
