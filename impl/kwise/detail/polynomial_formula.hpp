// The one formula behind `polynomial<K>`, for every field and every vector path.
#pragma once

#include <array>
#include <cstddef>
#include <kwise/detail/per_cpu.hpp>

namespace kwise::detail::inline KWISE_CPU {

/// Sets `value` to the polynomial with parameters `a` at `x`.
///
/// Everything is passed by reference and inlined by force, so a caller compiled for a wider instruction set than the
/// rest of the program keeps its vectors in registers, and no vector crosses a call by value.
template <class Element, std::size_t K>
[[gnu::always_inline]] constexpr void evaluate_polynomial(const std::array<Element, K>& a, const Element& x,
                                                          Element& value) {
  if constexpr (K == 5) {
    // (x + a2) ((y + a0)(y + x + a1) + a3) + a4, with y = x^2
    value = x;
    value *= x;
    Element factor = x;
    factor += a[1];
    factor += value;
    value += a[0];
    value *= factor;
    value += a[3];
    factor = x;
    factor += a[2];
    value *= factor;
    value += a[4];
  } else {
    value = a[K - 1];
#pragma GCC unroll 8
    for (std::size_t step = 1; step < K; ++step) {
      value *= x;
      value += a[K - 1 - step];
    }
  }
}

/// The coefficients of x^0 to x^4 in the quintic above.
template <class Element>
constexpr std::array<Element, 5> quintic_coefficients(const std::array<Element, 5>& a) {
  const std::array<Element, 4> quartic{a[0] * a[1] + a[3], a[0], a[0] + a[1], Element::from_number(1)};
  return {a[2] * quartic[0] + a[4], a[2] * quartic[1] + quartic[0], a[2] * quartic[2] + quartic[1], a[2] + quartic[2],
          a[2] + quartic[3]};
}

}  // namespace kwise::detail::inline KWISE_CPU
