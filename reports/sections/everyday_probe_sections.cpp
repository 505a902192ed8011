#include <fmt/format.h>

#include <algorithm>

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

using cell_judge = std::function<evidence(const result&)>;

/// Families by key sets.
text_table heat_table(const selection& cells, const cell_judge& judge) {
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
      const evidence seen = judge(*cell);
      const bool is_resolved = seen.found() != evidence::outcome::unresolved;
      row.back() = {format_estimate({.value = cell->value, .caveat = cell->caveat}) + (is_resolved ? "" : " ?"),
                    seen.heat()};
    }
  }
  return table;
}

section heat_section(const selection& cells, const cell_judge& judge, std::string_view measure,
                     const std::string& setting, std::string_view method) {
  const evidence_tally tally(cells, judge);
  std::string finding =
      fmt::format("Of the {} costs of a family on a key set, {}", measure, tally.words("a random function's"));
  if (tally.highest != nullptr) {
    finding += fmt::format("; the highest is {} probes, for {} on {} keys", format_estimate(*tally.highest),
                           tally.highest->label("family").text(), tally.highest->label("keys").text());
  }
  return {
      .title = fmt::format("Family by key set: {} probes per hit ({})", measure, setting),
      .finding = finding + '.',
      .method = fmt::format("{} A cell is shaded if it is shown to be over 5% above that, by intervals that hold for "
                            "all cells together at 99%, and has a ? if it is unresolved.",
                            method),
      .numbers = heat_table(cells, judge)};
}

section mean_heat_section(const selection& means, const std::string& setting) {
  const auto judge = [count = means.size()](const result& mean) { return evidence::against_theory(mean, count); };
  return heat_section(means, judge, "mean", setting,
                      fmt::format("≥ marks a mean that a few draws dominate, which is only a lower estimate. A random "
                                  "function takes {}.",
                                  format_number(means.first()->expected.value_or(0))));
}

section tail_heat_section(const selection& tails, const result& control, const std::string& setting) {
  const auto judge = [&](const result& tail) { return evidence::between(tail, control, tails.size()); };
  return heat_section(tails, judge, "99th-percentile", setting,
                      fmt::format("One draw in a hundred is at least this bad. The control, the family named random, "
                                  "takes {}.",
                                  format_number(control.value)));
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
