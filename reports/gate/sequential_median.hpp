// An interval for a median that may be looked at after every new value.
//
// If x is at least the median, each value exceeds x with probability at most 1/2. A gambler who bets on "above x" then
// plays a game that is at best fair, and by Ville's inequality ever multiplies his stake by 1/a with probability at
// most a. The interval holds every x at which neither that gambler nor the one who bets on "below" has got so rich.
// Nothing is assumed about the distribution, which may also change from one value to the next.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "reports/results/result.hpp"

namespace kwise {

/// The logarithm of the gambler's wealth, from a stake of 1 spread evenly over all chances of a win from 1/2 to 1.
double log_wealth(std::size_t wins, std::size_t bets);

class sequential_median {
 public:
  /// `error_rate` bounds the chance that the interval ever misses the median, with half of it on each side.
  explicit sequential_median(double error_rate) : error_rate_(error_rate) {}

  void add(double value);

  [[nodiscard]] std::size_t size() const { return sorted_.size(); }
  /// There must be a value.
  [[nodiscard]] double median() const;
  [[nodiscard]] double least() const { return sorted_.at(0); }
  /// Absent while there are too few values.
  [[nodiscard]] std::optional<interval> bounds() const;

  /// How many values it takes to have bounds at all.
  [[nodiscard]] std::size_t fewest_values() const;

  /// About how many values it takes for the bounds to exclude `x`, if they keep falling on its two sides as they have.
  /// Absent if that is out of reach.
  [[nodiscard]] std::optional<std::size_t> values_to_exclude(double x) const;

 private:
  [[nodiscard]] bool is_decisive(std::size_t wins, std::size_t bets) const;
  /// More than there are values, if no number would do.
  [[nodiscard]] std::size_t fewest_decisive_wins() const;

  double error_rate_;
  std::vector<double> sorted_;
};

}  // namespace kwise
