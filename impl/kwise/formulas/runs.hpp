// Runs, the maximal stretches of full slots in linear probing: what they cost, and their law under a random function.
#pragma once

#include <concepts>
#include <cstdint>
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

/// The chance that a miss meets exactly k full slots: g_k + ... + g_n. In floating point it takes
/// O(min(k, n - k, 1 / (1 - load)^2)) steps, up to a logarithm.
template <real_number Number = double>
Number miss_length_probability(std::uint64_t m, std::uint64_t n, std::uint64_t k) {
  detail::require_for_formula(n < m, "a miss needs an empty slot: n must be below m");
  if (k > n) return 0;
  const auto empty_share = empty_slot_probability<Number>(m, n);
  if (n + 1 == m) return empty_share;  // one run holds every key
  Number sum = 0;
  // Until the exponential decay sets in, the tail is long and also large, so it is safe to subtract the head.
  if (k < n - k && static_cast<Number>(k) * empty_share * empty_share < 1) {
    for (std::uint64_t j = k; j-- > 0;) sum += run_length_probability<Number>(m, n, j);
    return empty_share - sum;
  }
  for (std::uint64_t j = k; j <= n; ++j) {
    const auto term = run_length_probability<Number>(m, n, j);
    sum += term;
    if (detail::is_negligible<Number>(term * static_cast<Number>(n - j), sum)) break;
  }
  return sum;
}

}  // namespace kwise
