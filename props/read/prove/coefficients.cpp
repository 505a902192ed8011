// If a coefficient is c u + (terms without u) for a constant c, then putting its own value in the place of u is a
// bijection of the seeds. Once every coefficient has taken the place of a variable, they are independent and uniform.
#include "props/read/prove/coefficients.hpp"

#include <algorithm>

namespace kwise::read {
namespace {

void add_in(const finite_field& field, integer_polynomial& sum, const monomial& term, const integer& element) {
  const integer before = sum.coefficient(term);
  sum.add(term, field.add(before, element) - before);
}

/// Nothing if it grows too large.
std::optional<integer_polynomial> replaced(const finite_field& field, const integer_polynomial& form, variable_id old,
                                           const integer_polynomial& by) {
  integer_polynomial sum;
  for (const auto& [term, factor] : form.terms()) {
    monomial others = term;
    integer_polynomial product;
    const std::size_t power = std::erase(others, old);
    product.add(others, factor);
    for (std::size_t i = 0; i < power; ++i) {
      if (product.terms().size() * by.terms().size() > 2000) return std::nullopt;
      integer_polynomial next;
      for (const auto& [left, a] : product.terms()) {
        for (const auto& [right, b] : by.terms()) add_in(field, next, product_of(left, right), field.multiply(a, b));
      }
      product = next;
    }
    for (const auto& [part, element] : product.terms()) add_in(field, sum, part, element);
  }
  return sum;
}

bool stands_alone(const integer_polynomial& form, variable_id variable) {
  const auto holds = [&](const auto& term) { return term.first.find(variable) != monomial::npos; };
  return form.coefficient({variable}) != 0 && std::ranges::count_if(form.terms(), holds) == 1;
}

}  // namespace

std::string uniform_coefficients::text() const {
  const std::string uniform = "a uniform polynomial of degree " + std::to_string(count - 1);
  return degree < count ? uniform : "a fixed polynomial of degree " + std::to_string(degree) + " plus " + uniform;
}

std::optional<uniform_coefficients> find_uniform_coefficients(const integer_polynomial& form, variable_id key,
                                                              std::u16string usable, const finite_field& field) {
  std::vector<integer_polynomial> open;
  for (const auto& [term, factor] : form.terms()) {
    monomial others = term;
    const std::size_t power = std::erase(others, key);
    open.resize(std::max(open.size(), power + 1));
    open[power].add(others, factor);
  }
  uniform_coefficients found{.degree = static_cast<unsigned>(open.size() - 1)};
  while (!open.empty() && open.back().is_constant()) open.pop_back();
  if (open.empty()) return std::nullopt;
  found.count = static_cast<unsigned>(open.size());

  while (!open.empty()) {
    const auto solvable_in = [&](const integer_polynomial& each) {
      return std::ranges::find_if(usable, [&](variable_id variable) { return stands_alone(each, variable); });
    };
    // Linear ones first, as solving them may simplify the others.
    const auto next = std::ranges::min_element(open, {}, [&](const integer_polynomial& each) {
      std::size_t degree = 0;
      for (const auto& [term, factor] : each.terms()) degree = std::max(degree, term.size());
      return std::pair(solvable_in(each) == usable.end(), degree);
    });
    const integer_polynomial coefficient = *next;
    open.erase(next);
    const auto solved = solvable_in(coefficient);
    if (solved == usable.end()) return std::nullopt;
    const variable_id variable = *solved;
    usable.erase(solved);
    found.drawn += variable;

    // From here on the variable stands for u + rest / c, which is the coefficient over c.
    const integer scale = field.negated_inverse(coefficient.coefficient({variable}));
    integer_polynomial former = integer_polynomial::of(variable);
    for (const auto& [term, factor] : coefficient.terms()) {
      if (term != monomial{variable}) former.add(term, field.multiply(factor, scale));
    }
    for (integer_polynomial& each : open) {
      const std::optional<integer_polynomial> rewritten = replaced(field, each, variable, former);
      if (!rewritten) return std::nullopt;
      each = *rewritten;
    }
  }
  return found;
}

}  // namespace kwise::read
