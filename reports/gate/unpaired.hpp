// The ratio of two timings that were not taken in pairs. docs/reference/gating-files.md explains the method.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "reports/gate/google_benchmark.hpp"
#include "reports/gate/rules.hpp"

namespace kwise {

/// Bounds on head over base from order statistics, if the repetitions are independent and the head's distribution is
/// the base's, scaled. The interval states the confidence that it has for any such distribution. If the repetitions are
/// too few for 1 - `error_rate`, it is widened until it would have that for log-normal ones. Absent below three a side.
std::optional<interval> ratio_bounds(const repeated_values& base, const repeated_values& head, double error_rate);

/// The same from two results' own intervals: it holds whenever both of them do, and is widened likewise.
std::optional<interval> ratio_bounds(const result& base, const result& head, double error_rate);

/// How much a timing varied within its run, as a factor of 1 or more.
double spread_of(const repeated_values& repeated);
double spread_of(const result& record);

/// Repetitions cannot show how far a whole run was shifted by the machine's state. So a timing is slower or faster only
/// if its interval clears the threshold and an allowance for such drift as well.
class unpaired_judge {
 public:
  /// `comparisons` share the gate's error rate. `spreads` are those of all the timings.
  unpaired_judge(const gate_rules& rules, std::size_t comparisons, std::vector<double> spreads, bool same_hardware);

  [[nodiscard]] double error_rate() const { return error_rate_; }

  /// The factor allowed to a timing of this spread. If there is reason to suspect the machine,
  /// `machine_shift` is the factor by which it is known to have moved other timings, or 1.
  [[nodiscard]] double drift(double spread, std::optional<double> machine_shift = std::nullopt) const;

  /// Sets the verdict from the bounds, threshold and direction, and says what would settle an inconclusive one.
  static void judge(change& found, double drift);

  /// What a reader must know about the verdicts on the timings among `changes`.
  [[nodiscard]] std::vector<std::string> warnings(const std::vector<change>& changes) const;

 private:
  std::optional<double> chosen_drift_;
  double error_rate_;
  double least_drift_;
};

}  // namespace kwise
