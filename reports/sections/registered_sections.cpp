#include "reports/sections/registered_sections.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "reports/sections/cache_places.hpp"
#include "reports/sections/evidence.hpp"
#include "reports/sections/series.hpp"
#include "reports/sections/timing_terms.hpp"
#include "support/numbers.hpp"
#include "support/statistics.hpp"

namespace kwise {
namespace {

/// The label along which a section's timings differ.
struct compared_along {
  const char* label;
  const char* heading;
  const char* phrase;               ///< a format for one of its values
  std::vector<cache_place> places;  ///< for sizes, which a finding names by their cache level

  [[nodiscard]] std::string where(const label_value& value) const {
    for (const cache_place& place : places) {
      if (std::ranges::count(place.sizes, value) != 0) return place.where;
    }
    return fmt::format(fmt::runtime(phrase), shown(value));
  }

  [[nodiscard]] static std::string shown(const label_value& value) {
    return value.is_number() ? format_size(value.number()) : value.text();
  }
};

selection of_registered(const selection& results) { return results.where({{"role", "registered"}}); }

std::string standing_of(const std::string& table, const selection& ratios, const compared_along& along) {
  const evidence_tally tally(ratios, [&](const result& ratio) { return evidence::of_ratio(ratio, ratios.size()); });
  std::string text = fmt::format("Of the times of {}, {}", table, tally.words("Abseil's"));
  for (const auto& [word, extreme] : {std::pair("best", tally.lowest), std::pair("worst", tally.highest)}) {
    if (extreme == nullptr) continue;
    text += fmt::format("; it does {} {}, with {}", word, along.where(extreme->label(along.label)),
                        ratio_in_words(*extreme));
  }
  return text + '.';
}

/// A row for each value of the label and a column for each contender.
section standings_section(std::string title, const selection& timings, const compared_along& along,
                          const std::string& method) {
  std::vector<std::string> standings;
  const selection ratios = of_registered(timings).metric("time_ratio");
  for (const label_value& table : ratios.distinct("table")) {
    standings.push_back(standing_of(table.text(), ratios.where({{"table", table}}), along));
  }
  text_table grid{.header = {along.heading}};
  const std::vector<label_set> contenders = contenders_in(timings.metric("time"));
  for (const label_set& contender : contenders) grid.header.push_back(contender_title(contender));
  for (const label_value& value : of_registered(timings).metric("time").distinct(along.label)) {
    const selection at_value = timings.where({{along.label, value}});
    grid.rows.push_back({{compared_along::shown(value)}});
    for (const label_set& contender : contenders) grid.rows.back().push_back(timing_cell(at_value.where(contender)));
  }
  return {.title = std::move(title),
          .finding = fmt::format("{}", fmt::join(standings, " ")),
          .method = fmt::format("{} The finding calls a time higher or lower only by more than 5%, and allows for the "
                                "number of times.{}",
                                method, timing_method),
          .numbers = std::move(grid),
          .is_folded = true};
}

chart chart_by_size(const selection& results, axis y) {
  chart plot{.x = {"keys in the table", axis_scale::powers_of_two}, .y = std::move(y)};
  for (const label_set& contender : contenders_in(results)) {
    plot.series.push_back(
        measured_series(results.where(contender), "size", contender_title(contender), contender_subject(contender)));
  }
  return plot;
}

std::string mean_bytes(const selection& bytes) {
  std::vector<double> values;
  for (const result* each : bytes) values.push_back(each->value);
  return format_number(geometric_mean(values));
}

section registered_memory_section(const selection& sweep) {
  const selection bytes = sweep.metric("bytes_per_key");
  std::vector<std::string> parts;
  for (const label_value& table : of_registered(sweep).distinct("table")) {
    const selection own = bytes.where({{"table", table}});
    if (own.empty()) {
      parts.push_back(table.text() + " does not use kwise::counting_allocator, so its bytes are unknown");
      continue;
    }
    const selection abseil = bytes.where({{"table", "absl"}});
    parts.push_back(fmt::format("{} takes {} bytes a key, on average over the sizes{}", table.text(), mean_bytes(own),
                                abseil.empty() ? "" : ", where Abseil takes " + mean_bytes(abseil)));
  }
  const chart plot = chart_by_size(bytes, {"bytes per key"});
  return {.title = "Registered tables: memory",
          .finding = fmt::format("{}.", fmt::join(parts, "; ")),
          .method =
              "What each table asked of the counting allocator. That allocator also puts large arrays on huge "
              "pages, so a table without it may be slower at large sizes for that reason alone. A table's share "
              "jumps when it doubles, so it depends on the size.",
          .numbers = numbers_of(plot)};
}

/// The operations in which a registered table was timed beside the yardstick.
std::vector<label_value> registered_operations(const selection& timings) {
  return of_registered(timings).metric("time_ratio").distinct("operation");
}

std::string keys_in_tables(const selection& timings) {
  std::vector<std::string> sets;
  for (const label_value& keys : timings.distinct("keys")) {
    const double size = timings.where({{"keys", keys}}).first()->label("size").number();
    sets.push_back(fmt::format("{} ({})", keys.text(), format_size(size)));
  }
  return fmt::format("The keys: {}.", fmt::join(sets, ", "));
}

}  // namespace

std::vector<section> registered_table_sections(const selection& all) {
  std::vector<section> sections;
  const selection workloads = all.where({{"experiment", "registered-workloads"}});
  if (!registered_operations(workloads).empty()) {
    sections.push_back(standings_section("Registered tables: every workload", workloads,
                                         {"operation", "workload", "in {}"},
                                         "Each workload that a registered table can do. " + keys_in_tables(workloads)));
    sections.back().is_folded = false;
  }

  const selection sweep = all.where({{"experiment", "registered-sizes"}}).sorted_by("size");
  for (const label_value& operation : registered_operations(sweep)) {
    const selection timings = sweep.where({{"operation", operation}});
    sections.push_back(standings_section(fmt::format("Registered tables: {} against size", operation.text()), timings,
                                         {"size", "keys", "at {} keys", cache_places(all, sweep)},
                                         "Random keys, in tables that grow from empty."));
    sections.back().plot = chart_by_size(timings.metric("time"), {"ns per operation", axis_scale::logarithmic});
  }
  if (!registered_operations(sweep).empty()) sections.push_back(registered_memory_section(sweep));

  const selection key_sets = all.where({{"experiment", "registered-keys"}});
  for (const label_value& operation : registered_operations(key_sets)) {
    sections.push_back(standings_section(fmt::format("Registered tables: {} by key set", operation.text()),
                                         key_sets.where({{"operation", operation}}), {"keys", "key set", "on {} keys"},
                                         keys_in_tables(key_sets)));
    sections.back().is_folded = sections.size() > 1;
  }
  return sections;
}

}  // namespace kwise
