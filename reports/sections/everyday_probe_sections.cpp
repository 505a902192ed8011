#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "reports/numbers.hpp"
#include "reports/sections/probe_comparisons.hpp"
#include "reports/sections/probe_sections.hpp"
#include "reports/series.hpp"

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
      groups.push_back({sized.where({{"load", load}}),
                        fmt::format("{} slots, load {:.3g}", format_size(slots.number()), load.number())});
    }
  }
  return groups;
}

const result& costliest_of(const selection& results) { return **std::ranges::max_element(results, {}, &result::value); }

struct draw_quantile {
  const char* metric;
  const char* heading;
  double one_in;  // 0 if it has no place on the chart
};

constexpr std::array<draw_quantile, 6> draw_quantiles{{{"hit_probes", "mean", 0},
                                                       {"hit_probes_median", "median", 2},
                                                       {"hit_probes_p90", "p90", 10},
                                                       {"hit_probes_p99", "p99", 100},
                                                       {"hit_probes_p999", "p99.9", 1000},
                                                       {"hit_probes_worst", "worst", 0}}};

bool is_charted_family(const std::string& family, std::size_t families) {
  constexpr std::array chosen{"multiply-shift", "poly2", "poly3", "poly5", "tabulation", "xxh3", "random"};
  return families <= chosen.size() || std::ranges::find(chosen, family) != chosen.end();
}

/// Among many quantiles, some 95% intervals fall apart by chance, so the gap must also be 5%.
bool is_clearly_above(const result& quantile, const result& other) {
  return quantile.range().low > 1.05 * other.range().high;
}

/// Tells of the family with the costliest tail, beside the control's if there is one.
std::string distribution_finding(const selection& results) {
  const bool has_p99 = !results.metric("hit_probes_p99").empty();
  const selection tails = results.metric(has_p99 ? "hit_probes_p99" : "hit_probes_worst");
  // Of those that cannot be told from the costliest, one that the chart shows is preferred.
  const result& costliest = costliest_of(tails);
  const selection charted = tails.filter([&](const result& other) {
    return is_charted_family(other.label("family").text(), tails.size()) && !is_clearly_above(costliest, other) &&
           other.label("family") != "random";
  });
  const result& tail = charted.empty() ? costliest : costliest_of(charted);
  const label_value family = tail.label("family");
  const result* const median = results.where({{"family", family}}).metric("hit_probes_median").first();
  const result* const control = tails.where({{"family", "random"}}).first();
  const char* const where = has_p99 ? "at the 99th percentile" : "at the worst draw";
  if (control != nullptr && tails.size() > 1 && !is_clearly_above(costliest, *control)) {
    return fmt::format("No family is clearly above a random function's {} probes {}.", format_number(control->value),
                       where);
  }
  std::string text = family.text() + " takes ";
  if (median != nullptr) text += fmt::format("{} probes at the median draw and ", format_number(median->value));
  text += fmt::format("{} {}", format_number(tail.value), where);
  if (control != nullptr && control != &tail)
    text += ", where a random function takes " + format_number(control->value);
  const std::size_t alike = tails.filter([&](const result& other) { return !is_clearly_above(tail, other); }).size();
  if (alike > 1)
    text += fmt::format("; {} of the other families cannot be told from {} there", alike - 1, family.text());
  return text + '.';
}

section distribution_section(const selection& results, const std::string& keys, const std::string& setting) {
  chart plot{.x = {"rarity of the draw (one in N)", axis_scale::logarithmic},
             .y = {"probes per hit", axis_scale::logarithmic}};
  text_table table{.header = {"family"}};
  for (const draw_quantile& column : draw_quantiles) table.header.emplace_back(column.heading);
  const std::vector<label_value> families = results.distinct("family");
  for (const label_value& family : families) {
    const selection own = results.where({{"family", family}});
    chart_series series{.name = family.text(), .subject = family.text()};
    std::vector<table_cell> row{{family.text()}};
    for (const draw_quantile& column : draw_quantiles) {
      const result* const found = own.metric(column.metric).first();
      row.push_back({found != nullptr ? format_estimate(*found) : ""});
      if (found != nullptr && column.one_in != 0) series.points.push_back({column.one_in, found->value, found->bounds});
    }
    table.rows.push_back(std::move(row));
    if (is_charted_family(family.text(), families.size())) plot.series.push_back(std::move(series));
  }
  return {.title = fmt::format("The luck of the draw on {} keys ({})", keys, setting),
          .finding = distribution_finding(results),
          .method = fmt::format("A table keeps the function that it drew, so one table in N costs at least this much "
                                "on its average hit. Quantiles are {}, with 95% intervals. ≥ marks a mean that a few "
                                "draws dominate, which is only a lower estimate.",
                                results.metric("hit_probes_worst").first()->method),
          .plot = plot,
          .numbers = table};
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
  const result& worst = costliest_of(worse);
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
    return is_clearly_above(tail, control) ? tail.value / control.value : 1;
  };
  return heat_section(tails, excess_of, "99th-percentile", setting,
                      "One draw in a hundred is at least this bad. A cell is shaded only if its whole interval lies 5% "
                      "above that of the control, the family named random.");
}

}  // namespace

std::vector<section> draw_distribution_sections(const selection& results) {
  std::vector<section> sections;
  for (const auto& [group, setting] : everyday_groups(results)) {
    const selection worst = group.metric("hit_probes_worst");
    if (worst.empty()) continue;
    const label_value keys = worst.where({{"keys", "dense"}}).empty() ? costliest_of(worst).label("keys") : "dense";
    sections.push_back(distribution_section(group.where({{"keys", keys}}), keys.text(), setting));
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
