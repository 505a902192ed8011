// Numbers that code draws from the seed by more than cutting bits out, such as a multiplier that is never 0.
#pragma once

#include "props/read/prove/integer_polynomial.hpp"

namespace kwise::read {

/// It is below `count`, and within total variation `distance` of uniform there.
struct drawn_number {
  integer count;
  double distance = 0;

  [[nodiscard]] drawn_number reduced(const integer& modulus) const;
};

/// The nodes that take a remainder by an even number, or replace one value by another. Each has words of the seed to
/// itself, so that it is independent of all else that the output is computed from.
std::map<node_id, drawn_number> drawn_numbers_in(const graph& code);

/// The total variation distance from uniform, of a uniform number below `count` reduced mod `modulus`. Rounded up.
double distance_of_reduction(const integer& count, const integer& modulus);

}  // namespace kwise::read
