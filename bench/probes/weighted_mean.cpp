#include "bench/probes/weighted_mean.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace kwise {
namespace {

double weighted_median(std::span<const weighted_cost> draws) {
  std::vector<weighted_cost> sorted(draws.begin(), draws.end());
  std::ranges::stable_sort(sorted, {}, &weighted_cost::cost);
  double weight_left = 0;
  for (const weighted_cost& draw : sorted) weight_left += draw.weight / 2;
  for (const weighted_cost& draw : sorted) {
    weight_left -= draw.weight;
    if (weight_left <= 0) return draw.cost;
  }
  return sorted.back().cost;
}

/// The costliest 1% hold most of the variance. A normal sample has 8% there, and an exponential one 22%.
bool tail_holds_the_variance(std::span<const double> sorted, double mean) {
  const std::size_t first_in_tail = sorted.size() - (sorted.size() + 99) / 100;
  double tail_less_rest = 0;
  for (std::size_t i = 0; i < sorted.size(); ++i) {
    tail_less_rest += (i >= first_in_tail ? 1 : -1) * (sorted[i] - mean) * (sorted[i] - mean);
  }
  return tail_less_rest > 0 && sorted.back() > 2 * sorted[sorted.size() / 2];
}

/// A small sample often misses a heavy tail, but still shows its start: the costs above the median spread far more
/// widely than those below.
bool is_small_and_lopsided(std::span<const double> sorted) {
  constexpr std::size_t large_sample = 1000;
  constexpr double spread_ratio = 12;
  const double median = sorted[sorted.size() / 2];
  const bool is_whole = std::ranges::all_of(sorted, [](double cost) { return cost == std::floor(cost); });
  // In a narrow or coarse sample, the lower half can be all alike by chance.
  const double spread_below = std::max(median - sorted.front(), is_whole ? 1 : median / 20);
  return sorted.size() < large_sample && sorted.back() - median > spread_ratio * spread_below;
}

}  // namespace

mean_cost mean_over_rounds(std::span<const weighted_cost> draws, std::size_t per_round) {
  // Weighing only the distance from a typical cost keeps the noise of the weights out of the estimate.
  const double typical = weighted_median(draws);
  std::vector<double> rounds(draws.size() / per_round);
  for (std::size_t i = 0; i < draws.size(); ++i) rounds[i / per_round] += draws[i].weight * (draws[i].cost - typical);
  for (double& round : rounds) round += typical;

  estimate mean = mean_of(rounds);
  std::ranges::sort(rounds);
  const bool is_dominated =
      tail_holds_the_variance(rounds, mean.value) || (per_round == 1 && is_small_and_lopsided(rounds));
  mean.value = std::max(mean.value, 1.0);
  if (mean.bounds) {
    mean.bounds->low = std::max(mean.bounds->low, 1.0);
    mean.bounds->high = std::max(mean.bounds->high, 1.0);
  }
  return {mean, is_dominated};
}

std::optional<estimate> upper_quantile(std::span<const double> sample, double q) {
  const auto size = static_cast<double>(sample.size());
  if (size * (1 - q) < 5 - 1e-6) return std::nullopt;
  const std::vector<double> values(sample.begin(), sample.end());
  // The number of values below the true quantile is binomial; one rank more on each side covers its skew.
  const double margin = (1.96 * std::sqrt(size * q * (1 - q)) + 1) / size;
  return estimate{quantile(values, q), interval{quantile(values, q - margin), quantile(values, q + margin)}};
}

}  // namespace kwise
