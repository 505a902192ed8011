// Moments and tail bounds of X, the number of n balls in one bin, where each lands with chance p.
//
// A bound is returned as its formula gives it, so it may exceed 1.
#pragma once

#include <cmath>
#include <concepts>
#include <cstdint>
#include <kwise/detail/per_cpu.hpp>
#include <kwise/formulas/binomial.hpp>
#include <kwise/formulas/number.hpp>
#include <type_traits>

namespace kwise {

namespace detail::inline KWISE_CPU {
template <real_number Number>
void require_tail_arguments(const Number& mean, const Number& distance) {
  require_for_formula(mean >= 0 && distance > 0, "a tail bound needs a mean of at least 0 and a positive distance");
}
}  // namespace detail::inline KWISE_CPU

/// E[X] = n p.
template <real_number Number>
Number bin_mean(std::uint64_t n, const Number& p) {
  detail::require_for_formula(0 <= p && p <= 1, "a probability must be from 0 to 1");
  return static_cast<Number>(n) * p;
}

/// Var X = n v, with v = p (1 - p). Needs 2-independence.
template <real_number Number>
Number bin_variance(std::uint64_t n, const Number& p) {
  return bin_mean(n, p) * (1 - p);
}

/// E[(X - mean)^4] = n v (1 + 3 (n - 2) v). Needs 4-independence.
template <real_number Number>
Number bin_fourth_moment(std::uint64_t n, const Number& p) {
  return bin_variance(n, p) * (1 + 3 * (static_cast<Number>(n) - 2) * p * (1 - p));
}

/// Pr[X >= t] <= mean / t. Needs no independence.
template <real_number Number>
Number markov_bound(const Number& mean, const std::type_identity_t<Number>& t) {
  detail::require_tail_arguments(mean, t);
  return mean / t;
}

/// Pr[|X - mean| >= t] <= mean / t^2. Needs 2-independence.
template <real_number Number>
Number chebyshev_bound(const Number& mean, const std::type_identity_t<Number>& t) {
  detail::require_tail_arguments(mean, t);
  return mean / (t * t);
}

/// Pr[|X - mean| >= t] <= (mean + 3 mean^2) / t^4. Needs 4-independence.
template <real_number Number>
Number fourth_moment_bound(const Number& mean, const std::type_identity_t<Number>& t) {
  detail::require_tail_arguments(mean, t);
  return (mean + 3 * mean * mean) / detail::power(t, 4);
}

/// Pr[X >= (1 + delta) mean] <= (e^delta / (1 + delta)^(1 + delta))^mean. Needs full independence.
template <std::floating_point Real>
Real chernoff_bound(Real mean, std::type_identity_t<Real> delta) {
  detail::require_tail_arguments(mean, delta);
  return std::exp(-mean * detail::deviance(1 + delta, Real{1}, delta));
}

/// A bound on the chance that at least 3/4 of 2^height keys hash into a block of 2^height slots, for a load below 3/4.
/// It falls like 2^-height from 2-independence on, and like 4^-height from 4-independence on.
template <real_number Number>
Number crowded_node_bound(unsigned independence, const Number& load, unsigned height) {
  detail::require_for_formula(independence >= 1, "the values must at least be uniform: independence 1 or more");
  detail::require_for_formula(0 <= load && 4 * load < 3, "the load must be at least 0 and below 3/4");
  const auto slots = detail::power<Number>(2, height);
  const Number mean = load * slots;
  const Number crowd = 3 * slots / 4;
  if (independence >= 4) return fourth_moment_bound<Number>(mean, crowd - mean);
  if (independence >= 2) return chebyshev_bound<Number>(mean, crowd - mean);
  return markov_bound(mean, crowd);
}

}  // namespace kwise
