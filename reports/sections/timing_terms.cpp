#include "reports/sections/timing_terms.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "support/numbers.hpp"

namespace kwise {

const char* const timing_method =
    " Times are medians of interleaved rounds. A ratio is to absl::flat_hash_map with its own hash in the same round, "
    "and brackets give a distribution-free interval of at least 95%.";

std::string two_pointer_method_for(const selection& results) {
  if (results.where({{"call", "indirect-twice"}}).empty()) return {};
  return " Your hash can only be called through two pointers, so every family beside it is called in just that way. "
         "Abseil's own hash is inlined, and so would yours be in your own program.";
}

std::string call_in_words(const label_value& call) {
  return call == "indirect" ? " (through a pointer)" : call == "indirect-twice" ? " (through two pointers)" : "";
}

label_set contender_of(const result& record) {
  return {{"table", record.label("table")}, {"family", record.label("family")}, {"call", record.label("call")}};
}

std::vector<label_set> contenders_in(const selection& results) {
  std::vector<label_set> contenders;
  for (const result* each : results) {
    label_set contender = contender_of(*each);
    if (std::ranges::find(contenders, contender) == contenders.end()) contenders.push_back(std::move(contender));
  }
  return contenders;
}

std::string contender_subject(const label_set& contender) {
  const std::string family = contender.at("family").text();
  return family == "own" || family == "none" ? contender.at("table").text() : family;
}

std::string contender_title(const label_set& contender) {
  const std::string table = contender.at("table").text();
  const std::string subject = contender_subject(contender);
  const std::string call = contender.contains("call") ? call_in_words(contender.at("call")) : "";
  return (table == subject || table == "none" ? subject : fmt::format("{} + {}", table, subject)) + call;
}

difference compare_estimates(const result& a, const result& b) {
  const auto is_above = [](const result& high, const result& low) {
    const bool has_floor = high.bounds || high.caveat == result_caveat::work_limit;
    return has_floor && low.bounds && high.range().low > low.range().high;
  };
  if (is_above(a, b)) return difference::higher;
  return is_above(b, a) ? difference::lower : difference::none;
}

namespace {
bool ratio_differs_from_one(const result& ratio) {
  return compare_estimates(ratio, {.value = 1, .bounds = interval{1, 1}}) != difference::none;
}
}  // namespace

std::string ratio_in_words(const result& ratio) {
  if (!ratio_differs_from_one(ratio)) return "Abseil's time (no measurable difference)";
  return fmt::format("{}{}× Abseil's time", ratio.caveat == result_caveat::work_limit ? "at least " : "",
                     format_number(ratio.value));
}

table_cell ratio_cell(const result* ratio) {
  if (ratio == nullptr) return {};
  const std::string value = format_number(ratio->value) + "×";
  const double heat = std::clamp(std::log2(ratio->value) / 4, 0.0, 1.0);
  if (ratio->caveat == result_caveat::work_limit) return {"≥ " + value + ", stopped at the work limit", heat};
  if (!ratio->bounds) return {value + ", too few rounds for an interval"};
  if (ratio->bounds->low == 1 && ratio->bounds->high == 1) return {"1×"};
  const std::string bounds =
      fmt::format(" [{}, {}]", format_number(ratio->bounds->low), format_number(ratio->bounds->high));
  return ratio_differs_from_one(*ratio) ? table_cell{value + bounds, heat} : table_cell{"no difference" + bounds};
}

table_cell timing_cell(const selection& one_timing) {
  const result* const time = one_timing.metric("time").first();
  if (time == nullptr) return {};
  table_cell cell = ratio_cell(one_timing.metric("time_ratio").first());
  cell.text = fmt::format("{}{} {}{}{}", time->caveat == result_caveat::none ? "" : "≥ ", format_number(time->value),
                          time->unit, cell.text.empty() ? "" : ", ", cell.text);
  return cell;
}

selection timed_like_the_last(const selection& timings) {
  if (timings.empty()) return timings;
  return timings.where({{"call", timings.last()->label("call")}, {"size", timings.last()->label("size")}});
}

text_table timing_grid(const selection& timings, std::string_view label) {
  const std::vector<label_value> columns = timings.distinct(label);
  text_table table{.header = {"contender"}};
  for (const label_value& column : columns)
    table.header.push_back(column.is_number() ? format_size(column.number()) : column.text());
  for (const label_set& contender : contenders_in(timings)) {
    auto& row = table.rows.emplace_back(1, table_cell{contender_title(contender)});
    for (const label_value& column : columns) {
      row.push_back(timing_cell(timings.where(contender).where({{std::string(label), column}})));
    }
  }
  return table;
}

std::vector<chart_band> cache_bands(const selection& all, double bytes_per_unit) {
  std::vector<chart_band> bands;
  for (const result* level : all.metric("level_size")) {
    bands.push_back({level->label("level").text(), bands.empty() ? 0 : bands.back().to, level->value / bytes_per_unit});
  }
  constexpr double any_size = 1e18;
  if (!bands.empty() && bands.back().name == "memory") bands.back().to = any_size;
  return bands;
}

std::string level_holding(const selection& all, double bytes) {
  for (const chart_band& band : cache_bands(all, 1)) {
    if (bytes <= band.to) return band.name;
  }
  return {};
}

}  // namespace kwise
