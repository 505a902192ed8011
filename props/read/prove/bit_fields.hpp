// A polynomial in the disjoint runs of bits that the seed's words and the key are cut into.
#pragma once

#include "props/read/prove/algebra.hpp"

namespace kwise::read {

struct bit_run {
  bool is_key = false;
  std::size_t word = 0;  ///< of the seed
  unsigned first = 0;
  unsigned bits = 64;
  std::optional<node_id> given;  ///< if present, it is no run but the whole of this node, which the algebra was given
};

/// Its variables number `runs`. Those of the seed are independent and uniform.
struct field_polynomial {
  integer_polynomial form;
  std::vector<bit_run> runs;

  [[nodiscard]] integer at(const graph& code, const input& given) const;
};

/// Whether a variable is a word of the seed or the key, one shifted right, or a node that was given.
bool is_plain(const graph& code, const algebra& values, variable_id id);

/// The nodes that brought in the variables of `form` that are not plain, oldest first.
std::vector<node_id> leftovers_of(const graph& code, const algebra& values, const integer_polynomial& form);

/// For a `form` with no leftovers.
field_polynomial in_bit_runs(const graph& code, const algebra& values, const integer_polynomial& form,
                             const integer& modulus);

}  // namespace kwise::read
