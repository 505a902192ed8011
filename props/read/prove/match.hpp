// The recognisers, one for each kind of family. The graph is of a function on integer keys.
#pragma once

#include <functional>
#include <kwise/word_stream.hpp>
#include <optional>

#include "props/read/prove/habits.hpp"

namespace kwise::read {

/// What the user declared.
struct declared_shape {
  std::uint64_t max_key = 0;
  uint128 max_value = 0;
  uint128 modulus = 0;
  std::uint64_t seed_bits = 0;
};

struct match_problem {
  const graph& code;
  declared_shape shape;
  word_stream words;
  std::vector<input> samples;
  std::int64_t work = 0;  ///< what is left for the algebra

  input random_input();
};

struct family_match {
  std::string family;
  std::string method;
  uint128 max_value = 0;
  unsigned independence = 0;  ///< the family is k-independent for this k
  unsigned universality = 0;  ///< if not 0, two keys collide with probability at most this over m
  double seed_distance = 0;   ///< of its parameters from uniform
  double value_distance = 0;  ///< that cutting each value down to the range adds
  uint128 reduced_from = 0;   ///< if not 0, each value is a residue of this prime, reduced mod m

  /// If not empty, why the code is not shown to be such a family.
  std::string obstacle;
  /// The family's own value. It is empty unless the family is sound, whatever the code does.
  std::function<uint128(const input&)> reference;
  /// The nodes at which the code most likely leaves the family, if it does.
  std::vector<node_id> suspects;
};

/// With `assumed`, a match always has an obstacle. The last two may throw `out_of_work`.
std::optional<family_match> match_tabulation(match_problem& problem, const habits* assumed);
std::optional<family_match> match_binary_polynomial(match_problem& problem, const habits* assumed);
std::optional<family_match> match_multiply_shift(match_problem& problem, const habits* assumed);
std::optional<family_match> match_prime_polynomial(match_problem& problem, const habits* assumed);

inline constexpr const char* only_as_a_rule = "it is so on nearly all inputs, but that could not be shown for all";

/// If the node only cuts or shifts its first operand, by how much it shifts.
inline std::optional<unsigned> shift_of_cut(const graph& code, const node& it) {
  if (it.kind == op::shift_right) return static_cast<unsigned>(it.number);
  if (it.kind == op::resize || (it.kind == op::bit_and && code[it.b].is_constant())) return 0;
  return std::nullopt;
}

}  // namespace kwise::read
