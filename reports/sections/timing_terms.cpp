#include "reports/sections/timing_terms.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "reports/sections/evidence.hpp"
#include "support/numbers.hpp"
#include "support/statistics.hpp"

namespace kwise {

namespace {

double log_distance(double larger, double smaller) {
  return smaller > 0 ? std::log(std::max(1.0, larger / smaller)) : std::numeric_limits<double>::infinity();
}

}  // namespace

const char* const mean_method = " A mean's interval pools those of its sizes, whose errors are independent.";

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

std::string ratio_in_words(const result& ratio, std::size_t comparisons) {
  return evidence::of_ratio(ratio, comparisons).words("Abseil's time");
}

table_cell ratio_cell(const result* ratio) {
  if (ratio == nullptr) return {};
  if (ratio->bounds && ratio->bounds->low == 1 && ratio->bounds->high == 1) return {"1×"};
  table_cell cell = evidence::of_ratio(*ratio).cell();
  if (ratio->caveat == result_caveat::work_limit) cell.text += ", stopped at the work limit";
  return cell;
}

std::optional<result> mean_of_ratios(const selection& ratios) {
  if (ratios.empty()) return std::nullopt;
  std::vector<double> values;
  result mean;
  double down = 0;
  double up = 0;
  std::vector<label_value> sizes = ratios.distinct("size");
  if (!ratios.where({{"size", {}}}).empty()) sizes.emplace_back();
  for (const label_value& size : sizes) {
    // The errors at one size may all go one way, as they come from the same tables. Those of two sizes are independent.
    double down_here = 0;
    double up_here = 0;
    for (const result* each : ratios.where({{"size", size}})) {
      const interval bounds = evidence::of_ratio(*each).bounds();
      down_here += log_distance(each->value, bounds.low);
      up_here += log_distance(bounds.high, each->value);
      values.push_back(each->value);
      if (each->caveat != result_caveat::none) mean.caveat = result_caveat::lower_estimate;
    }
    down = std::hypot(down, down_here);
    up = std::hypot(up, up_here);
  }
  const auto count = static_cast<double>(values.size());
  mean.value = geometric_mean(values);
  mean.bounds = interval{mean.value / std::exp(down / count), mean.value * std::exp(up / count)};
  return mean;
}

std::string time_in_words(const result& time) {
  return fmt::format("{}{} ns", time.caveat == result_caveat::none ? "" : "≥ ", format_number(time.value));
}

table_cell timing_cell(const selection& one_timing) {
  const result* const time = one_timing.metric("time").first();
  if (time == nullptr) return {};
  table_cell cell = ratio_cell(one_timing.metric("time_ratio").first());
  cell.text = time_in_words(*time) + (cell.text.empty() ? "" : ", ") + cell.text;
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

}  // namespace kwise
