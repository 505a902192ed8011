#include "props/check/binomial.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace kwise::check::detail {
namespace {

long double log_factorial(long double n) {
  int sign = 0;
  return lgammal_r(n + 1, &sign);  // std::lgamma writes to a global
}

long double log_binomial_term(long double hits, long double draws, long double p) {
  return log_factorial(draws) - log_factorial(hits) - log_factorial(draws - hits) + hits * std::log(p) +
         (draws - hits) * std::log1p(-p);
}

}  // namespace

double log_binomial_tail(std::uint64_t hits, std::uint64_t draws, double p) {
  if (hits == 0 || p >= 1) return 0;
  if (hits > draws || p <= 0) return -std::numeric_limits<double>::infinity();
  // Terms are summed away from the mean, where they shrink: the tail itself above the mean, its complement below.
  const bool above_mean = static_cast<double>(hits) >= static_cast<double>(draws) * p;
  const long double odds = p / (1.0L - p);
  const std::uint64_t first = above_mean ? hits : hits - 1;
  long double sum = 1;
  long double term = 1;
  for (std::uint64_t at = first; term > sum * 1e-19L && at != (above_mean ? draws : 0); above_mean ? ++at : --at) {
    term *= above_mean ? odds * (draws - at) / (at + 1) : at / (odds * (draws - at + 1));
    sum += term;
  }
  const long double log_sum = log_binomial_term(first, draws, p) + std::log(sum);
  return std::min(0.0, static_cast<double>(above_mean ? log_sum : std::log1p(-std::exp(log_sum))));
}

double surprise(double hits, double draws, double p) {
  if (hits <= draws * p) return 0;
  const double seen = hits / draws;
  const double from_misses = hits < draws ? (draws - hits) * (std::log1p(-seen) - std::log1p(-p)) : 0;
  return hits * std::log(seen / p) + from_misses;
}

double frequency_with_surprise(double wanted, double draws, double p) {
  double low = p;
  double high = 1;
  for (int step = 0; step < 80; ++step) {
    const double middle = (low + high) / 2;
    (surprise(middle * draws, draws, p) < wanted ? low : high) = middle;
  }
  return high;
}

}  // namespace kwise::check::detail
