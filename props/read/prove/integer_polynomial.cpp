#include "props/read/prove/integer_polynomial.hpp"

#include <algorithm>

namespace kwise::read {

integer to_integer(uint128 number) { return integer(high_word(number)) << 64 | low_word(number); }

uint128 to_word(const integer& number) {
  return uint128{(number >> 64).convert_to<std::uint64_t>()} << 64 |
         (number & ~std::uint64_t{0}).convert_to<std::uint64_t>();
}

integer power_of_two(unsigned exponent) { return integer(1) << exponent; }

integer floor_of(const integer& number, const integer& divisor) {
  return number >= 0 ? number / divisor : (number + 1) / divisor - 1;
}

integer residue_of(const integer& number, const integer& divisor) {
  const integer rest = number % divisor;
  return rest < 0 ? rest + divisor : rest;
}

monomial product_of(const monomial& a, const monomial& b) {
  monomial product(a.size() + b.size(), 0);
  std::ranges::merge(a, b, product.begin());
  return product;
}

integer_polynomial integer_polynomial::of(variable_id variable) {
  integer_polynomial alone;
  alone.add({variable}, 1);
  return alone;
}

integer integer_polynomial::coefficient(const monomial& term) const {
  const auto found = terms_.find(term);
  return found == terms_.end() ? 0 : found->second;
}

bool integer_polynomial::has(variable_id variable) const {
  return std::ranges::any_of(terms_, [&](const auto& term) { return term.first.find(variable) != monomial::npos; });
}

std::u16string integer_polynomial::variables() const {
  std::u16string all;
  for (const auto& [term, factor] : terms_) all += term;
  std::ranges::sort(all);
  all.erase(std::unique(all.begin(), all.end()), all.end());
  return all;
}

void integer_polynomial::add(const monomial& term, const integer& coefficient) {
  if (coefficient == 0) return;
  const auto at = terms_.try_emplace(term).first;
  at->second += coefficient;
  if (at->second == 0) terms_.erase(at);
}

integer_polynomial integer_polynomial::plus(const integer_polynomial& other, const integer& factor) const {
  integer_polynomial sum = *this;
  for (const auto& [term, each] : other.terms_) sum.add(term, each * factor);
  return sum;
}

integer_polynomial integer_polynomial::times(const integer_polynomial& other) const {
  integer_polynomial product;
  for (const auto& [left, left_factor] : terms_) {
    for (const auto& [right, right_factor] : other.terms_)
      product.add(product_of(left, right), left_factor * right_factor);
  }
  return product;
}

integer_polynomial integer_polynomial::reduced(const integer& modulus) const {
  integer_polynomial rest;
  for (const auto& [term, factor] : terms_) rest.add(term, residue_of(factor, modulus));
  return rest;
}

integer_polynomial integer_polynomial::substituted(
    const std::function<integer_polynomial(variable_id)>& replacement) const {
  integer_polynomial sum;
  for (const auto& [term, factor] : terms_) {
    integer_polynomial product(factor);
    for (const variable_id variable : term) product = product.times(replacement(variable));
    for (const auto& [part, each] : product.terms_) sum.add(part, each);
  }
  return sum;
}

integer integer_polynomial::at(std::span<const integer> values) const {
  integer sum = 0;
  for (const auto& [term, factor] : terms_) {
    integer product = factor;
    for (const variable_id variable : term) product *= values[variable];
    sum += product;
  }
  return sum;
}

bool operator<(const integer_polynomial& a, const integer_polynomial& b) {
  if (a.terms_.size() != b.terms_.size()) return a.terms_.size() < b.terms_.size();
  const auto [left, right] = std::ranges::mismatch(a.terms_, b.terms_);
  if (left == a.terms_.end()) return false;
  return left->first != right->first ? left->first < right->first : left->second < right->second;
}

}  // namespace kwise::read
