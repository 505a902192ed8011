#include "reports/sections/hardware.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "reports/sections/cache_places.hpp"
#include "reports/sections/evidence.hpp"
#include "reports/sections/series.hpp"
#include "reports/sections/timing_terms.hpp"
#include "support/numbers.hpp"

namespace kwise {
namespace {

std::optional<section> ladder_section(const selection& all) {
  const selection ladder = all.where({{"experiment", "ladder"}});
  std::vector<std::string> levels;
  for (const result* latency : ladder.metric("level_latency")) {
    const result* const size = ladder.where({{"level", latency->label("level")}}).metric("level_size").first();
    const std::string name = latency->label("level").text();
    const bool has_end = name != "memory" && size != nullptr;
    levels.push_back(fmt::format("{} ns in {}{}", format_number(latency->value, 2), name,
                                 has_end ? " (up to about " + format_bytes(size->value) + ")" : ""));
  }
  if (levels.empty()) return std::nullopt;
  chart plot{.x = {"bytes", axis_scale::powers_of_two},
             .y = {"ns per load", axis_scale::logarithmic},
             .series = {measured_series(ladder.metric("latency"), "bytes", "dependent load", "")},
             .bands = cache_bands(all, 1)};
  return section{.title = "The latency ladder",
                 .finding = fmt::format("A dependent load takes {}.", fmt::join(levels, ", ")),
                 .method =
                     "A pointer is chased round a random cycle of cache lines. The levels are this curve's "
                     "plateaus: what this process can use, which may be less than the system reports.",
                 .plot = plot,
                 .numbers = numbers_of(plot)};
}

/// The table that does fewest probes at the highest load, against linear probing.
std::string load_finding(const selection& times, const selection& counts, const std::string& operation) {
  const selection flat = times.where({{"table", "flat"}}).sorted_by("load");
  const label_set at_load{{"load", flat.last()->label("load")}};
  const auto count = [&](const label_value& table, const char* what) {
    return counts.where(at_load).where({{"table", table}}).metric(operation + what).first();
  };
  const result* const flat_probes = count("flat", "_probes");
  const result* const flat_lines = count("flat", "_lines");
  const result* const rival = times.where(at_load).where({{"table", "double-hashing"}}).first();
  const result* const rival_probes = count("double-hashing", "_probes");
  const result* const rival_lines = count("double-hashing", "_lines");
  if (rival == nullptr || flat_probes == nullptr || flat_lines == nullptr || rival_probes == nullptr ||
      rival_lines == nullptr) {
    return fmt::format("Linear probing takes {} ns at load {} and {} ns at load {}.",
                       format_number(flat.first()->value), flat.first()->label("load").text(),
                       format_number(flat.last()->value), at_load.at("load").text());
  }
  const std::string outcome = "takes " + evidence::between(*rival, *flat.last()).words("its time");
  return fmt::format(
      "At load {}, double hashing makes {} probes to linear probing's {}, touches {} cache lines to its {}, and {}.",
      at_load.at("load").text(), format_number(rival_probes->value), format_number(flat_probes->value),
      format_number(rival_lines->value), format_number(flat_lines->value), outcome);
}

std::optional<section> load_section(const selection& all, const std::string& operation) {
  const selection timings = all.where({{"experiment", "loads"}, {"operation", operation}});
  const selection times = timings.metric("time");
  if (times.where({{"table", "flat"}}).empty()) return std::nullopt;
  const selection counts = all.where({{"experiment", "lines"}, {"family", "poly5"}});
  chart plot{.x = {"load"}, .y = {"ns per " + operation, axis_scale::logarithmic}};
  for (const label_set& contender : contenders_in(times)) {
    plot.series.push_back(
        measured_series(times.where(contender), "load", contender_title(contender), contender.at("table").text()));
  }
  text_table table{.header = {"load", "table", "probes", "cache lines", "time"}};
  const selection both = all.filter([](const result& each) {
    return each.label("experiment") == "loads" ||
           (each.label("experiment") == "lines" && each.label("family") == "poly5");
  });
  for (const label_value& load : times.sorted_by("load").distinct("load")) {
    for (const label_value& name : both.distinct("table")) {
      const label_set place{{"load", load}, {"table", name}};
      const auto count_cell = [&](const char* what) {
        const result* const count = counts.where(place).metric(operation + what).first();
        return table_cell{count == nullptr ? "" : format_estimate(*count)};
      };
      table.rows.push_back({{load.text()},
                            {name.text()},
                            count_cell("_probes"),
                            count_cell("_lines"),
                            timing_cell(timings.where(place))});
    }
  }
  return section{
      .title = fmt::format("Probes, cache lines and time against load: {}", operation == "hit" ? "hits" : "misses"),
      .finding = load_finding(times, counts, operation),
      .method = fmt::format("Timed at {} slots, on random keys. Probes and distinct cache lines are counted in "
                            "smaller tables of the same code. True uniform probing is only counted. Abseil "
                            "doubles its slots above load 7/8.{}",
                            format_size(times.first()->label("slots").number()), timing_method),
      .plot = std::move(plot),
      .numbers = std::move(table)};
}

std::optional<section> family_lines_section(const selection& all) {
  const selection counts = all.where({{"experiment", "lines"}, {"table", "flat"}});
  const result* const tabulated =
      counts.filter([](const result& each) { return each.label("family") != "poly5"; }).first();
  if (tabulated == nullptr) return std::nullopt;
  const selection at_load = counts.where({{"load", tabulated->label("load")}});
  text_table table{.header = {"family", "cache lines per hit", "cache lines per miss"}};
  std::vector<std::string> parts;
  for (const result* hit : at_load.metric("hit_lines")) {
    const result* const miss = at_load.where({{"family", hit->label("family")}}).metric("miss_lines").first();
    table.rows.push_back(
        {{hit->label("family").text()}, {format_estimate(*hit)}, {miss == nullptr ? "" : format_estimate(*miss)}});
    parts.push_back(fmt::format("{} with {}", format_number(hit->value), hit->label("family").text()));
  }
  return section{.title = "Cache lines that the hash function adds",
                 .finding = fmt::format("The distinct cache lines that a hit touches are {}.", fmt::join(parts, ", ")),
                 .method = fmt::format("kwise::flat_map at load {}. A tabulation family's tables are counted; they are "
                                       "small, but compete with the table for the first cache.",
                                       tabulated->label("load").text()),
                 .numbers = std::move(table)};
}

std::optional<section> overlap_section(const selection& all) {
  const selection times = all.where({{"experiment", "sizes"}, {"table", "flat"}}).metric("time").sorted_by("size");
  const auto time_of = [&](const char* family, const char* operation, const label_value& size) {
    return times.where({{"family", family}, {"operation", operation}, {"size", size}}).first();
  };
  text_table table{.header = {"keys", "independent, 2-independent hash", "independent, poly5",
                              "dependent, 2-independent hash", "dependent, poly5", "hits in flight, 2-independent hash",
                              "hits in flight, poly5"}};
  for (const label_value& size : times.distinct("size")) {
    const result* const cheap = time_of("multiply-add-shift", "hit", size);
    const result* const slow = time_of("poly5", "hit", size);
    const result* const cheap_chain = time_of("multiply-add-shift", "hit-latency", size);
    const result* const slow_chain = time_of("poly5", "hit-latency", size);
    if (cheap == nullptr || slow == nullptr || cheap_chain == nullptr || slow_chain == nullptr) continue;
    table.rows.push_back({{format_size(size.number())},
                          {format_estimate(*cheap)},
                          {format_estimate(*slow)},
                          {format_estimate(*cheap_chain)},
                          {format_estimate(*slow_chain)},
                          {format_number(cheap_chain->value / cheap->value, 2)},
                          {format_number(slow_chain->value / slow->value, 2)}});
  }
  std::vector<std::string> prices;
  for (const cache_place& place : cache_places(all, all.where({{"experiment", "sizes"}}))) {
    const selection hits = place.part_of(times.where({{"operation", "hit"}}));
    const std::optional<result> cheap = mean_of_ratios(hits.where({{"family", "multiply-add-shift"}}));
    const std::optional<result> slow = mean_of_ratios(hits.where({{"family", "poly5"}}));
    if (cheap && slow)
      prices.push_back(evidence::between(*slow, *cheap).words("multiply-add-shift's time ") + place.where);
  }
  if (prices.size() < 2 || table.rows.empty()) return std::nullopt;
  return section{
      .title = "Throughput against latency",
      .finding = fmt::format("An independent hit under poly5 takes {}, and {}.", prices.front(), prices.back()),
      .method =
          "Nanoseconds per hit in kwise::flat_map. A dependent hit waits for the one before it, so its "
          "time over an independent one's is how many the CPU keeps in flight. A longer hash fills the "
          "CPU's window sooner, and out of cache fewer misses then overlap.",
      .numbers = std::move(table)};
}

std::optional<section> counters_section(const selection& all) {
  const selection events = all.where({{"operation", "hit"}}).filter([](const result& each) {
    return each.unit == "events" && (each.label("experiment") == "sizes" || each.label("experiment") == "bench");
  });
  if (events.empty()) return std::nullopt;
  const result& last = *events.sorted_by("size").last();
  const selection largest = events.where({{"size", last.label("size")}, {"keys", last.label("keys")}});
  text_table table{.header = {"contender"}};
  for (const result* each : largest.where(contender_of(last))) table.header.push_back(each->metric);
  for (const label_set& contender : contenders_in(largest)) {
    auto& row = table.rows.emplace_back(1, table_cell{contender_title(contender)});
    for (std::size_t column = 1; column < table.header.size(); ++column) {
      const result* const count = largest.where(contender).metric(table.header[column]).first();
      row.push_back({count == nullptr ? "" : format_estimate(*count)});
    }
  }
  const auto [least, most] =
      std::ranges::minmax(largest.metric(table.header[1]), {}, [](const result* each) { return each->value; });
  return section{.title = "Hardware counters",
                 .finding = fmt::format("At {} keys a hit takes from {} {} ({}) to {} ({}).",
                                        format_size(last.label("size").number()), format_number(least->value),
                                        least->metric, contender_title(contender_of(*least)),
                                        format_number(most->value), contender_title(contender_of(*most))),
                 .method = "Events per hit, in user space, as the CPU counted them during the timed passes.",
                 .numbers = std::move(table)};
}

}  // namespace

std::vector<section> hardware_sections(const selection& all) {
  std::vector<section> sections;
  for (const std::optional<section>& each :
       {ladder_section(all), overlap_section(all), load_section(all, "hit"), load_section(all, "miss"),
        family_lines_section(all), counters_section(all)}) {
    if (each) sections.push_back(*each);
  }
  return sections;
}

}  // namespace kwise
