#include "reports/sections/time_by_size.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "reports/sections/cache_places.hpp"
#include "reports/sections/mean_ratios.hpp"
#include "reports/sections/named_families.hpp"
#include "reports/sections/series.hpp"
#include "reports/sections/timing_terms.hpp"
#include "support/numbers.hpp"
#include "support/statistics.hpp"

namespace kwise {
namespace {

std::string operation_title(const std::string& operation) {
  static const std::map<std::string, std::string> titles{{"insert", "Insertions"},
                                                         {"insert-batch", "Insertions in batches"},
                                                         {"hit", "Hits"},
                                                         {"miss", "Misses"},
                                                         {"hit-latency", "Dependent hits"},
                                                         {"hit-batch", "Hits in batches"},
                                                         {"miss-batch", "Misses in batches"},
                                                         {"zipf", "Zipf-distributed hits"},
                                                         {"iterate", "Iteration"},
                                                         {"copy", "Copying"},
                                                         {"erase", "Erasures"},
                                                         {"churn", "Churn"}};
  return titles.contains(operation) ? titles.at(operation) : operation;
}

bool is_abseil_under_a_family(const result& record) {
  return record.label("table") == "absl" && record.label("family") != "own";
}

/// Tells of the user's family if it was timed, else of poly5, else of the first contender that is not the yardstick.
std::string size_finding(const selection& timings, std::span<const cache_place> places,
                         std::span<const std::string> named) {
  const selection ratios = timings.metric("time_ratio").filter([](const result& each) {
    return contender_title(contender_of(each)) != "absl";
  });
  if (ratios.empty()) {
    const result& time = *timings.metric("time").sorted_by("size").last();
    return fmt::format("{} takes {} at {} keys.", contender_title(contender_of(time)), time_in_words(time),
                       format_size(time.label("size").number()));
  }
  selection leading =
      ratios.filter([&](const result& each) { return std::ranges::count(named, each.label("family").text()) != 0; });
  if (leading.empty()) leading = ratios.where({{"family", "poly5"}});
  const label_set lead = contender_of(*(leading.empty() ? ratios : leading).first());
  std::vector<std::string> prices;
  for (const cache_place& place : places) {
    if (const std::optional<result> mean = mean_of_ratios(place.part_of(ratios.where(lead))))
      prices.push_back(fmt::format("{} {}", ratio_in_words(*mean), place.where));
  }
  if (prices.size() > 2) prices.erase(prices.begin() + 1, prices.end() - 1);
  return fmt::format("{} takes {}.", contender_title(lead), fmt::join(prices, ", and "));
}

section size_section(const selection& all, const selection& timings, std::span<const cache_place> places,
                     std::string title, double bytes_per_key) {
  section shown{.title = std::move(title),
                .finding = size_finding(timings, places, named_families(all)),
                .numbers = {.header = {"keys"}}};
  chart plot{.x = {"keys in the table", axis_scale::powers_of_two}, .y = {"ns per operation", axis_scale::logarithmic}};
  const std::vector<label_set> contenders = contenders_in(timings);
  for (const label_set& contender : contenders) {
    const selection times = timings.where(contender).metric("time");
    if (times.empty()) continue;
    const std::string name = contender_title(contender);
    const bool is_variant =
        contender.at("table") != "flat" && contender_subject(contender) != contender.at("table").text();
    plot.series.push_back(measured_series(times, "size", name, contender_subject(contender),
                                          is_variant ? series_style::variant : series_style::measured));
    shown.numbers.header.push_back(name);
  }
  const std::vector<label_value> sizes = timings.sorted_by("size").distinct("size");
  for (const label_value& size : sizes) {
    auto& row = shown.numbers.rows.emplace_back(1, table_cell{format_size(size.number())});
    for (const label_set& contender : contenders) {
      const selection of_contender = timings.where(contender);
      if (!of_contender.metric("time").empty()) row.push_back(timing_cell(of_contender.where({{"size", size}})));
    }
  }
  if (sizes.size() <= 3) shown.numbers = timing_grid(timings, "size");  // which then fits a terminal
  shown.method = "'flat' is kwise::flat_map.";
  if (sizes.size() > 1) {
    if (bytes_per_key > 0) plot.bands = cache_bands(all, bytes_per_key);
    if (!plot.bands.empty()) {
      shown.method += fmt::format(" Shading shows the measured cache level that holds it, at {} bytes a key.",
                                  format_number(bytes_per_key));
    }
    shown.plot = std::move(plot);
  }
  shown.method += timing_method + two_pointer_method_for(timings);
  return shown;
}

double mean_value(const selection& results) {
  std::vector<double> values;
  for (const result* each : results) values.push_back(each->value);
  return values.empty() ? 0 : mean_of(values).value;
}

section memory_section(const selection& bytes, const std::string& suffix) {
  chart plot{.x = {"keys in the table", axis_scale::powers_of_two}, .y = {"bytes per key"}};
  std::vector<std::string> means;
  for (const label_value& table : bytes.distinct("table")) {
    const selection of_table = bytes.where({{"table", table}});
    const selection one_family = of_table.where(contender_of(*of_table.first()));
    plot.series.push_back(measured_series(one_family, "size", table.text(), table.text()));
    means.push_back(fmt::format("{} {}", table.text(), format_number(mean_value(one_family))));
  }
  section shown{.title = "Memory" + suffix,
                .finding = fmt::format("Bytes per key, averaged over the sizes at which each was timed: {}.",
                                       fmt::join(means, ", ")),
                .method =
                    "What each table asked of its allocator, without the allocator's own overhead or the text of "
                    "long strings. A table's share jumps when it doubles, so this depends on the sizes chosen.",
                .numbers = numbers_of(plot)};
  if (shown.numbers.rows.size() > 1) shown.plot = std::move(plot);
  return shown;
}

void add_sweep_sections(const selection& all, const selection& sweep, const std::string& suffix,
                        std::vector<section>& sections) {
  const selection bytes = sweep.metric("bytes_per_key");
  const double bytes_per_key = mean_value(bytes.where({{"table", "flat"}}));
  const std::vector<cache_place> places = cache_places(all, sweep);
  for (const label_value& operation : sweep.distinct("operation")) {
    const selection timings = sweep.where({{"operation", operation}});
    if (timings.metric("time").empty()) continue;
    const std::string title = operation_title(operation.text()) + suffix;
    const selection ours = timings.filter([](const result& each) { return !is_abseil_under_a_family(each); });
    constexpr std::size_t most_lines_in_a_chart = 9;
    if (contenders_in(timings).size() <= most_lines_in_a_chart || ours.size() == timings.size() ||
        ours.metric("time").empty()) {
      sections.push_back(size_section(all, timings, places, title, bytes_per_key));
    } else {
      sections.push_back(size_section(all, ours, places, title, bytes_per_key));
      // In the report one chart shows the shape, and the table of means has the other operations.
      if (operation == "hit" || sweep.first()->label("experiment") != "sizes") {
        sections.push_back(size_section(all, timings.where({{"table", "absl"}}), places,
                                        title + ": Abseil under our families", bytes_per_key));
      }
    }
  }
  // A table's size does not depend on its hash.
  if (!bytes.empty() && sweep.first()->label("experiment") != "your-hash")
    sections.push_back(memory_section(bytes, suffix));
  if (std::optional<section> means = mean_ratio_section(all, sweep, suffix)) sections.push_back(std::move(*means));
}

}  // namespace

std::vector<section> time_by_size_sections(const selection& all) {
  const selection sweeps = all.filter([](const result& each) {
    const label_value experiment = each.label("experiment");
    return (experiment == "sizes" || experiment == "bench" || experiment == "your-hash") &&
           each.label("size").is_number();
  });
  std::vector<label_set> groups;
  for (const result* each : sweeps) {
    label_set group;
    for (const char* name : {"experiment", "keys", "values", "load"}) group[name] = each->label(name);
    if (std::ranges::find(groups, group) == groups.end()) groups.push_back(std::move(group));
  }
  std::vector<section> sections;
  for (const label_set& group : groups) {
    std::string suffix = fmt::format(", {} keys", group.at("keys").text());
    if (group.at("values") == "large") suffix += ", large values";
    if (group.at("load").is_number()) suffix += ", load " + group.at("load").text();
    if (group.at("experiment") == "your-hash") suffix += call_in_words("indirect-twice");
    add_sweep_sections(all, sweeps.where(group), suffix, sections);
  }
  return sections;
}

}  // namespace kwise
