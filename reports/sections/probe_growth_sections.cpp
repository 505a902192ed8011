#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "reports/sections/probe_comparisons.hpp"
#include "reports/sections/probe_sections.hpp"
#include "reports/sections/series.hpp"
#include "support/numbers.hpp"

namespace kwise {
namespace {

/// A cell of the theory's table, and the measurement that stands in it.
struct theory_cell {
  const char* bound;
  const char* experiment;
  const char* family;
  const char* metric;
  double load;
  bool should_grow;
};

constexpr std::array<theory_cell, 4> search_cells{{{"Θ(√n)", "worst_case", "worst2", "query_probes", 0.5, true},
                                                   {"Θ(log n)", "worst_case", "worst3", "query_probes", 0.75, true},
                                                   {"Θ(log n)", "worst_case", "worst4", "query_probes", 0.75, true},
                                                   {"Θ(1)", "growth", "poly5", "miss_probes", 0.75, false}}};

constexpr std::array<theory_cell, 4> build_cells{{{"Θ(log n)", "growth", "multiply-add-shift", "hit_probes", 0.5, true},
                                                  {"Θ(log n)", "worst_case", "worst3", "hit_probes", 0.75, true},
                                                  {"Θ(1)", "worst_case", "worst4", "hit_probes", 0.75, false},
                                                  {"Θ(1)", "growth", "poly5", "hit_probes", 0.75, false}}};

struct theory_tally {
  std::size_t measured = 0;
  std::vector<std::string> unresolved;
  std::vector<std::string> unexpected;

  table_cell fill(const selection& results, const theory_cell& cell, const std::string& name) {
    const auto growth =
        detail::growth_of(results.where({{"experiment", cell.experiment}, {"family", cell.family}, {"load", cell.load}})
                              .metric(cell.metric));
    if (!growth) return {fmt::format("{}: not measured", cell.bound)};
    ++measured;
    // A bound on growth is refuted by growth, but growth that is too slow to see refutes nothing.
    if (!(cell.should_grow ? growth->grows() : growth->stays_level()))
      (growth->grows() ? unexpected : unresolved).push_back(name);
    return {fmt::format("{}: {} {}", cell.bound, cell.family, growth->text())};
  }

