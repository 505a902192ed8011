#include "reports/sections/draw_distribution.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "reports/sections/probe_comparisons.hpp"
#include "support/numbers.hpp"

namespace kwise::detail {
namespace {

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

bool is_charted_family(const std::string& family, std::size_t families, std::span<const std::string> named) {
  constexpr std::array chosen{"multiply-shift", "poly2", "poly3", "poly5", "tabulation", "xxh3", "random"};
  return families <= chosen.size() || std::ranges::count(chosen, family) + std::ranges::count(named, family) != 0;
}

/// Tells of a named family, or else of the charted one with the costliest tail, beside the control's if there is one.
std::string distribution_finding(const selection& results, std::span<const std::string> named) {
  const bool has_p99 = !results.metric("hit_probes_p99").empty();
  const selection tails = results.metric(has_p99 ? "hit_probes_p99" : "hit_probes_worst");
  const selection others = tails.filter([](const result& each) { return each.label("family") != "random"; });
  selection told =
      tails.filter([&](const result& each) { return std::ranges::count(named, each.label("family").text()) != 0; });
  if (told.empty()) {
    told = others.filter(
        [&](const result& each) { return is_charted_family(each.label("family").text(), tails.size(), named); });
  }
  const result& tail = costliest_of(told.empty() ? tails : told);
  const label_value family = tail.label("family");
  const result* const median = results.where({{"family", family}}).metric("hit_probes_median").first();
  const result* const control = tails.where({{"family", "random"}}).first();

  std::string text = family.text() + " takes ";
  if (median != nullptr) text += fmt::format("{} probes at the median draw and ", format_number(median->value));
  text += fmt::format("{} at the {}", format_number(tail.value), has_p99 ? "99th percentile" : "worst draw");
  if (control == nullptr || control == &tail) return text + '.';
  text += fmt::format(", where a random function takes {}.", format_number(control->value));
  if (!has_p99) return text;
  const auto judge = [&](const result& other) { return evidence::between(other, *control, others.size()); };
  if (median != nullptr && judge(tail).is_above() && evidence::between(tail, *median, others.size()).is_above(2))
    text = "A typical draw hides the risk: " + text;
  if (others.size() == 1) return text;
  if (const result* const poly5 = others.where({{"family", "poly5"}}).first(); poly5 != nullptr && poly5 != &tail)
    return fmt::format("{} Under poly5 that percentile is {}.", text, judge(*poly5).words("a random function's"));
  return fmt::format("{} Of the families' 99th percentiles, {}.", text, evidence_tally(others, judge).words("that"));
}

}  // namespace

section distribution_section(const selection& results, std::span<const std::string> named) {
  const result& sample = *results.metric("hit_probes_worst").first();
  const result* const control = results.where({{"family", "random"}}).metric("hit_probes_worst").first();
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
    if (is_charted_family(family.text(), families.size(), named)) plot.series.push_back(std::move(series));
  }
  return {
      .title = fmt::format("The luck of the draw on {} keys ({})", sample.label("keys").text(), table_setting(sample)),
      .finding = distribution_finding(results, named),
      .method = fmt::format("A table keeps the function that it drew, so one table in N costs at least this much "
                            "on its average hit. Quantiles are {}, with 95% intervals. ≥ marks a mean that a few "
                            "draws dominate, which is only a lower estimate.",
                            (control != nullptr ? *control : sample).method),
      .plot = plot,
      .numbers = table};
}

}  // namespace kwise::detail
