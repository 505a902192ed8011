#include "reports/sections/probe_comparisons.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "support/numbers.hpp"

namespace kwise::detail {

const result& costliest_of(const selection& results) { return **std::ranges::max_element(results, {}, &result::value); }

std::string table_setting(const result& count) {
  return fmt::format("{} slots, load {:.3g}", format_size(count.label("slots").number()), count.label("load").number());
}

std::string probe_growth::text() const {
  const double first_slots = from->label("slots").number();
  const double last_slots = to->label("slots").number();
  const auto value_of = [](const result* mean) {
    return format_estimate({.value = mean->value, .caveat = mean->caveat});
  };
  const std::string ends = fmt::format("from {} at {} slots to {} at {}", value_of(from), format_size(first_slots),
                                       value_of(to), format_size(last_slots));
  if (stays_level()) return "gains under 5% on a random function, " + ends;
  if (!grows()) return "is unresolved, " + ends;
  constexpr double least_exponent = 0.25;  // over these sizes a logarithm stays far below it
  const double exponent = std::log(to->value / from->value) / std::log(last_slots / first_slots);
  if (exponent >= least_exponent) return fmt::format("grows as n^{:.2f}, {}", exponent, ends);
  const double per_doubling = (to->value - from->value) / std::log2(last_slots / first_slots);
  return fmt::format("gains {} probes per doubling, {}", format_number(per_doubling, 2), ends);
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
  // The larger table's mean, scaled down by what a random function gains.
  result scaled = to;
  const double scale = from.expected > 0.0 && to.expected > 0.0 ? *from.expected / *to.expected : 1;
  scaled.value *= scale;
  if (scaled.bounds) scaled.bounds = interval{scaled.bounds->low * scale, scaled.bounds->high * scale};
  constexpr std::size_t cells = 8;
  return probe_growth{&from, &to, evidence::between(scaled, from, cells)};
}

}  // namespace kwise::detail
