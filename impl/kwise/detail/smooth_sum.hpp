// Adds up millions of slowly changing terms from a few dozen of them.
#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <kwise/detail/per_cpu.hpp>

namespace kwise::detail::inline KWISE_CPU {

inline constexpr std::size_t smooth_sum_halvings = 5;
inline constexpr std::uint64_t shortest_smooth_sum = 2 << smooth_sum_halvings;

/// term(first) + ... + term(first + count - 1), for a power of two `count` of at least `shortest_smooth_sum`. It also
/// reads term(first + count). The terms must be those of an analytic function that changes little over that stretch.
///
/// A trapezoid sum is a series in the square of its stride (Euler-Maclaurin), so the sums at a few long strides can be
/// extrapolated to stride 1, as Romberg's method does to stride 0.
template <std::floating_point Real, class Term>
Real smooth_sum(const Term& term, std::uint64_t first, std::uint64_t count) {
  const auto square = [count](std::size_t halvings) {
    const auto stride = static_cast<Real>(count >> halvings);
    return stride * stride;
  };
  const Real at_first = term(first);
  const Real at_end = term(first + count);
  Real samples = (at_first + at_end) / 2;
  std::array<Real, smooth_sum_halvings + 1> sums{samples * static_cast<Real>(count)};
  for (std::size_t level = 1; level < sums.size(); ++level) {
    const std::uint64_t stride = count >> level;
    for (std::uint64_t offset = stride; offset < count; offset += 2 * stride) samples += term(first + offset);
    sums[level] = samples * static_cast<Real>(stride);
    for (std::size_t i = level; i-- > 0;) {
      sums[i] = sums[i + 1] + (sums[i + 1] - sums[i]) * (square(level) - 1) / (square(i) - square(level));
    }
  }
  return sums[0] + (at_first - at_end) / 2;
}

}  // namespace kwise::detail::inline KWISE_CPU
