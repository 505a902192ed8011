#include "reports/gate/sequential_median.hpp"

#include <algorithm>
#include <boost/math/special_functions/beta.hpp>
#include <cmath>
#include <map>
#include <numbers>
#include <numeric>

namespace kwise {

double log_wealth(std::size_t wins, std::size_t bets) {
  // Twice the integral of (2p)^wins (2 - 2p)^losses over p from 1/2 to 1.
  const auto a = static_cast<double>(wins + 1);
  const auto b = static_cast<double>(bets - wins + 1);
  return static_cast<double>(bets + 1) * std::numbers::ln2 + std::lgamma(a) + std::lgamma(b) - std::lgamma(a + b) +
         std::log(boost::math::ibetac(a, b, 0.5));
}

void sequential_median::add(double value) { sorted_.insert(std::ranges::upper_bound(sorted_, value), value); }

double sequential_median::median() const { return std::midpoint(sorted_.at((size() - 1) / 2), sorted_[size() / 2]); }

bool sequential_median::is_decisive(std::size_t wins, std::size_t bets) const {
  return log_wealth(wins, bets) >= -std::log(error_rate_ / 2);
}

std::size_t sequential_median::fewest_decisive_wins() const {
  std::size_t too_few = size() / 2;
  std::size_t enough = size() + 1;
  while (enough - too_few > 1) {
    const std::size_t wins = std::midpoint(too_few, enough);
    (is_decisive(wins, size()) ? enough : too_few) = wins;
  }
  return enough;
}

std::optional<interval> sequential_median::bounds() const {
  // Every benchmark of a suite asks the same questions.
  thread_local std::map<std::pair<double, std::size_t>, std::size_t> known;
  std::size_t& enough = known[{error_rate_, size()}];
  if (enough == 0) enough = fewest_decisive_wins();
  if (enough > size()) return std::nullopt;
  return interval{sorted_[size() - enough], sorted_[enough - 1], 1 - error_rate_};
}

std::size_t sequential_median::fewest_values() const {
  std::size_t count = 1;
  while (!is_decisive(count, count)) ++count;
  return count;
}

std::optional<std::size_t> sequential_median::values_to_exclude(double x) const {
  constexpr std::size_t out_of_reach = 100'000;
  const auto below = static_cast<std::size_t>(std::ranges::lower_bound(sorted_, x) - sorted_.begin());
  const auto above = static_cast<std::size_t>(sorted_.end() - std::ranges::upper_bound(sorted_, x));
  const std::size_t wins = std::max(below, above);
  if (2 * wins <= size()) return std::nullopt;
  for (std::size_t count = size(); count < out_of_reach; count += count / 16 + 1) {
    if (is_decisive(count * wins / size(), count)) return count;
  }
  return std::nullopt;
}

}  // namespace kwise
