// What the user asks of a gate: which benchmarks, how much change is tolerated, and what fails.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "reports/gate/outcome.hpp"

namespace kwise {

/// An extended regular expression that is searched for in a benchmark's name. As in Google Benchmark's own filter, a
/// leading "-" selects the names in which the rest is not found.
class name_pattern {
 public:
  /// Throws `input_error`, naming the flag `what`.
  name_pattern(std::string text, std::string_view what);

  [[nodiscard]] bool matches(std::string_view name) const;
  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  struct compiled;
  std::string text_;
  std::shared_ptr<const compiled> compiled_;
};

struct threshold_rule {
  std::optional<name_pattern> pattern;  ///< absent for the default
  double threshold = 0;
};

/// "5%" or "0.05", but not "5". `what` names the flag in the error.
double parse_tolerance(std::string_view text, std::string_view what);

/// "2", "1.5x" or "150%": a ratio above 1.
double parse_ratio_limit(std::string_view text);

/// "5%", "0.05", or "PATTERN=5%".
threshold_rule parse_threshold_rule(std::string_view text);

/// Which of Google Benchmark's two times is compared.
enum class benchmark_clock : std::uint8_t {
  declared,  ///< the wall clock if the benchmark asks for real or manual time, and otherwise CPU time
  cpu,
  real,
};

/// The chance that any interval of a run misses its ratio, on either side.
inline constexpr double gate_error_rate = 0.01;

struct gate_rules {
  std::optional<name_pattern> filter;
  std::vector<threshold_rule> thresholds;
  benchmark_clock clock = benchmark_clock::declared;
  bool fails_inconclusive = false;
  bool allows_vanished = false;
  bool accepts_changes = false;  ///< the head is being recorded as the new base, so nothing fails
  /// How far two saved runs of equal code may differ: 0.1 for 10%. If absent, it is estimated from the files.
  std::optional<double> drift;
  double limit = 2;  ///< on the ratio of two saved times that have too few repetitions for an interval
  std::vector<name_pattern> lower_is_better;  ///< counters, by their own names
  std::vector<name_pattern> higher_is_better;

  [[nodiscard]] bool includes(std::string_view name) const { return !filter || filter->matches(name); }

  /// That of the last pattern that matches; else the last default given; else 5%.
  [[nodiscard]] double threshold_for(std::string_view name) const;

  [[nodiscard]] bool fails(const change& found) const;
};

/// Slower if the whole interval of the ratio lies above 1 + `threshold`, faster if it lies below 1 / (1 + `threshold`),
/// and unchanged if it all lies between.
change_verdict judge_ratio(const std::optional<interval>& bounds, double threshold);

}  // namespace kwise
