#include "reports/sections/structure_sections.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string>

#include "reports/sections/evidence.hpp"
#include "reports/sections/series.hpp"
#include "support/numbers.hpp"

namespace kwise {
namespace {

constexpr std::string_view structure_intervals =
    " Intervals are 95%, over draws of the function. The finding widens them for the number of comparisons, and calls "
    "a count higher or lower only by more than 5%.";

/// Those of `counts` that theory predicts, against it. `comparisons` counts the whole section's.
evidence_tally against_predictions(const selection& counts, std::size_t comparisons) {
  const auto judge = [&](const result& count) {
    // A few draws of a whole number often agree by chance, and their interval of no width then proves nothing.
    const bool merely_agree = count.bounds && count.bounds->low == count.bounds->high;
    if (merely_agree && count.value == count.expected)
      return evidence::of_ratio({.value = 1, .bounds = interval{1, 1}});
    if (merely_agree && count.value <= 3 * count.expected.value_or(0)) return evidence();
    return evidence::against_theory(count, comparisons);
  };
  return {counts.filter([](const result& each) { return each.expected.has_value(); }), judge};
}

std::string beside_prediction(const result& count) {
  const std::string measured = format_estimate({.value = count.value, .caveat = count.caveat});
  return count.expected ? fmt::format("{} against {} predicted", measured, format_number(*count.expected)) : measured;
}

/// How the counts stand against `law`, and which is furthest from it, by the label `x` that tells them apart.
std::string agreement_with(std::string_view law, const selection& counts, std::string_view x) {
  const evidence_tally tally = against_predictions(counts, counts.size());
  std::string text = "of the counts, " + tally.words(law);
  const result* const furthest = tally.highest != nullptr ? tally.highest : tally.lowest;
  if (furthest == nullptr) return text;
  return fmt::format("{} (furthest: {} of {} {} {}, {})", text, furthest->metric, furthest->label("table").text(),
                     x == "family" ? "under" : fmt::format("at {}", x), furthest->label(x).text(),
                     beside_prediction(*furthest));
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
  std::vector<std::string> straying;
  for (const label_value& family : bars.distinct("family")) {
    const evidence_tally tally = against_predictions(bars.where({{"family", family}}), bars.size());
    if (tally.above + tally.below != 0) straying.push_back(family.text());
  }
  return fmt::format("On {} keys, the lengths of the {} {} {}{}; {}.", bars.first()->label("keys").text(), kind.things,
                     straying.empty() ? "are not shown to leave" : "leave", kind.law,
                     straying.empty() ? "" : " under " + listed_in_words(straying),
                     agreement_with("it", bars, "length"));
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
      const std::string predicted =
          at_largest->expected ? fmt::format(" ({} predicted)", format_number(*at_largest->expected)) : "";
      clauses.push_back(fmt::format("{} {}{}", format_number(at_largest->value), name, predicted));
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
