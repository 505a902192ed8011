#include "reports/sections/mean_ratios.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "reports/sections/timing_terms.hpp"
#include "support/numbers.hpp"
#include "support/statistics.hpp"

namespace kwise {
namespace {

/// The interval is the mean of the ends, which is wider than it need be, as errors at different sizes partly cancel.
std::optional<result> mean_of_ratios(const selection& ratios) {
  if (ratios.empty()) return std::nullopt;
  std::vector<double> values;
  std::vector<double> lows;
  std::vector<double> highs;
  result mean;
  for (const result* each : ratios) {
    values.push_back(each->value);
    lows.push_back(each->range().low);
    highs.push_back(each->range().high);
    if (each->caveat != result_caveat::none) mean.caveat = each->caveat;
  }
  mean.value = geometric_mean(values);
  mean.bounds = interval{geometric_mean(lows), geometric_mean(highs)};
  return mean;
}

struct ratio_row {
  std::string name;
  selection ratios;
};

std::vector<ratio_row> ratio_rows(const selection& all, const selection& sweep) {
  const selection ratios = sweep.metric("time_ratio");
  const std::vector<label_value> operations = ratios.distinct("operation");
  std::vector<ratio_row> rows;
  const auto add_pair = [&](const char* name, const label_value& first, const label_value& second) {
    if (std::ranges::count(operations, first) == 0 || std::ranges::count(operations, second) == 0) return false;
    rows.push_back({name, ratios.filter([&](const result& each) {
                      return each.label("operation") == first || each.label("operation") == second;
                    })});
    return true;
  };
  add_pair("hit and miss", "hit", "miss");
  if (add_pair("both in batches", "hit-batch", "miss-batch")) {
    const selection in_memory = rows.back().ratios.filter([&](const result& each) {
      const result* const bytes =
          sweep.where({{"table", "absl"}, {"size", each.label("size")}}).metric("bytes_per_key").first();
      return bytes != nullptr && level_holding(all, bytes->value * each.label("size").number()) == "memory";
    });
    if (!in_memory.empty()) rows.push_back({"both in batches, past the last cache", in_memory});
  }
  for (const label_value& operation : operations)
    rows.push_back({operation.text(), ratios.where({{"operation", operation}})});
  return rows;
}

table_cell memory_ratio_cell(const selection& sweep, const label_set& contender) {
  const selection bytes = sweep.metric("bytes_per_key");
  std::vector<double> ratios;
  for (const result* own : bytes.where(contender)) {
    const result* const abseil =
        bytes.where({{"table", "absl"}, {"family", "own"}, {"size", own->label("size")}}).first();
    if (abseil != nullptr) ratios.push_back(own->value / abseil->value);
  }
  return {ratios.empty() ? "" : format_number(geometric_mean(ratios)) + "×"};
}

}  // namespace

section mean_ratio_section(const selection& all, const selection& sweep, const std::string& title_suffix) {
  const std::vector<ratio_row> means = ratio_rows(all, sweep);
  const selection by_size = sweep.metric("time_ratio").sorted_by("size");
  const std::size_t sizes = by_size.distinct("size").size();
  text_table table{.header = {"contender", "sizes"}};
  for (const ratio_row& column : means) table.header.push_back(column.name);
  table.header.emplace_back("bytes per key");

  std::vector<std::string> parts;
  for (const label_set& contender : contenders_in(sweep.metric("time_ratio"))) {
    const std::string name = contender_title(contender);
    if (name == "absl") continue;
    const std::size_t own_sizes = by_size.where(contender).distinct("size").size();
    auto& row = table.rows.emplace_back(std::vector<table_cell>{{name}, {std::to_string(own_sizes)}});
    for (const ratio_row& column : means) {
      const std::optional<result> mean = mean_of_ratios(column.ratios.where(contender));
      row.push_back(ratio_cell(mean ? &*mean : nullptr));
      const bool is_headline = name == "boost" ||
                               (contender.at("table") == "flat" && (contender.at("family") == "multiply-add-shift" ||
                                                                    contender.at("family") == "poly5")) ||
                               parts.empty();
      if (mean && &column == means.data() && is_headline) parts.push_back(name + " takes " + ratio_in_words(*mean));
    }
    row.push_back(memory_ratio_cell(sweep, contender));
  }
  return {.title = "Means over all sizes" + title_suffix,
          .finding = parts.empty() ? "Only Abseil was timed."
                                   : fmt::format("For {}, {}.", means[0].name, fmt::join(parts, "; ")),
          .method = fmt::format("Geometric means of the ratios to Abseil at {} sizes from {} to {} keys, or at the "
                                "smaller ones where a contender has fewer. Batches are set against Abseil's single "
                                "lookups. Brackets are the means of the ends of the sizes' own intervals.",
                                sizes, format_size(by_size.first()->label("size").number()),
                                format_size(by_size.last()->label("size").number())),
          .numbers = std::move(table)};
}

}  // namespace kwise
