// The arithmetic that the formulas share.
#pragma once

#include <concepts>
#include <cstdint>
#include <kwise/detail/failure.hpp>
#include <limits>
#include <stdexcept>

namespace kwise {

/// A floating-point or rational type. Integers are left out, as their division truncates.
template <class Number>
concept real_number =
    !std::numeric_limits<Number>::is_integer && std::totally_ordered<Number> && requires(Number a, std::uint64_t n) {
      static_cast<Number>(n);
      { a + a - a* a / a } -> std::convertible_to<Number>;
    };

namespace detail::inline KWISE_CPU {

constexpr void require_for_formula(bool holds, const char* need) {
  if (!holds) detail::fail<std::domain_error>(need);
}

template <real_number Number>
Number ratio(std::uint64_t numerator, std::uint64_t denominator) {
  return static_cast<Number>(numerator) / static_cast<Number>(denominator);
}

template <real_number Number>
Number power(Number base, std::uint64_t exponent) {
  Number result = 1;
  for (; exponent != 0; exponent >>= 1) {
    if ((exponent & 1) != 0) result *= base;
    if (exponent > 1) base = base * base;
  }
  return result;
}

template <real_number Number>
Number choose(std::uint64_t n, std::uint64_t k) {
  Number ways = 1;
  for (std::uint64_t i = 0; i < k; ++i) ways *= ratio<Number>(n - i, i + 1);
  return ways;
}

/// Whether adding `rest` would leave `sum` as it is. In an exact type it never does.
template <real_number Number>
bool is_negligible(const Number& rest, const Number& sum) {
  if constexpr (std::floating_point<Number>) {
    return rest <= sum * std::numeric_limits<Number>::epsilon() / 4;
  } else {
    return false;
  }
}

template <real_number Number>
void require_load_below_one(const Number& load) {
  require_for_formula(0 <= load && load < 1, "the load must be at least 0 and below 1");
}

}  // namespace detail::inline KWISE_CPU
}  // namespace kwise
