#include "reports/sections/structure_sections.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string>

#include "reports/sections/probe_comparisons.hpp"
#include "reports/sections/series.hpp"
#include "support/numbers.hpp"

namespace kwise {
namespace {

constexpr std::string_view structure_intervals =
    " Intervals are 95%, over draws of the function. A count is said to differ only beyond a margin that is widened "
    "for the number of comparisons, and by more than 0.5%.";

bool clearly_departs(const result& count, std::size_t comparisons) {
  constexpr double least_excess = 0.005;  // the largest tables have too few draws for the margin alone to be safe
  if (std::abs(detail::relative_excess(count)) <= least_excess) return false;
  // A lower bound can show an excess, but never a shortfall.
  if (count.caveat != result_caveat::none && count.value <= *count.expected) return false;
  if (count.caveat == result_caveat::work_limit) return true;
  // A few draws of a whole number often agree by chance, and their interval of no width then proves nothing.
  if (count.bounds && count.bounds->low == count.bounds->high) return count.value > 3 * *count.expected;
  constexpr std::size_t sections = 8;  // which share one allowance for false alarms
  return detail::differs_from_expected(count, comparisons * sections);
}

/// The clear difference from theory that is largest, or null. `comparisons` counts the whole section's.
const result* worst_departure(const selection& counts, std::size_t comparisons) {
  const selection clear = counts.filter([&](const result& each) { return clearly_departs(each, comparisons); });
  const auto size = [](const result* each) { return std::abs(each->value - *each->expected); };
  return clear.empty() ? nullptr : *std::ranges::max_element(clear, {}, size);
}

bool can_be_judged(const selection& counts) {
  return std::ranges::any_of(
      counts, [](const result* each) { return each->expected && each->bounds && each->caveat == result_caveat::none; });
}

std::string beside_prediction(const result& count) {
  const std::string measured = format_estimate({.value = count.value, .caveat = count.caveat});
  return count.expected ? fmt::format("{} against {} predicted", measured, format_number(*count.expected)) : measured;
}

/// "no count differs clearly from `law`", or which does, with the label `x` that tells the counts apart.
std::string agreement_with(std::string_view law, const selection& counts, std::string_view x) {
  if (const result* worst = worst_departure(counts, counts.size())) {
    return fmt::format("{} of {} departs from {} {} {} ({})", worst->metric, worst->label("table").text(), law,
                       x == "family" ? "under" : fmt::format("at {}", x), worst->label(x).text(),
                       beside_prediction(*worst));
  }
  return can_be_judged(counts) ? fmt::format("no count differs clearly from {}", law)
                               : fmt::format("there are too few draws for a comparison with {}", law);
}

/// The results of one run: those that have the same `labels` as the last of them.
selection last_run_of(const selection& counts, std::initializer_list<const char*> labels) {
  if (counts.empty()) return counts;
  label_set same;
  for (const char* name : labels) same.emplace(name, counts.last()->label(name));
  return counts.where(same);
}

struct length_law {
  std::string_view experiment;
  std::string_view metric;
  std::string_view title;
  std::string_view things;
  std::string_view law;
  std::string_view method;
};

std::string length_finding(const length_law& kind, const selection& bars) {
  std::vector<std::string> alike;
  std::vector<std::string> clauses;
  for (const label_value& family : bars.distinct("family")) {
    const selection own = bars.where({{"family", family}});
    if (const result* worst = worst_departure(own, bars.size())) {
      clauses.push_back(fmt::format("depart from {} under {} (per slot, at length {}: {})", kind.law, family.text(),
                                    worst->label("length").text(), beside_prediction(*worst)));
    } else if (can_be_judged(own)) {
      alike.push_back(family.text());
    }
  }
  if (!alike.empty()) {
    clauses.insert(clauses.begin(),
                   fmt::format("show no clear difference from {} under {}", kind.law, fmt::join(alike, ", ")));
  }
  if (clauses.empty()) clauses.push_back(fmt::format("have too few draws for a comparison with {}", kind.law));
  return fmt::format("On {} keys, the lengths of {} {}.", bars.first()->label("keys").text(), kind.things,
                     fmt::join(clauses, ", and "));
}

void add_length_section(std::vector<section>& sections, const selection& results, const length_law& kind) {
  const selection bars =
      last_run_of(results.where({{"experiment", kind.experiment}}).metric(kind.metric), {"keys", "slots", "load"});
  if (bars.empty()) return;
  chart plot{.x = {"length (keys)"}, .y = {fmt::format("{} per slot", kind.things), axis_scale::logarithmic}};
  for (const label_value& family : bars.distinct("family")) {
    plot.series.push_back(measured_series(bars.where({{"family", family}}), "length", family.text(), family.text(),
                                          series_style::markers));
  }
  plot.series.push_back(expected_series(bars, "length", std::string(kind.law)));
  const text_table numbers = numbers_of(plot);
  for (chart_series& series : plot.series) {  // a logarithmic axis has no place for 0
    std::erase_if(series.points, [](const chart_point& point) { return point.y <= 0; });
    for (chart_point& point : series.points) {
      if (point.bounds && point.bounds->low <= 0) point.bounds.reset();
    }
  }
  sections.push_back({std::string(kind.title), length_finding(kind, bars),
                      fmt::format("{} slots at load {}. {}{}", format_size(bars.first()->label("slots").number()),
                                  bars.first()->label("load").text(), kind.method, structure_intervals),
                      plot, numbers});
}

/// A row for each count, after the given labels.
text_table counts_beside_theory(const selection& counts, const std::vector<std::string>& labels) {
  text_table table{.header = labels};
  table.header.insert(table.header.end(), {"count", "measured", "random function"});
  for (const result* each : counts) {
    std::vector<table_cell>& row = table.rows.emplace_back();
    for (const std::string& name : labels) row.push_back({each->label(name).text()});
    row.push_back({each->metric});
    row.push_back({format_estimate(*each)});
    row.push_back({each->expected ? format_number(*each->expected) : ""});
  }
  return table;
}

void add_chain_mean_section(std::vector<section>& sections, const selection& results) {
  const selection counts = last_run_of(results.where({{"experiment", "chain_lengths"}}), {"keys", "slots", "load"})
                               .filter([](const result& each) { return !each.labels.contains("length"); });
  const selection chains = counts.metric("chain_length");
  if (chains.empty()) return;
  const auto [shortest, longest] = std::ranges::minmax(chains, {}, &result::value);
  const auto under_its_family = [](const result* mean) {
    return fmt::format("{} under {}", format_estimate({.value = mean->value, .caveat = mean->caveat}),
                       mean->label("family").text());
  };
  const std::string finding = shortest == longest
                                  ? "A stored key's chain has a mean length of " + under_its_family(longest)
                                  : fmt::format("The mean length of a stored key's chain goes from {} to {}",
                                                under_its_family(shortest), under_its_family(longest));
  sections.push_back({"Chaining: mean lengths",
                      fmt::format("{}; {}.", finding, agreement_with("its prediction", counts, "family")),
                      "Any 2-independent family gives these means exactly, whatever its distribution of lengths. Where "
                      "rare draws make up the mean, a sample falls short of it, and the value is marked ≥." +
                          std::string(structure_intervals),
                      std::nullopt, counts_beside_theory(counts, {"family"})});
}

void add_perfect_section(std::vector<section>& sections, const selection& results, std::string_view table,
                         const std::vector<std::pair<std::string, std::string>>& metrics, section described) {
  const auto is_shown = [&](const result& each) {
    return std::ranges::any_of(metrics, [&](const auto& metric) { return metric.first == each.metric; });
  };
  const selection counts = last_run_of(
      results.where({{"experiment", "perfect_hashing"}, {"table", table}}).filter(is_shown), {"family", "keys"});
  if (counts.empty()) return;
  const label_value largest = counts.sorted_by("size").last()->label("size");
  chart plot{.x = {"keys", axis_scale::logarithmic}, .y = {described.plot->y.title}};
  std::vector<std::string> clauses;
  for (const auto& [metric, name] : metrics) {
    const selection own = counts.metric(metric);
    plot.series.push_back(measured_series(own, "size", name, name, series_style::markers));
    plot.series.push_back(expected_series(own, "size", name + ", random function"));
    if (const result* at_largest = own.where({{"size", largest}}).last()) {
      clauses.push_back(fmt::format("{} {}", format_number(at_largest->value), name));
    }
  }
  described.finding = fmt::format("At {} keys under {}, the table takes {}; {}.", format_size(largest.number()),
                                  counts.first()->label("family").text(), fmt::join(clauses, ", "),
                                  agreement_with("a random function's", counts, "size"));
  described.method += structure_intervals;
  described.numbers = numbers_of(plot);
  described.plot = std::move(plot);
  sections.push_back(std::move(described));
}

void add_probe_order_section(std::vector<section>& sections, const selection& results, std::string_view search) {
  const selection counts =
      last_run_of(results.where({{"experiment", "probe_orders"}}).metric(fmt::format("{}_probes", search)),
                  {"family", "keys", "slots"});
  if (counts.empty()) return;
  const label_value fullest = counts.sorted_by("load").last()->label("load");
  chart plot{.x = {"load"}, .y = {fmt::format("probes per {}", search), axis_scale::logarithmic}};
  std::vector<std::string> clauses;
  for (const label_value& table : counts.distinct("table")) {
    const selection own = counts.where({{"table", table}});
    const bool is_linear = table.text() == "flat";
    const std::string name = is_linear ? "linear probing" : table.text();
    plot.series.push_back(measured_series(own, "load", name, table.text(), series_style::markers));
    if (table.text() != "double-hashing") {
      plot.series.push_back(expected_series(own, "load", is_linear ? "Knuth" : "Peterson"));
    }
    if (const result* at_fullest = own.where({{"load", fullest}}).last()) {
      clauses.push_back(fmt::format("{} with {}", format_number(at_fullest->value), name));
    }
  }
  sections.push_back(
      {fmt::format("Linear, double-hashed and uniform probing: a {}", search),
       fmt::format("At load {}, the probes of a {} are {}; {}.", fullest.text(), search, fmt::join(clauses, ", "),
                   agreement_with("theory", counts, "load")),
       fmt::format("{} slots, {} keys, family {}. Knuth's curve is exact for linear probing and Peterson's for uniform "
                   "probing; double hashing is held to Peterson's, which it nears as the table grows. Probes are not "
                   "time: those of linear probing share cache lines.{}",
                   format_size(counts.first()->label("slots").number()), counts.first()->label("keys").text(),
                   counts.first()->label("family").text(), structure_intervals),
       plot, numbers_of(plot)});
}

void add_requested_table_section(std::vector<section>& sections, const selection& results) {
  const selection counts = results.where({{"experiment", "table_probes"}});
  if (counts.empty()) return;
  std::vector<std::string> labels{"table", "family", "keys", "slots", "load", "size"};
  std::erase_if(labels, [&](const std::string& name) { return counts.distinct(name).empty(); });
  const result* const failed = counts.metric("failed_tries").first();
  const std::string finding =
      failed != nullptr
          ? fmt::format("No {} table could be built under {}: {} functions in a row failed.",
                        failed->label("table").text(), failed->label("family").text(), format_size(failed->value))
          : fmt::format("Over these tables, {}.", agreement_with("a random function's", counts, "family"));
  sections.push_back({"Probes in other tables", finding,
                      "Counted by kwise probes --table." + std::string(structure_intervals), std::nullopt,
                      counts_beside_theory(counts, labels)});
}

}  // namespace

std::vector<section> structure_sections(const selection& results) {
  std::vector<section> sections;
  add_length_section(sections, results,
                     {"chain_lengths", "chains_per_slot", "Chaining: the lengths of the chains", "chains",
                      "the binomial law", "Under a random function a chain's length is binomial."});
  add_chain_mean_section(sections, results);
  add_perfect_section(sections, results, "fks",
                      {{"slots_per_key", "slots per key"},
                       {"tries", "tries at the first level"},
                       {"tries_per_bucket", "tries per shared bucket"}},
                      {.title = "Two-level perfect hashing (FKS): tries and space",
                       .method = "Any universal family is guaranteed at most 3 slots per key, and 2 tries on average "
                                 "at either level. A shared bucket is one of two keys or more.",
                       .plot = chart{.y = {"slots per key, or functions tried"}}});
  add_perfect_section(sections, results, "quadratic", {{"tries", "tries"}},
                      {.title = "One-level perfect hashing: tries",
                       .method = "With n² slots, any universal family is guaranteed at most 2 tries on average.",
                       .plot = chart{.y = {"functions tried"}}});
  add_probe_order_section(sections, results, "hit");
  add_probe_order_section(sections, results, "miss");
  add_length_section(sections, results,
                     {"run_lengths", "runs_per_slot", "Linear probing: the lengths of the runs", "runs", "Knuth's law",
                      "A run is a stretch of full slots between two empty ones."});
  add_requested_table_section(sections, results);
  return sections;
}

}  // namespace kwise
