#include "props/check/epsilon.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cmath>

#include "support/input_error.hpp"

namespace kwise::check::detail {
namespace {

class formula_reader {
 public:
  formula_reader(std::string_view formula, double n, double m) : whole_(formula), rest_(formula), n_(n), m_(m) {}

  double value() {
    constexpr std::size_t longest = 200;  // which also limits the depth of brackets
    if (whole_.size() > longest) throw input_error(fmt::format("--epsilon may have at most {} characters", longest));
    const double result = sum();
    if (!take("") || !rest_.empty()) refuse("an operator");
    return result;
  }

 private:
  double sum() {
    for (double result = product();;) {
      if (take("+")) {
        result += product();
      } else if (take("-")) {
        result -= product();
      } else {
        return result;
      }
    }
  }

  double product() {
    for (double result = power();;) {
      if (take("*")) {
        result *= power();
      } else if (take("/")) {
        result /= power();
      } else {
        return result;
      }
    }
  }

  double power() {
    if (take("-")) return -power();
    const double base = operand();
    return take("^") || take("**") ? std::pow(base, power()) : take("%") ? base / 100 : base;
  }

  double operand() {
    if (take("(")) return bracketed();
    if (take("ceil(")) return std::ceil(bracketed());
    if (take("floor(")) return std::floor(bracketed());
    if (take("n")) return n_;
    if (take("m")) return m_;
    double number = 0;
    const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), number);
    if (error != std::errc{} || !std::isfinite(number)) refuse("a number, n, m or a bracket");
    rest_.remove_prefix(static_cast<std::size_t>(end - rest_.data()));
    return number;
  }

  double bracketed() {
    const double inside = sum();
    if (!take(")")) refuse("')'");
    return inside;
  }

  bool take(std::string_view token) {
    while (rest_.starts_with(' ')) rest_.remove_prefix(1);
    if (!rest_.starts_with(token)) return false;
    rest_.remove_prefix(token.size());
    return true;
  }

  [[noreturn]] void refuse(std::string_view expected) const {
    throw input_error(
        fmt::format("cannot read the bound '{}': expected {} at character {}. --epsilon takes a number or a formula "
                    "in n, the longer key's bytes, such as 2^-32 or '(n/7+2)/2^60'",
                    whole_, expected, whole_.size() - rest_.size() + 1));
  }

  std::string_view whole_;
  std::string_view rest_;
  double n_;
  double m_;
};

}  // namespace

double formula_value(std::string_view formula, double n, double m) { return formula_reader(formula, n, m).value(); }

}  // namespace kwise::check::detail
