// Judging many probe counts at once, so that chance does not read as a finding.
#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "reports/results/selection.hpp"

namespace kwise::detail {

/// Half of a mean's interval, widened so that `comparisons` of them together miss at most 1% of the time if the means
/// are normal. Infinite if there is no interval, and the expected value itself if all the draws were alike.
double joint_margin(const result& mean, std::size_t comparisons);

/// value / expected - 1, or 0 if nothing is expected.
double relative_excess(const result& mean);

/// Whether the mean is further from its expected value than its joint margin.
bool differs_from_expected(const result& mean, std::size_t comparisons);

/// `results` must not be empty.
const result& costliest_of(const selection& results);

/// "2^12 slots, load 0.5"
std::string table_setting(const result& count);

/// "+3.1%"
std::string format_excess(double relative);

/// How a mean changes with the table's size, from 2^12 slots on where there are enough sizes.
struct probe_growth {
  const result* from;
  const result* to;
  double per_doubling;  ///< beyond what a random function gains over those sizes
  double margin;        ///< of that, jointly for the cells of a table

  [[nodiscard]] bool is_clear() const { return per_doubling > margin; }

  /// "grows as n^0.48, from 14.7 at 2^12 slots to 108 at 2^18"
  [[nodiscard]] std::string text() const;
};

/// Nothing unless `sweep` has two sizes.
std::optional<probe_growth> growth_of(const selection& sweep);

}  // namespace kwise::detail
