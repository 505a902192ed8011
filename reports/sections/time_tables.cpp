#include "reports/sections/time_tables.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "reports/sections/evidence.hpp"
#include "reports/sections/named_families.hpp"
#include "reports/sections/series.hpp"
#include "reports/sections/timing_terms.hpp"
#include "support/numbers.hpp"

namespace kwise {
namespace {

section hashing_section(const selection& timings, const std::string& keys, std::span<const std::string> named) {
  std::vector<std::string> parts;
  const selection singles =
      timings.metric("time").where({{"operation", timings.metric("time").first()->label("operation")}});
  for (const result* time : singles) {
    const std::string family = time->label("family").text();
    if (singles.size() <= 5 || family == "own" || family == "multiply-add-shift" || family == "poly5" ||
        std::ranges::count(named, family) != 0) {
      parts.push_back(fmt::format("{} ns for {}", format_number(time->value), family == "own" ? "absl::Hash" : family));
    }
  }
  const result* const batched =
      timings.where({{"family", "poly5"}, {"operation", "hash-batch"}}).metric("time").first();
  const bool adds_batch = batched != nullptr && timings.first()->label("operation") != "hash-batch";
  return {
      .title = fmt::format("Hashing alone, {} keys{}", keys, call_in_words(singles.last()->label("call"))),
      .finding =
          fmt::format("One key takes {}{}.", fmt::join(parts, ", "),
                      adds_batch ? fmt::format("; in a batch, poly5 takes {} ns", format_number(batched->value)) : ""),
      .method = std::string("'hash' is throughput on independent keys; in 'hash-latency' each key waits for the value "
                            "before it; 'hash-batch' uses the family's vector code, where it has any.") +
                timing_method + two_pointer_method_for(timings),
      .numbers = timing_grid(timings, "operation")};
}

section worst_case_time_section(const selection& timings, const std::string& family) {
  const label_value operation = timings.first()->label("operation");
  const bool is_query = operation == "query";
  chart plot{.x = {"slots", axis_scale::powers_of_two},
             .y = {is_query ? "ns for the designated query" : "ns per insertion", axis_scale::logarithmic}};
  const selection times = timings.metric("time").sorted_by("slots");
  for (const label_set& contender : contenders_in(timings)) {
    const bool is_variant = contender.at("table") == "absl" && contender.at("family") != "own";
    plot.series.push_back(measured_series(times.where(contender), "slots", contender_title(contender),
                                          contender_subject(contender),
                                          is_variant ? series_style::variant : series_style::measured));
  }
  const selection largest = times.where({{"slots", times.last()->label("slots")}});
  std::vector<std::string> parts;
  for (const char* table : {"flat", "absl"}) {
    const result* const bad = largest.where({{"table", table}, {"family", family}}).first();
    const result* const control = largest.where({{"table", table}, {"family", "random"}}).first();
    if (bad == nullptr || control == nullptr) continue;
    parts.push_back(fmt::format("{} takes {}, which is {}", table, time_in_words(*bad),
                                evidence::between(*bad, *control).words("its time under random values")));
  }
  return {.title = fmt::format("The price of {}: {}", family, is_query ? "the designated query" : "building the table"),
          .finding = fmt::format("At {} slots, {}.", format_size(times.last()->label("slots").number()),
                                 fmt::join(parts, "; ")),
          .method = std::string("This family is built to be bad. Its values are computed ahead, so only the table is "
                                "timed (but for 'absl', which hashes them again). Each round is a stratified mean over "
                                "freshly drawn tables, and each table is queried once; a query's time includes one "
                                "reading of the clock.") +
                    timing_method,
          .plot = std::move(plot),
          .numbers = timing_grid(timings, "slots")};
}

}  // namespace

std::vector<section> hashing_sections(const selection& all) {
  const selection timings =
      all.filter([](const result& each) { return each.label("operation").text().starts_with("hash"); });
  std::vector<section> sections;
  const std::vector<std::string> named = named_families(all);
  for (const label_value& experiment : timings.distinct("experiment")) {
    const selection together = timings.where({{"experiment", experiment}});
    for (const label_value& keys : together.metric("time").distinct("keys")) {
      sections.push_back(hashing_section(together.where({{"keys", keys}}), keys.text(), named));
    }
  }
  return sections;
}

std::vector<section> key_set_time_sections(const selection& all) {
  const selection timings = all.where({{"experiment", "key-sets"}});
  std::vector<section> sections;
  for (const label_value& operation : timings.metric("time_ratio").distinct("operation")) {
    const selection of_operation = timings.where({{"operation", operation}});
    const selection ratios = of_operation.metric("time_ratio").where({{"table", "flat"}, {"family", "poly5"}});
    if (ratios.empty()) continue;
    const auto [best, worst] = std::ranges::minmax(ratios, {}, &result::value);
    const auto on_its_keys = [&](const result* ratio) {
      return fmt::format("{} on {} keys", ratio_in_words(*ratio, ratios.size()), ratio->label("keys").text());
    };
    std::vector<std::string> sizes;
    for (const result* each : ratios) {
      sizes.push_back(fmt::format("{} {}", each->label("keys").text(), format_size(each->label("size").number())));
    }
    sections.push_back(
        {.title = fmt::format("Key sets: {}", operation.text()),
         .finding = best == worst
                        ? fmt::format("flat + poly5 takes {}.", on_its_keys(best))
                        : fmt::format("flat + poly5 takes from {} to {}.", on_its_keys(best), on_its_keys(worst)),
         .method = fmt::format("Keys in each set: {}. Every round draws new functions, so these are typical draws.{}",
                               fmt::join(sizes, ", "), timing_method),
         .numbers = timing_grid(of_operation, "keys")});
  }
  return sections;
}

std::vector<section> worst_case_time_sections(const selection& all) {
  const selection timings = all.where({{"experiment", "worst-case-time"}});
  std::vector<section> sections;
  for (const label_value& family : timings.metric("time").distinct("keys")) {
    sections.push_back(worst_case_time_section(timings.where({{"keys", family}}), family.text()));
  }
  return sections;
}

}  // namespace kwise
