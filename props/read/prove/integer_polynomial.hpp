// Polynomials in many variables, with whole coefficients of any size.
#pragma once

#include <boost/multiprecision/cpp_int.hpp>
#include <functional>
#include <map>
#include <string>

#include "props/read/graph/graph.hpp"

namespace kwise::read {

using integer = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>, boost::multiprecision::et_off>;

integer to_integer(uint128 number);
/// For 0 <= number < 2^128.
uint128 to_word(const integer& number);
integer power_of_two(unsigned exponent);
/// Both round down, for a positive divisor.
integer floor_of(const integer& number, const integer& divisor);
integer residue_of(const integer& number, const integer& divisor);

using variable_id = char16_t;
/// Its variables in increasing order, with repeats. A string holds a short one without allocating.
using monomial = std::u16string;

class integer_polynomial {
 public:
  integer_polynomial() = default;
  explicit integer_polynomial(const integer& constant) { add({}, constant); }
  static integer_polynomial of(variable_id variable);

  /// None has the coefficient 0.
  [[nodiscard]] const std::map<monomial, integer>& terms() const { return terms_; }
  [[nodiscard]] integer coefficient(const monomial& term) const;
  [[nodiscard]] bool is_constant() const { return terms_.empty() || terms_.rbegin()->first.empty(); }
  [[nodiscard]] bool has(variable_id variable) const;
  /// In increasing order.
  [[nodiscard]] std::u16string variables() const;

  void add(const monomial& term, const integer& coefficient);
  /// This plus `factor` times `other`.
  [[nodiscard]] integer_polynomial plus(const integer_polynomial& other, const integer& factor = 1) const;
  [[nodiscard]] integer_polynomial times(const integer_polynomial& other) const;
  /// With each coefficient from 0 to `modulus` - 1.
  [[nodiscard]] integer_polynomial reduced(const integer& modulus) const;
  [[nodiscard]] integer_polynomial substituted(const std::function<integer_polynomial(variable_id)>& replacement) const;
  [[nodiscard]] integer at(std::span<const integer> values) const;

  friend bool operator==(const integer_polynomial&, const integer_polynomial&) = default;
  friend bool operator<(const integer_polynomial& a, const integer_polynomial& b);

 private:
  std::map<monomial, integer> terms_;
};

monomial product_of(const monomial& a, const monomial& b);

}  // namespace kwise::read
