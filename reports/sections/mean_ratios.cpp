#include "reports/sections/mean_ratios.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "reports/sections/cache_places.hpp"
#include "reports/sections/evidence.hpp"
#include "reports/sections/timing_terms.hpp"
#include "support/numbers.hpp"
#include "support/statistics.hpp"

namespace kwise {
namespace {

struct ratio_row {
  std::string name;
  selection ratios;
};

/// The report's smallest sizes are there to show L1. A mean that had them would weigh small tables twice.
selection sizes_for_means(const selection& sweep) {
  return sweep.filter([](const result& each) { return each.label("role") != "inner"; });
}

std::string size_range(const selection& results) {
  const selection by_size = results.sorted_by("size");
  return fmt::format("{} to {} keys", format_size(by_size.first()->label("size").number()),
                     format_size(by_size.last()->label("size").number()));
}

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
    const std::vector<cache_place> places = cache_places(all, sweep);
    if (!places.empty() && places.back().name == "memory")
      rows.push_back({"both in batches, past the last cache", places.back().part_of(rows.back().ratios)});
  }
  for (const label_value& operation : operations) {
    const selection own = ratios.where({{"operation", operation}});
    rows.push_back({operation.text() + (size_range(own) == size_range(ratios) ? "" : ", " + size_range(own)), own});
  }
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

/// The lookups of the report's sweep, by contender and cache level.
struct lookup_prices {
  selection lookups;
  std::vector<cache_place> places;

  [[nodiscard]] std::optional<result> mean(const char* metric, const label_set& who, const cache_place& place) const {
    return mean_of_ratios(place.part_of(lookups.metric(metric).where(who)));
  }

  /// Empty unless `family` was timed at both ends.
  [[nodiscard]] std::string ends_in_words(const char* family) const {
    const label_set who{{"table", "flat"}, {"family", family}};
    const std::optional<result> inner = mean("time_ratio", who, places.front());
    const std::optional<result> outer = mean("time_ratio", who, places.back());
    if (!inner || !outer) return {};
    std::string text = fmt::format("{} takes {} {}", family, ratio_in_words(*inner), places.front().where);
    if (places.size() > 1) text += fmt::format(" and {} {}", ratio_in_words(*outer), places.back().where);
    return text;
  }

  [[nodiscard]] std::string trend() const {
    const label_set poly5{{"table", "flat"}, {"family", "poly5"}};
    const label_set abseil{{"table", "absl"}, {"family", "own"}};
    const auto inner = mean("time_ratio", poly5, places.front());
    const auto outer = mean("time_ratio", poly5, places.back());
    const auto inner_time = mean("time", abseil, places.front());
    const auto outer_time = mean("time", abseil, places.back());
    if (places.size() < 2 || !inner || !outer || !inner_time || !outer_time) return {};
    const evidence change = evidence::between(*outer, *inner);
    if (change.found() != evidence::outcome::lower || !evidence::between(*outer_time, *inner_time).is_above()) {
      return fmt::format("poly5's ratio to Abseil {} is {}.", places.back().where,
                         change.words("its ratio " + places.front().where));
    }
    return fmt::format(
        "The price shrinks because hashing is the same work at every size, while every table waits longer for its "
        "data: Abseil's lookup goes from {} {} to {} {}.",
        time_in_words(*inner_time), places.front().where, time_in_words(*outer_time), places.back().where);
  }
};

}  // namespace

std::vector<section> price_by_level_sections(const selection& all) {
  const selection sweep = all.where({{"experiment", "sizes"}});
  const lookup_prices prices{sweep.filter([](const result& each) {
                               const bool is_lookup =
                                   each.label("operation") == "hit" || each.label("operation") == "miss";
                               return is_lookup && (each.label("table") == "flat" || each.label("family") == "own");
                             }),
                             cache_places(all, sweep)};
  if (prices.places.empty()) return {};
  std::vector<std::string> bounded{prices.ends_in_words("poly5"), prices.ends_in_words("narrow5")};
  std::erase(bounded, "");
  const selection ratios = prices.lookups.metric("time_ratio");
  const selection spread = sizes_for_means(ratios);
  if (bounded.empty()) return {};

  section shown{
      .title = "The price of each k, from L1 to memory",
      .finding = fmt::format("For a lookup with a bounded expected cost, {}.", fmt::join(bounded, "; ")),
      .method =
          std::string(
              "Lookups of random keys, half of them hits, as ratios to Abseil with its own hash. 'flat' is "
              "kwise::flat_map, and polyK is K-independent. Each cell is a geometric mean over the sizes that lie "
              "in that measured level. Tables grow from empty, and the sizes are spread over the loads between "
              "two growths.") +
          mean_method,
      .numbers = {.header = {"lookup, against Abseil"}}};
  if (std::string trend = prices.trend(); !trend.empty()) shown.remarks.push_back(std::move(trend));
  for (const cache_place& place : prices.places) shown.numbers.header.push_back(place.name);
  if (!spread.empty()) shown.numbers.header.push_back(size_range(spread));
  for (const label_set& contender : contenders_in(ratios)) {
    if (contender.at("table") == "absl" || contender.at("table") == "std") continue;
    auto& row = shown.numbers.rows.emplace_back(1, table_cell{contender_title(contender)});
    const auto add = [&](const std::optional<result>& mean) { row.push_back(ratio_cell(mean ? &*mean : nullptr)); };
    for (const cache_place& place : prices.places) add(prices.mean("time_ratio", contender, place));
    if (!spread.empty()) add(mean_of_ratios(spread.where(contender)));
  }
  return {shown};
}

std::optional<section> mean_ratio_section(const selection& all, const selection& whole_sweep,
                                          const std::string& title_suffix) {
  const selection sweep = sizes_for_means(whole_sweep);
  const std::vector<ratio_row> means = ratio_rows(all, sweep);
  const selection by_size = sweep.metric("time_ratio").sorted_by("size");
  const std::size_t sizes = by_size.distinct("size").size();
  if (sizes < 2) return std::nullopt;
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
                               (contender.at("table") == "flat" &&
                                (contender.at("family") == "multiply-add-shift" ||
                                 contender.at("family") == "narrow5" || contender.at("family") == "poly5")) ||
                               parts.empty();
      if (mean && &column == means.data() && is_headline) parts.push_back(name + " takes " + ratio_in_words(*mean));
    }
    row.push_back(memory_ratio_cell(sweep, contender));
  }
  return section{
      .title = "Means over all sizes" + title_suffix,
      .finding =
          parts.empty() ? "Only Abseil was timed." : fmt::format("For {}, {}.", means[0].name, fmt::join(parts, "; ")),
      .method = fmt::format("Geometric means of the ratios to Abseil at {} sizes from {}, or at the "
                            "smaller ones where a contender has fewer. Batches are set against Abseil's single "
                            "lookups.{}",
                            sizes, size_range(by_size), mean_method),
      .numbers = std::move(table)};
}

}  // namespace kwise
