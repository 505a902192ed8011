// The evidence about one benchmark: its pairs of trials so far, and the verdict that they support.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "bench/gate/trial.hpp"
#include "reports/gate/outcome.hpp"
#include "reports/gate/sequential_median.hpp"

namespace kwise {

class paired_benchmark {
 public:
  paired_benchmark(std::string name, double threshold, double error_rate);

  /// A pair in which either trial has no time settles the benchmark.
  void add(const trial& base, const trial& head);

  [[nodiscard]] const change& found() const { return found_; }
  [[nodiscard]] bool is_settled() const { return is_settled_; }
  [[nodiscard]] bool looks_slower() const { return found_.ratio.value_or(1) > 1 + found_.threshold; }
  [[nodiscard]] bool was_always_slower() const { return looks_slower() && ratios_.least() > 1 + found_.threshold; }

  /// How many pairs it takes to have an interval.
  [[nodiscard]] std::size_t fewest_pairs() const { return fewest_pairs_; }
  /// The fewest further pairs in which a verdict could come.
  [[nodiscard]] std::size_t pairs_to_go() const { return std::max(fewest_pairs_, ratios_.size() + 1) - ratios_.size(); }

  /// What was found, with the typical times and, if it is inconclusive, what would settle it.
  [[nodiscard]] change conclusion(double seconds_per_pair) const;

 private:
  void settle_without_ratio(const trial& base, const trial& head);
  [[nodiscard]] std::string what_would_settle_it(double seconds_per_pair) const;

  change found_;
  sequential_median ratios_;
  sequential_median wall_ratios_;
  std::size_t fewest_pairs_;
  std::vector<double> base_times_;
  std::vector<double> head_times_;
  bool is_settled_ = false;
};

}  // namespace kwise
