#include "reports/sections/priced_draw_sections.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "reports/sections/cache_places.hpp"
#include "reports/sections/evidence.hpp"
#include "reports/sections/timing_terms.hpp"
#include "support/numbers.hpp"

namespace kwise {
namespace {

/// A family's hits in our table, at one size.
struct priced_family {
  priced_family(const selection& at_size, const label_value& family) {
    const selection ours = at_size.where({{"table", "flat"}, {"family", family}});
    const selection hits = ours.where({{"operation", "hit"}}).metric("time");
    typical = hits.where({{"draw", "median"}}).first();
    worst = hits.where({{"draw", "worst"}}).first();
    probes = ours.where({{"draw", "worst"}}).metric("hit_probes").first();
  }

  [[nodiscard]] bool is_whole() const { return typical != nullptr && probes != nullptr; }

  /// A table that was too slow to fill has no time for a hit.
  [[nodiscard]] table_cell cell() const {
    const double excess = excess_of_draw(*probes);
    return {fmt::format("{}; worst draw {}, {} probes", time_in_words(*typical),
                        worst == nullptr ? "too slow to time" : time_in_words(*worst), format_number(probes->value)),
            excess >= bad_draw_excess ? std::min(1.0, std::log2(excess) / 6) : 0};
  }

  const result* typical;
  const result* worst;
  const result* probes;
};

selection priced_results(const selection& all) { return all.where({{"experiment", "priced"}}); }

std::string place_of(const selection& all, const selection& at_size) {
  const result* const per_key = at_size.where({{"table", "flat"}}).metric("bytes_per_key").first();
  const double bytes = per_key == nullptr ? 0 : per_key->value * per_key->label("size").number();
  const std::string level = level_holding(all, bytes);
  return level.empty() ? format_bytes(bytes) : level;
}

std::string risk_in_words(const priced_family& family, const std::string& place) {
  const result& probes = *family.probes;
  const double excess = excess_of_draw(probes);
  if (excess < bad_draw_excess) {
    return fmt::format("No draw counted on {} keys made twice a random function's probes.",
                       probes.label("keys").text());
  }
  return fmt::format(
      "The greatest risk seen is {} in {}: the worst of {} draws made {} probes a hit, where a random function makes "
      "{}, "
      "and {}.",
      probes.label("family").text(), place, format_number(probes.label("draws").number(), 1),
      format_number(probes.value), format_number(probes.value / excess),
      family.worst == nullptr ? "was too slow to time"
                              : fmt::format("took {} against the median draw's {}", time_in_words(*family.worst),
                                            time_in_words(*family.typical)));
}

section draws_section(const selection& all, const selection& at_size) {
  section shown{
      .title = fmt::format("Median, p99 and worst draws in {}", place_of(all, at_size)),
      .method = std::string("Draws are ranked by linear probing's probes per hit, and Abseil is given the same "
                            "ones, with the same home slots; its own worst draw may be another.") +
                timing_method,
      .numbers = {.header = {"contender", "draw", "probes per hit", "hit", "insert"}}};
  for (const result* time : at_size.where({{"operation", "insert"}}).metric("time")) {
    const label_set draw{{"family", time->label("family")}, {"draw", time->label("draw")}};
    const selection timings = at_size.where(contender_of(*time)).where(draw);
    const result* const probes =
        time->label("table") == "flat" ? at_size.where(draw).metric("hit_probes").first() : nullptr;
    shown.numbers.rows.push_back({{contender_title(contender_of(*time))},
                                  {time->label("draw").text()},
                                  {probes == nullptr ? "" : format_number(probes->value)},
                                  timing_cell(timings.where({{"operation", "hit"}})),
                                  timing_cell(timings.where({{"operation", "insert"}}))});
  }
  const selection ratios = at_size.where({{"operation", "hit"}}).metric("time_ratio").filter([](const result& each) {
    return each.label("family") != "own";
  });
  shown.finding = "No hits were timed.";
  if (ratios.empty()) return shown;
  const result& slowest = *std::ranges::max(ratios, {}, &result::value);
  shown.finding = fmt::format("The slowest hits seen are those of {} on its {} draw, which take {}.",
                              contender_title(contender_of(slowest)), slowest.label("draw").text(),
                              ratio_in_words(slowest, ratios.size()));
  return shown;
}

}  // namespace

double excess_of_draw(const result& probes) {
  const double in_a_large_table = (1 + 1 / (1 - probes.label("load").number())) / 2;
  return probes.value / probes.expected.value_or(in_a_large_table);
}

std::vector<section> draw_price_sections(const selection& all) {
  const selection priced = priced_results(all);
  const std::vector<label_value> families = priced.where({{"table", "flat"}}).distinct("family");
  section shown{.title = "What a bad draw costs, from L1 to memory", .numbers = {.header = {"time of a hit"}}};
  for (const label_value& name : families) shown.numbers.rows.push_back({{name.text()}});
  const result* riskiest = nullptr;
  for (const label_value& slots : priced.sorted_by("slots").distinct("slots")) {
    const selection at_size = priced.where({{"slots", slots}});
    const result* const counted = at_size.metric("hit_probes").first();
    if (counted == nullptr) continue;
    const std::string place = place_of(all, at_size);
    shown.numbers.header.push_back(
        fmt::format("{}, {} draws", place, format_number(counted->label("draws").number(), 1)));
    for (std::size_t row = 0; row < families.size(); ++row) {
      const priced_family family(at_size, families[row]);
      shown.numbers.rows[row].push_back(family.is_whole() ? family.cell() : table_cell{});
      if (!family.is_whole() || (riskiest != nullptr && family.probes->value <= riskiest->value)) continue;
      riskiest = family.probes;
      shown.finding = risk_in_words(family, place);
    }
  }
  if (riskiest == nullptr) return {};
  shown.method = fmt::format(
      "kwise::flat_map on {} keys at load {}, under the median and the worst of the drawn functions. A cell is shaded "
      "if the worst made twice a random function's probes. More draws would find worse ones, so the risk at the large "
      "sizes is understated. 5-independence bounds the expected cost, and not that of every draw.",
      riskiest->label("keys").text(), riskiest->label("load").text());
  return {shown};
}

std::vector<section> priced_draw_sections(const selection& all) {
  const selection priced = priced_results(all);
  std::vector<section> sections;
  for (const label_value& slots : priced.metric("time").sorted_by("slots").distinct("slots"))
    sections.push_back(draws_section(all, priced.where({{"slots", slots}})));
  return sections;
}

}  // namespace kwise
