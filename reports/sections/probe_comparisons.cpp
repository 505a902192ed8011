#include "reports/sections/probe_comparisons.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "support/numbers.hpp"

namespace kwise::detail {

double joint_margin(const result& mean, std::size_t comparisons) {
  if (!mean.bounds) return std::numeric_limits<double>::infinity();
  // A hash that ignores its seed is one draw however often it is counted, and one draw strays far from the mean.
  const bool is_one_draw = mean.bounds->high - mean.bounds->low < 1e-9 * mean.value;
  if (is_one_draw) return mean.expected.value_or(mean.value);
  constexpr double false_alarms = 0.01;
  // A normal variable is beyond z deviations with probability below exp(-z^2 / 2).
  const double deviations = std::sqrt(2 * std::log(static_cast<double>(comparisons) / false_alarms));
  return std::max(mean.bounds->high - mean.value, mean.value - mean.bounds->low) * deviations / 1.96;
}

double relative_excess(const result& mean) { return mean.expected > 0.0 ? mean.value / *mean.expected - 1 : 0; }

bool differs_from_expected(const result& mean, std::size_t comparisons) {
  return mean.expected && std::abs(mean.value - *mean.expected) > joint_margin(mean, comparisons);
}

const result& costliest_of(const selection& results) { return **std::ranges::max_element(results, {}, &result::value); }

std::string table_setting(const result& count) {
  return fmt::format("{} slots, load {:.3g}", format_size(count.label("slots").number()), count.label("load").number());
}

std::string format_excess(double relative) {
  return fmt::format("{}{}%", relative < 0 ? "−" : "+", format_number(100 * std::abs(relative), 2));
}

std::string probe_growth::text() const {
  const double first_slots = from->label("slots").number();
  const double last_slots = to->label("slots").number();
  const auto value_of = [](const result* mean) {
    return format_estimate({.value = mean->value, .caveat = mean->caveat});
  };
  const std::string ends = fmt::format("from {} at {} slots to {} at {}", value_of(from), format_size(first_slots),
                                       value_of(to), format_size(last_slots));
  if (!is_clear()) return "shows no clear growth, " + ends;
  constexpr double least_exponent = 0.25;  // over these sizes a logarithm stays far below it
  const double exponent = std::log(to->value / from->value) / std::log(last_slots / first_slots);
  if (exponent >= least_exponent) return fmt::format("grows as n^{:.2f}, {}", exponent, ends);
  return fmt::format("gains {} ± {} probes per doubling, {}", format_number(per_doubling, 2), format_number(margin, 1),
                     ends);
}

std::optional<probe_growth> growth_of(const selection& sweep) {
  const auto from_size = [&](double slots) {
    return sweep.filter([slots](const result& each) { return each.label("slots").number() >= slots; })
        .sorted_by("slots");
  };
  // Small tables are still approaching their trend.
  selection sizes = from_size(4096);
  if (sizes.distinct("slots").size() < 2) sizes = from_size(1);
  if (sizes.distinct("slots").size() < 2) return std::nullopt;
  const result& from = *sizes.first();
  const result& to = *sizes.last();
  const double doublings = std::log2(to.label("slots").number() / from.label("slots").number());
  const double gain = (to.value - to.expected.value_or(0)) - (from.value - from.expected.value_or(0));
  constexpr std::size_t cells = 8;
  return probe_growth{&from, &to, gain / doublings,
                      std::hypot(joint_margin(from, cells), joint_margin(to, cells)) / doublings};
}

}  // namespace kwise::detail
