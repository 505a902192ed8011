// Looks for an input on which code differs from the family that it almost is.
#pragma once

#include "props/read/prove/match.hpp"

namespace kwise::read {

struct defect {
  input given;
  uint128 value = 0;
  uint128 right_value = 0;
  std::string place;  ///< empty if no one line is to blame
};

/// `near` must have a reference. At an `effort` of 1, a search in vain takes about two seconds.
std::optional<defect> find_defect(match_problem& problem, const family_match& near, const habits& usual,
                                  double effort = 1);

/// Brings the key and the seed within what is declared.
void confine(input& given, const declared_shape& shape);

}  // namespace kwise::read
