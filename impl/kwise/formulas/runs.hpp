// Runs, the maximal stretches of full slots in linear probing: what they cost, and their law under a random function.
#pragma once

#include <algorithm>
#include <bit>
#include <concepts>
#include <cstdint>
#include <kwise/detail/smooth_sum.hpp>
#include <kwise/formulas/binomial.hpp>
#include <kwise/formulas/number.hpp>
#include <span>

namespace kwise {

/// The most probes that building runs of these lengths can have taken: the sum of l (l + 1) / 2.
constexpr std::uint64_t most_build_probes(std::span<const std::uint64_t> run_lengths) {
  std::uint64_t probes = 0;
  for (const std::uint64_t length : run_lengths) probes += length * (length + 1) / 2;
  return probes;
}

/// The mean cost of a miss from a uniform slot, in a table with these runs.
template <real_number Number = double>
Number miss_probes_of_runs(std::uint64_t m, std::span<const std::uint64_t> run_lengths) {
  detail::require_for_formula(m >= 1, "a table needs at least one slot");
  return 1 + detail::ratio<Number>(most_build_probes(run_lengths), m);
}

/// 1 - n / m.
template <real_number Number = double>
Number empty_slot_probability(std::uint64_t m, std::uint64_t n) {
  detail::require_for_formula(m >= 1 && n <= m, "a table needs at least one slot, and at most m keys");
  return detail::ratio<Number>(m - n, m);
}

/// g_k, the chance that slot 0 is empty, slots 1 to k are full and slot k + 1 is empty:
///   m^-n C(n, k) (k + 1)^(k - 1) (m - k - 1)^(n - k - 1) (m - n - 1).
/// A table has m g_k runs of length k on average.
template <real_number Number = double>
Number run_length_probability(std::uint64_t m, std::uint64_t n, std::uint64_t k) {
  detail::require_for_formula(n < m, "a run ends at an empty slot: n must be below m");
  if (k > n) return 0;
  // k keys hash into slots 0 to k and leave slot 0 empty. The others, if there are any, leave slot k + 1 empty.
  Number chance = binomial_probability<Number>(m, n, k, k + 1) / static_cast<Number>(k + 1);
  if (k < n) chance *= detail::ratio<Number>(m - n - 1, m - k - 1);
  return chance;
}

/// The chance that a miss meets exactly k full slots: g_k + ... + g_n.
template <real_number Number = double>
Number miss_length_probability(std::uint64_t m, std::uint64_t n, std::uint64_t k) {
  detail::require_for_formula(n < m, "a miss needs an empty slot: n must be below m");
  if (k > n) return 0;
  if (n + 1 == m) return detail::ratio<Number>(1, m);  // one run holds every key
  const auto g = [m, n](std::uint64_t length) { return run_length_probability<Number>(m, n, length); };
  Number sum = 0;
  while (k <= n) {
    const Number term = g(k);
    if (detail::is_negligible<Number>(term * static_cast<Number>(n - k + 1), sum)) break;
    if constexpr (std::floating_point<Number>) {
      // In a nearly full table the tail is very long, and smooth except near its two ends.
      std::uint64_t stretch = std::bit_floor(std::min(k, n - k) / 4);
      while (stretch >= detail::shortest_smooth_sum && g(k + stretch) < term / 4) stretch /= 2;
      if (stretch >= detail::shortest_smooth_sum) {
        sum += detail::smooth_sum<Number>(g, k, stretch);
        k += stretch;
        continue;
      }
    }
    sum += term;
    ++k;
  }
  return sum;
}

}  // namespace kwise
