// The binomial law.
//
// Logarithms of factorials near 2^30 would cancel and lose ten digits. The floating-point route takes Stirling's
// formula apart instead, so that the large terms cancel on paper and only small ones are computed.
#pragma once

#include <cmath>
#include <concepts>
#include <cstdint>
#include <kwise/detail/bits.hpp>
#include <kwise/formulas/number.hpp>
#include <numbers>

namespace kwise {

namespace detail::inline KWISE_CPU {

/// ln(n! / (sqrt(2 pi n) (n / e)^n)), for n >= 1.
template <std::floating_point Real>
Real stirling_remainder(std::uint64_t n) {
  const auto x = static_cast<Real>(n);
  if (n < 20) {
    Real scaled_factorial = 1;
    for (std::uint64_t i = 1; i <= n; ++i) scaled_factorial *= static_cast<Real>(i) / x;
    return std::log(scaled_factorial * std::exp(x) / std::sqrt(2 * std::numbers::pi_v<Real> * x));
  }
  const Real y = 1 / (x * x);
  return (Real{1} / 12 - y * (Real{1} / 360 - y * (Real{1} / 1260 - y * (Real{1} / 1680 - y / 1188)))) / x;
}

/// count ln(count / mean) - excess, where excess = count - mean is given apart because it may be tiny.
template <std::floating_point Real>
Real deviance(Real count, Real mean, Real excess) {
  const Real v = excess / (count + mean);
  if (!(std::abs(v) < Real{1} / 4)) return count * std::log(count / mean) - excess;
  // ln(count / mean) = 2 (v + v^3 / 3 + ...), and the first term nearly cancels the excess.
  Real sum = excess * v;
  Real odd_power = 2 * count * v;
  for (unsigned exponent = 3; !is_negligible(std::abs(odd_power), sum); exponent += 2) {
    odd_power *= v * v;
    sum += odd_power / static_cast<Real>(exponent);
  }
  return sum;
}

/// (part / whole)^exponent, for part <= whole.
template <std::floating_point Real>
Real power_of_share(std::uint64_t part, std::uint64_t whole, std::uint64_t exponent) {
  if (part <= whole / 2) return std::pow(ratio<Real>(part, whole), static_cast<Real>(exponent));
  return std::exp(static_cast<Real>(exponent) * std::log1p(-ratio<Real>(whole - part, whole)));
}

}  // namespace detail::inline KWISE_CPU

/// The chance that a random function sends exactly k of n keys into `width` given slots out of m.
template <real_number Number = double>
Number binomial_probability(std::uint64_t m, std::uint64_t n, std::uint64_t k, std::uint64_t width = 1) {
  using namespace detail;
  require_for_formula(m >= 1 && width <= m, "the binomial law needs at least one slot, and a width of at most m");
  if (k > n) return 0;
  if constexpr (std::floating_point<Number>) {
    if (k == 0) return power_of_share<Number>(m - width, m, n);
    if (k == n) return power_of_share<Number>(width, m, n);
    if (width == 0 || width == m) return 0;
    const auto real = [](uint128 whole) { return static_cast<Number>(whole); };
    const uint128 found = uint128{k} * m;
    const uint128 expected = uint128{n} * width;
    const Number excess = (found >= expected ? real(found - expected) : -real(expected - found)) / real(m);
    const Number exponent = stirling_remainder<Number>(n) - stirling_remainder<Number>(k) -
                            stirling_remainder<Number>(n - k) - deviance(real(k), real(expected) / real(m), excess) -
                            deviance(real(n - k), real(n) * ratio<Number>(m - width, m), -excess);
    return std::exp(exponent) * std::sqrt(real(n) / (2 * std::numbers::pi_v<Number> * real(k) * real(n - k)));
  } else {
    return choose<Number>(n, k) * power(ratio<Number>(width, m), k) * power(ratio<Number>(m - width, m), n - k);
  }
}

}  // namespace kwise
