// What linear probing costs under a random function (Knuth), and the two identities behind the analysis.
#pragma once

#include <cmath>
#include <concepts>
#include <cstdint>
#include <kwise/formulas/number.hpp>

namespace kwise {

/// Q_r(m, n) = the sum over k of C(r + k, k) n (n - 1) ... (n - k + 1) / m^k. In floating point it takes
/// O(min(1 / (1 - load), sqrt(m))) steps.
template <real_number Number = double>
Number knuth_q(unsigned r, std::uint64_t m, std::uint64_t n) {
  detail::require_for_formula(m >= 1 && n <= m, "Q needs at least one slot, and at most m keys");
  Number sum = 1;
  Number term = 1;
  for (std::uint64_t k = 1; k <= n; ++k) {
    const Number factor = detail::ratio<Number>(r + k, k) * detail::ratio<Number>(n - k + 1, m);
    term *= factor;
    sum += term;
    // The factors only fall, so a geometric series bounds the rest.
    if (factor < 1 && detail::is_negligible<Number>(term / (1 - factor), sum)) break;
  }
  return sum;
}

/// (1 + Q_0(m, n - 1)) / 2.
template <real_number Number = double>
Number linear_probing_hit_probes(std::uint64_t m, std::uint64_t n) {
  detail::require_for_formula(1 <= n && n <= m, "a hit needs from 1 to m keys");
  return (1 + knuth_q<Number>(0, m, n - 1)) / 2;
}

/// (1 + Q_1(m, n)) / 2.
template <real_number Number = double>
Number linear_probing_miss_probes(std::uint64_t m, std::uint64_t n) {
  detail::require_for_formula(n < m, "a miss needs an empty slot: n must be below m");
  return (1 + knuth_q<Number>(1, m, n)) / 2;
}

/// The probes of all n insertions together.
template <real_number Number = double>
Number linear_probing_build_probes(std::uint64_t m, std::uint64_t n) {
  if (n == 0) return 0;
  return static_cast<Number>(n) * linear_probing_hit_probes<Number>(m, n);
}

/// (1 + 1 / (1 - load)) / 2: the limit as m grows, and an upper bound at every m.
template <real_number Number>
Number linear_probing_hit_limit(const Number& load) {
  detail::require_load_below_one(load);
  return (1 + 1 / (1 - load)) / 2;
}

/// (1 + 1 / (1 - load)^2) / 2: the limit as m grows, and an upper bound at every m.
template <real_number Number>
Number linear_probing_miss_limit(const Number& load) {
  detail::require_load_below_one(load);
  return (1 + 1 / ((1 - load) * (1 - load))) / 2;
}

/// The chance that no key runs past the last slot: (m + 1 - n)(m + 1)^(n - 1) of the m^n choices of home slots.
template <real_number Number = double>
Number parking_probability(std::uint64_t m, std::uint64_t n) {
  detail::require_for_formula(m >= 1, "parking needs at least one slot");
  if (n > m) return 0;
  const auto free_share = detail::ratio<Number>(m + 1 - n, m + 1);
  if constexpr (std::floating_point<Number>) {
    return free_share * std::exp(static_cast<Number>(n) * std::log1p(detail::ratio<Number>(1, m)));
  } else {
    return free_share * detail::power(detail::ratio<Number>(m + 1, m), n);
  }
}

/// C(n, k) x (x - k z)^(k - 1) (y + k z)^(n - k). Whatever z is, these add up to (x + y)^n (Abel). The terms can be
/// huge and of either sign, so use an exact type unless n is small.
template <real_number Number>
Number abel_term(std::uint64_t n, std::uint64_t k, const Number& x, const Number& y, const Number& z) {
  if (k > n) return 0;
  if (k == 0) return detail::power(y, n);
  const Number shift = static_cast<Number>(k) * z;
  return detail::choose<Number>(n, k) * x * detail::power<Number>(x - shift, k - 1) *
         detail::power<Number>(y + shift, n - k);
}

}  // namespace kwise
