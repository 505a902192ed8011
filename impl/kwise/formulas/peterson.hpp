// Uniform probing, where each key probes along its own random permutation of the slots (Peterson).
#pragma once

#include <cmath>
#include <concepts>
#include <cstdint>
#include <kwise/formulas/number.hpp>

namespace kwise {

/// H(to) - H(from) = 1 / (from + 1) + ... + 1 / to.
template <real_number Number = double>
Number harmonic_difference(std::uint64_t from, std::uint64_t to) {
  detail::require_for_formula(from <= to, "a harmonic difference needs from <= to");
  constexpr std::uint64_t asymptotic_from = 128;
  Number sum = 0;
  while (from < to && (!std::floating_point<Number> || from < asymptotic_from || to - from < asymptotic_from)) {
    sum += detail::ratio<Number>(1, ++from);
  }
  if constexpr (std::floating_point<Number>) {
    if (from < to) {
      const auto beyond_logarithm = [](std::uint64_t n) {
        const auto x = detail::ratio<Number>(1, n);
        return x / 2 - x * x * (Number{1} / 12 - x * x * (Number{1} / 120 - x * x / 252));
      };
      sum += std::log1p(detail::ratio<Number>(to - from, from)) + (beyond_logarithm(to) - beyond_logarithm(from));
    }
  }
  return sum;
}

/// (m + 1) / (m - n + 1).
template <real_number Number = double>
Number uniform_probing_miss_probes(std::uint64_t m, std::uint64_t n) {
  detail::require_for_formula(n < m, "a miss needs an empty slot: n must be below m");
  return detail::ratio<Number>(m + 1, m - n + 1);
}

/// ((m + 1) / n) (H(m + 1) - H(m - n + 1)).
template <real_number Number = double>
Number uniform_probing_hit_probes(std::uint64_t m, std::uint64_t n) {
  detail::require_for_formula(1 <= n && n <= m, "a hit needs from 1 to m keys");
  return detail::ratio<Number>(m + 1, n) * harmonic_difference<Number>(m - n + 1, m + 1);
}

/// 1 / (1 - load): the limit as m grows, and an upper bound at every m.
template <real_number Number>
Number uniform_probing_miss_limit(const Number& load) {
  detail::require_load_below_one(load);
  return 1 / (1 - load);
}

/// ln(1 / (1 - load)) / load: the limit as m grows, and an upper bound at every m.
template <std::floating_point Real>
Real uniform_probing_hit_limit(Real load) {
  detail::require_load_below_one(load);
  return load == 0 ? 1 : -std::log1p(-load) / load;
}

}  // namespace kwise
