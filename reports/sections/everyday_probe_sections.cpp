#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "reports/sections/bad_draws.hpp"
#include "reports/sections/draw_distribution.hpp"
#include "reports/sections/named_families.hpp"
#include "reports/sections/probe_comparisons.hpp"
#include "reports/sections/probe_sections.hpp"
#include "support/numbers.hpp"

namespace kwise {
namespace {

/// The everyday results of one table size and load.
struct everyday_group {
  selection results;
  std::string setting;
};

std::vector<everyday_group> everyday_groups(const selection& results) {
  const selection everyday = results.where({{"experiment", "everyday"}, {"table", "flat"}});
  std::vector<everyday_group> groups;
  for (const label_value& slots : everyday.distinct("slots")) {
    const selection sized = everyday.where({{"slots", slots}});
    for (const label_value& load : sized.distinct("load")) {
      const selection group = sized.where({{"load", load}});
      groups.push_back({group, detail::table_setting(*group.first())});
    }
  }
  return groups;
}

/// Families by key sets, shaded by `excess_of`: how many times its reference a cell is, or 1 for no clear difference.
text_table heat_table(const selection& cells, const std::function<double(const result&)>& excess_of) {
  constexpr double fully_shaded_ratio = 8;
  const std::vector<label_value> key_sets = cells.distinct("keys");
  text_table table{.header = {"family"}};
  for (const label_value& keys : key_sets) table.header.push_back(keys.text());
  for (const label_value& family : cells.distinct("family")) {
    const selection own = cells.where({{"family", family}});
    std::vector<table_cell>& row = table.rows.emplace_back(1, table_cell{family.text()});
    for (const label_value& keys : key_sets) {
      const result* const cell = own.where({{"keys", keys}}).first();
      row.emplace_back();
      if (cell == nullptr) continue;
      row.back() = {format_estimate({.value = cell->value, .caveat = cell->caveat}),
                    std::clamp(std::log(excess_of(*cell)) / std::log(fully_shaded_ratio), 0.0, 1.0)};
    }
  }
  return table;
}

std::string heat_finding(const selection& cells, const selection& worse, std::string_view measure) {
  if (worse.empty())
    return fmt::format("No family's {} cost is clearly above a random function's on any key set.", measure);
  const result& worst = detail::costliest_of(worse);
  return fmt::format(
      "{} of {} families have a {} cost clearly above a random function's on some key set, at up to {} probes ({} on "
      "{} keys).",
      worse.distinct("family").size(), cells.distinct("family").size(), measure, format_estimate(worst),
      worst.label("family").text(), worst.label("keys").text());
}

section heat_section(const selection& cells, const std::function<double(const result&)>& excess_of,
                     std::string_view measure, const std::string& setting, std::string method) {
  const selection worse = cells.filter([&](const result& cell) { return excess_of(cell) > 1; });
  return {.title = fmt::format("Family by key set: {} probes per hit ({})", measure, setting),
          .finding = heat_finding(cells, worse, measure),
          .method = std::move(method),
          .numbers = heat_table(cells, excess_of)};
}

section mean_heat_section(const selection& means, const std::string& setting) {
  const auto excess_of = [count = means.size()](const result& mean) {
    return detail::differs_from_expected(mean, count) ? 1 + detail::relative_excess(mean) : 1;
  };
  return heat_section(means, excess_of, "mean", setting,
                      fmt::format("A random function takes {}. A cell is shaded only if it is above that by more than "
                                  "its margin, which holds for all cells together at 99%. ≥ marks a mean that a few "
                                  "draws dominate, which is only a lower estimate.",
                                  format_number(means.first()->expected.value_or(0))));
}

section tail_heat_section(const selection& tails, const result& control, const std::string& setting) {
  const auto excess_of = [&](const result& tail) {
    return detail::is_clearly_above(tail, control) ? tail.value / control.value : 1;
  };
  return heat_section(tails, excess_of, "99th-percentile", setting,
                      "One draw in a hundred is at least this bad. A cell is shaded only if its whole interval lies 5% "
                      "above that of the control, the family named random.");
}

}  // namespace

std::vector<section> draw_distribution_sections(const selection& results) {
  const std::vector<std::string> named = named_families(results);
  std::vector<section> sections;
  for (const auto& [group, setting] : everyday_groups(results)) {
    const selection worst = group.metric("hit_probes_worst");
    if (worst.empty()) continue;
    std::vector<label_value> shown{worst.where({{"keys", "dense"}}).empty() ? detail::costliest_of(worst).label("keys")
                                                                            : "dense"};
    // A named family is also shown where it does worst.
    for (const std::string& family : named) {
      const selection own = worst.where({{"family", family}});
      if (own.empty()) continue;
      const label_value keys = detail::costliest_of(own).label("keys");
      if (std::ranges::count(shown, keys) == 0) shown.push_back(keys);
    }
    for (const label_value& keys : shown)
      sections.push_back(detail::distribution_section(group.where({{"keys", keys}}), named));
  }
  return sections;
}

std::vector<section> probe_heat_sections(const selection& results) {
  std::vector<section> sections;
  for (const auto& [group, setting] : everyday_groups(results)) {
    const selection means = group.metric("hit_probes");
    if (means.size() < 2) continue;
    sections.push_back(mean_heat_section(means, setting));
    const selection tails = group.metric("hit_probes_p99");
    if (const result* const control = tails.where({{"family", "random"}}).first()) {
      sections.push_back(tail_heat_section(tails, *control, setting));
    }
  }
  return sections;
}

}  // namespace kwise
