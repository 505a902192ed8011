// Whether a polynomial in the key has uniform coefficients, when those are themselves polynomials in the seed.
#pragma once

#include <optional>

#include "props/read/prove/integer_polynomial.hpp"

namespace kwise::read {

/// A finite field, on the numbers of its elements.
struct finite_field {
  std::function<integer(const integer&, const integer&)> add;
  std::function<integer(const integer&, const integer&)> multiply;
  /// -1 / a
  std::function<integer(const integer&)> negated_inverse;
};

struct uniform_coefficients {
  unsigned count = 0;    ///< those of x^0 to x^(count - 1) are independent and uniform, and the others are fixed
  unsigned degree = 0;   ///< of the whole
  std::u16string drawn;  ///< the variables that must be uniform for that

  /// "a polynomial of degree 4", or "x^5 plus ..."
  [[nodiscard]] std::string text() const;
};

/// `form` has elements as its coefficients. Only the variables `usable` may be relied on to be uniform.
std::optional<uniform_coefficients> find_uniform_coefficients(const integer_polynomial& form, variable_id key,
                                                              std::u16string usable, const finite_field& field);

}  // namespace kwise::read
