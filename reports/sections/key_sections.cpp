#include "reports/sections/key_sections.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "reports/sections/bad_draws.hpp"
#include "reports/sections/draw_distribution.hpp"
#include "reports/sections/named_families.hpp"
#include "reports/sections/probe_comparisons.hpp"
#include "reports/sections/timing_terms.hpp"
#include "support/numbers.hpp"

namespace kwise {
namespace {

/// "ids.txt", or "the first 1,000 keys of ids.txt"
std::string part_of_keys(const selection& of_keys, const result& measured) {
  const result* const whole = of_keys.metric("key_count").first();
  const double size = measured.label("size").number();
  const std::string name = measured.label("keys").text();
  return whole == nullptr || whole->value == size ? name
                                                  : fmt::format("the first {} keys of {}", format_size(size), name);
}

std::string key_probe_finding(const selection& alike) {
  if (!detail::has_control(alike)) return "The control was not counted, so no family can be judged.";
  const std::vector<label_value> families = alike.metric("hit_probes").distinct("family");
  std::optional<detail::bad_draws> worst;
  std::string worst_name;
  std::size_t count = 0;
  for (const label_value& family : families) {
    const auto found = detail::bad_draws_of(alike, family.text());
    if (!found) continue;
    ++count;
    if (worst && worst->factor >= found->factor) continue;
    worst = found;
    worst_name = family.text();
  }
  const std::size_t judged = families.size() - 1;
  if (!worst) return fmt::format("No bad draw was seen among those of {} families.", judged);
  return fmt::format("{} of {} families have bad draws on these keys, and {} has the worst: {}.", count, judged,
                     worst_name, worst->text);
}

section key_probe_section(const selection& of_keys, const selection& alike) {
  const result& sample = *alike.metric("hit_probes").first();
  std::vector<std::pair<const char*, const char*>> columns{
      {"hit_probes", "mean hit"}, {"miss_probes", "mean miss"}, {"hit_probes_median", "median draw's hit"}};
  if (!alike.metric("hit_probes_p99").empty()) columns.emplace_back("hit_probes_p99", "99th percentile's");
  columns.emplace_back("hit_probes_worst", "worst draw's");

  text_table table{.header = {"family", "draws"}};
  std::vector<table_cell> knuth{{"Knuth's value"}, {""}};
  for (const auto& [metric, heading] : columns) {
    table.header.emplace_back(heading);
    const result* const any = alike.metric(metric).first();
    knuth.push_back({any != nullptr && any->expected ? format_number(*any->expected) : ""});
  }
  table.header.emplace_back("bad draws");
  knuth.emplace_back();
  table.rows.push_back(std::move(knuth));
  for (const label_value& family : alike.metric("hit_probes").distinct("family")) {
    const selection own = alike.where({{"family", family}});
    const result* const draws = own.metric("draws").first();
    auto& row = table.rows.emplace_back(
        std::vector<table_cell>{{family.text()}, {draws != nullptr ? format_number(draws->value, 1) : "cut short"}});
    for (const auto& column : columns) {
      const result* const found = own.metric(column.first).first();
      row.push_back({found != nullptr ? format_estimate(*found) : ""});
    }
    const auto risk = detail::bad_draws_of(alike, family.text());
    const char* const otherwise = detail::is_shown_sound(alike, family.text()) ? "none seen" : "unresolved";
    row.push_back(risk ? table_cell{"yes", risk->cell().heat}
                       : table_cell{family == "random" ? "the control" : otherwise});
  }
  return {.title = fmt::format("Probes on {} ({})", part_of_keys(of_keys, sample), detail::table_setting(sample)),
          .finding = key_probe_finding(alike),
          .method = fmt::format("Linear probing under many drawn functions, with 95% intervals. Knuth's value is a "
                                "truly random function's mean. Misses are for absent keys made to resemble these. ≥ "
                                "marks a mean that a few draws dominate, which is only a lower estimate. {}",
                                detail::bad_draws_method),
          .numbers = std::move(table)};
}

section key_time_section(const selection& of_keys, const selection& timings) {
  const selection hits = timed_like_the_last(timings.where({{"table", "flat"}, {"operation", "hit"}}).metric("time"));
  std::string finding = "No hits were timed.";
  if (!hits.empty()) {
    const result& least = **std::ranges::min_element(hits, {}, &result::value);
    const result& most = detail::costliest_of(hits);
    const auto under = [](const result& time) {
      return fmt::format("{} under {}", time_in_words(time), time.label("family").text());
    };
    finding = "On a typical draw, a hit takes " + under(least);
    if (&most != &least)
      finding +=
          fmt::format(" and {}, which is {}", under(most), evidence::between(most, least, hits.size()).words("that"));
    const result* const abseil = timings.where({{"table", "absl"}, {"operation", "hit"}}).metric("time").first();
    finding += abseil != nullptr ? fmt::format("; Abseil takes {} ns.", format_number(abseil->value)) : ".";
  }
  const bool has_one_pointer = !timings.where({{"call", "indirect"}}).empty();
  return {.title = "Times on " + part_of_keys(of_keys, *timings.first()),
          .finding = std::move(finding),
          .method = fmt::format("kwise::flat_map, grown from empty, with a newly drawn function in each round.{}{}{}",
                                has_one_pointer ? " On strings every family is called through a pointer, so that all "
                                                  "pay alike; Abseil's own hash is inlined."
                                                : "",
                                two_pointer_method_for(timings), timing_method),
          .numbers = timing_grid(timings, "operation")};
}

}  // namespace

std::vector<section> user_key_sections(const selection& all) {
  const selection results = all.where({{"experiment", "your-keys"}});
  const std::vector<std::string> named = named_families(all);
  std::vector<section> sections;
  for (const label_value& keys : results.distinct("keys")) {
    const selection of_keys = results.where({{"keys", keys}});
    for (const label_value& size : of_keys.metric("hit_probes").sorted_by("size").distinct("size")) {
      const selection alike = of_keys.where({{"size", size}});
      sections.push_back(key_probe_section(of_keys, alike));
      const selection counts = alike.filter([](const result& each) { return each.metric.starts_with("hit_probes"); });
      if (!counts.metric("hit_probes_p90").empty() && !counts.metric("hit_probes_worst").empty())
        sections.push_back(detail::distribution_section(counts, named));
    }
    const selection timings = of_keys.filter(
        [](const result& each) { return each.metric.starts_with("time") && each.label("size").is_number(); });
    if (!timings.empty()) sections.push_back(key_time_section(of_keys, timings));
  }
  return sections;
}

}  // namespace kwise
