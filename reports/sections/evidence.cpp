#include "reports/sections/evidence.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "support/numbers.hpp"

namespace kwise {
namespace {

constexpr double no_upper_end = std::numeric_limits<double>::infinity();

/// By how much a 95% interval must grow for `comparisons` of them to hold together.
double stretch_for(std::size_t comparisons) {
  if (comparisons <= 1) return 1;
  constexpr double false_alarms = 0.01;
  // A normal variable is beyond z deviations with probability below exp(-z^2 / 2).
  return std::sqrt(2 * std::log(static_cast<double>(comparisons) / false_alarms)) / 1.96;
}

/// How far the true value may lie from the estimate, as logarithms of factors.
struct reach {
  double down = no_upper_end;
  double up = no_upper_end;
};

reach reach_of(const result& estimate, std::size_t comparisons) {
  // A measurement that was stopped is a floor, with no interval.
  if (estimate.caveat == result_caveat::work_limit) return {.down = 0};
  if (!estimate.bounds || !(estimate.value > 0)) return {};
  const auto distance = [&](double larger, double smaller) {
    return smaller > 0 ? stretch_for(comparisons) * std::log(std::max(1.0, larger / smaller)) : no_upper_end;
  };
  return {distance(estimate.value, estimate.bounds->low),
          estimate.caveat == result_caveat::none ? distance(estimate.bounds->high, estimate.value) : no_upper_end};
}

}  // namespace

evidence evidence::of_ratio(const result& ratio, std::size_t comparisons) {
  if (comparisons <= 1 && ratio.bounds && ratio.caveat == result_caveat::none)
    return {ratio.value, ratio.bounds->low, ratio.bounds->high};
  return between(ratio, {.value = 1, .bounds = interval{1, 1}}, comparisons);
}

evidence evidence::between(const result& a, const result& b, std::size_t comparisons) {
  const double ratio = a.value / b.value;
  if (!std::isfinite(ratio)) return {};
  if (ratio <= 0) return {0, 0, no_upper_end};
  const reach above = reach_of(a, comparisons);
  const reach below = reach_of(b, comparisons);
  return {ratio, ratio / std::exp(std::hypot(above.down, below.up)),
          ratio * std::exp(std::hypot(above.up, below.down))};
}

evidence evidence::against_theory(const result& mean, std::size_t comparisons) {
  if (!(mean.expected > 0.0)) return {};
  const double expected = *mean.expected;
  evidence seen = between(mean, {.value = expected, .bounds = interval{expected, expected}}, comparisons);
  // Draws that are all alike give no interval, and one draw can stray far: a hash with no seed is one draw however
  // often it is counted. Its count is exact, but only twice the expected value is taken to be more than luck.
  if (mean.bounds && mean.bounds->high - mean.bounds->low <= 1e-9 * mean.value) {
    seen.low_ = std::max(0.0, seen.ratio_ - 1 + margin);
    if (mean.caveat == result_caveat::none) seen.high_ = std::max(seen.ratio_, 1.0);
  }
  return seen;
}

evidence::outcome evidence::found() const {
  if (is_same()) return outcome::same;
  return is_above(1) ? outcome::higher : is_below(1) ? outcome::lower : outcome::unresolved;
}

std::string evidence::bounds_text() const {
  if (!is_open_ended()) return fmt::format("[{}, {}]", format_number(low_), format_number(high_));
  return low_ > 0 ? fmt::format("[{} or more]", format_number(low_)) : "[no interval]";
}

std::string evidence::words(std::string_view reference) const {
  if (is_same()) return fmt::format("within {:.0f}% of {}", 100 * margin, reference);
  if (found() == outcome::unresolved)
    return fmt::format("an unresolved {}× {} of {}", format_number(ratio_), bounds_text(), reference);
  return is_open_ended() ? fmt::format("at least {}× {}", format_number(low_), reference)
                         : fmt::format("{}× {}", format_number(ratio_), reference);
}

table_cell evidence::cell() const {
  if (is_same()) return {fmt::format("within {:.0f}% {}", 100 * margin, bounds_text())};
  if (found() == outcome::unresolved) return {fmt::format("unresolved: {}× {}", format_number(ratio_), bounds_text())};
  return {is_open_ended() ? fmt::format("≥ {}×", format_number(low_))
                          : fmt::format("{}× {}", format_number(ratio_), bounds_text()),
          heat()};
}

double evidence::heat() const {
  constexpr double doublings_to_full_shade = 4;
  return is_above() ? std::min(1.0, std::log2(low_) / doublings_to_full_shade) : 0;
}

evidence_tally::evidence_tally(const selection& results, const std::function<evidence(const result&)>& judge)
    : all(results.size()) {
  double highest_ratio = 0;
  double lowest_ratio = no_upper_end;
  for (const result* each : results) {
    const evidence seen = judge(*each);
    same += seen.is_same() ? 1U : 0U;
    above += seen.is_above() ? 1U : 0U;
    below += seen.is_below() ? 1U : 0U;
    if (seen.is_above() && seen.ratio() > highest_ratio) {
      highest_ratio = seen.ratio();
      highest = each;
    }
    if (seen.is_below() && seen.ratio() < lowest_ratio) {
      lowest_ratio = seen.ratio();
      lowest = each;
    }
  }
}

std::string evidence_tally::words(std::string_view reference) const {
  std::vector<std::string> parts;
  const auto add = [&](std::size_t count, std::string_view first_time, std::string_view later) {
    if (count == 0) return;
    const char* const verb = count == 1 ? "is" : "are";
    if (!parts.empty()) return parts.push_back(fmt::format("{} {} {}", count, verb, later));
    const std::string subject =
        count == all && all > 1 ? fmt::format("all {}", all) : fmt::format("{} of {}", count, all);
    parts.push_back(fmt::format("{} {} {} {}", subject, verb, first_time, reference));
  };
  add(same, fmt::format("within {:.0f}% of", 100 * evidence::margin), "");
  add(above, "higher than", "higher");
  add(below, "lower than", "lower");
  add(all - same - above - below, "unresolved against", "unresolved");
  return parts.empty() ? fmt::format("none was compared with {}", reference) : listed_in_words(parts);
}

const char* const remedy_for_unresolved =
    "Unresolved means that this run cannot tell. A higher --effort, and for times a quieter machine, would narrow it.";

bool leaves_unresolved(const section& shown) {
  const auto says_so = [](const std::string& text) { return text.find("unresolved") != std::string::npos; };
  const auto row_says_so = [&](const auto& row) { return std::ranges::any_of(row, says_so, &table_cell::text); };
  return says_so(shown.finding) || std::ranges::any_of(shown.remarks, says_so) ||
         std::ranges::any_of(shown.numbers.rows, row_says_so);
}

void add_remedy(std::span<section> sections) {
  bool is_said = false;
  for (section& shown : sections) {
    if (!leaves_unresolved(shown)) continue;
    const bool has_chart = shown.plot || !shown.bars.groups.empty();
    const bool is_in_sight = !has_chart || leaves_unresolved({.finding = shown.finding, .remarks = shown.remarks});
    if (is_in_sight && !std::exchange(is_said, true)) {
      shown.remarks.emplace_back(remedy_for_unresolved);
    } else {
      shown.method += fmt::format(" {}", remedy_for_unresolved);
    }
  }
}

std::string listed_in_words(const std::vector<std::string>& items) {
  if (items.size() < 2) return items.empty() ? "" : items.front();
  return fmt::format("{} and {}", fmt::join(items.begin(), items.end() - 1, ", "), items.back());
}

}  // namespace kwise