  [[nodiscard]] std::string finding() const {
    std::string text = "Only from k = 5 does independence alone bound both a search and a build. ";
    text += fmt::format("This run shows that growth, or its absence, in {} of {} measured cells",
                        measured - unresolved.size() - unexpected.size(), measured);
    if (!unresolved.empty()) text += fmt::format("; it leaves {} unresolved", listed_in_words(unresolved));
    if (!unexpected.empty()) text += fmt::format("; {} grew, against the theory", listed_in_words(unexpected));
    return text + '.';
  }
};

struct worst_case_story {
  const char* family;
  const char* title;
  const char* metric;
  const char* cost;
  const char* other_metric;
  const char* other_cost;
  axis_scale scale;
};

constexpr std::array<worst_case_story, 3> worst_case_stories{
    {{"worst2", "2-independence allows a search of √n probes", "query_probes", "search for the query key",
      "miss_probes", "search for any other key", axis_scale::logarithmic},
     {"worst3", "3-independence allows a build of n log n probes", "hit_probes", "build cost per key", "miss_probes",
      "search for an absent key", axis_scale::linear},
     {"worst4", "4-independence allows a search of log n probes", "query_probes", "search for the query key",
      "miss_probes", "search for any other key", axis_scale::linear}}};

std::optional<section> worst_case_section(const selection& results, const worst_case_story& story) {
  const selection family = results.where({{"experiment", "worst_case"}, {"family", story.family}});
  const selection costs = family.metric(story.metric).sorted_by("slots");
  if (costs.empty()) return std::nullopt;
  const selection others = family.metric(story.other_metric);
  chart plot{.x = {"table size (slots)", axis_scale::powers_of_two}, .y = {"mean probes", story.scale}};
  plot.series = {measured_series(costs, "slots", story.cost, story.family),
                 measured_series(others, "slots", story.other_cost, story.family, series_style::variant),
                 expected_series(others, "slots", "random function, search")};
  if (std::string_view(story.metric) == "hit_probes") {
    plot.series.push_back(expected_series(costs, "slots", "random function, build"));
  }
  const auto growth = detail::growth_of(costs);
  const result& last = *costs.last();
  return section{
      .title = story.title,
      .finding =
          fmt::format("Under {}, which is built to be bad, the {} {}, where a random function takes {}.", story.family,
                      story.cost, growth ? growth->text() : "takes " + format_estimate(last) + " probes",
                      format_number(last.expected.value_or(0))),
      .method = fmt::format("Nobody would hash with {}: it exists to show that its independence alone promises no "
                            "more than this. Linear probing at load {}, on the family's own keys, with 95% intervals. "
                            "At the largest size: {}.",
                            story.family, last.label("load").text(), last.method),
      .plot = plot,
      .numbers = numbers_of(plot)};
}

section everyday_growth_section(const selection& at_load, const label_value& load) {
  chart plot{.x = {"table size (slots)", axis_scale::powers_of_two}, .y = {"probes per key to build"}};
  std::vector<std::string> clauses;
  for (const label_value& family : at_load.distinct("family")) {
    const selection own = at_load.where({{"family", family}});
    const std::string name = family.text();
    plot.series.push_back(measured_series(own.metric("hit_probes"), "slots", name + ", mean", name));
    plot.series.push_back(
        measured_series(own.metric("hit_probes_median"), "slots", name + ", median", name, series_style::variant));
    const auto growth = detail::growth_of(own.metric("hit_probes"));
    const bool is_dominated = std::ranges::any_of(
        own.metric("hit_probes"), [](const result* mean) { return mean->caveat != result_caveat::none; });
    clauses.push_back(name + ' ' +
                      (!growth                            ? "was measured at one size"
                       : is_dominated && !growth->grows() ? "is unresolved, as a few rare draws dominate its means"
                                                          : growth->text()));
  }
  plot.series.push_back(expected_series(at_load.metric("hit_probes"), "slots", "random function"));
  return {.title = fmt::format("Everyday families on consecutive keys, at load {}", load.text()),
          .finding = fmt::format("In its mean build cost, {}.", fmt::join(clauses, "; ")),
          .method =
              "Keys 0, 1, 2, ... under ordinary families. A linear family's mean is made of rare draws that plain "
              "averaging misses, so a built-in one's is estimated by importance sampling. Any other mean is plain, and "
              "may be too low. The median is that of plain draws. Intervals are 95%.",
          .plot = plot,
          .numbers = numbers_of(plot)};
}

}  // namespace

std::vector<section> theory_table_sections(const selection& results) {
  text_table table{.header = {"independence", "probes of a search", "probes per key to build"}};
  theory_tally tally;
  for (std::size_t row = 0; row < search_cells.size(); ++row) {
    const std::string k = fmt::format("k = {}", row + 2);
    table.rows.push_back({{k},
                          tally.fill(results, search_cells[row], "the search at " + k),
                          tally.fill(results, build_cells[row], "the build at " + k)});
  }
  if (tally.measured == 0) return {};
  return {{.title = "What each k guarantees for linear probing",
           .finding = tally.finding(),
           .method = "Each cell has the expected cost under the worst k-independent family, then the growth measured "
                     "here. worst2, worst3 and worst4 are built to be bad; the others run on consecutive keys. A cost "
                     "grows if it rises over 5% more than a random function's, by intervals that hold for all cells "
                     "together at 99%.",
           .numbers = table}};
}

std::vector<section> probe_growth_sections(const selection& results) {
  std::vector<section> sections;
  for (const worst_case_story& story : worst_case_stories) {
    if (auto found = worst_case_section(results, story)) sections.push_back(std::move(*found));
  }
  const selection growth = results.where({{"experiment", "growth"}});
  for (const label_value& load : growth.distinct("load")) {
    sections.push_back(everyday_growth_section(growth.where({{"load", load}}), load));
  }
  return sections;
}

}  // namespace kwise
