#include "reports/sections/answer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "reports/sections/timing_terms.hpp"
#include "support/numbers.hpp"

namespace kwise {
namespace {

/// A family's hits in our table, at one size.
struct priced_family {
  std::string name;
  double independence = 0;
  const result* typical = nullptr;
  const result* typical_ratio = nullptr;
  const result* worst = nullptr;

  /// The time to reckon with: the worst draw's, unless that is no slower.
  [[nodiscard]] const result& bad() const { return has_risk() ? *worst : *typical; }
  [[nodiscard]] bool has_risk() const { return compare_estimates(*worst, *typical) == difference::higher; }
};

struct priced_size {
  std::string place;  ///< "L2", or the table's size if the ladder was not measured
  std::string heading;
  const result* abseil = nullptr;
  std::vector<priced_family> families;
};

selection priced_results(const selection& all) { return all.where({{"experiment", "priced"}}); }

double table_bytes(const selection& at_size) {
  const result* const bytes = at_size.where({{"table", "flat"}}).metric("bytes_per_key").first();
  return bytes == nullptr ? 0 : bytes->value * bytes->label("size").number();
}

std::string place_of(const selection& all, const selection& at_size) {
  const std::string level = level_holding(all, table_bytes(at_size));
  return level.empty() ? format_bytes(table_bytes(at_size)) : level;
}

std::vector<priced_size> priced_sizes(const selection& all) {
  const selection priced = priced_results(all);
  std::vector<priced_size> sizes;
  for (const label_value& slots : priced.sorted_by("slots").distinct("slots")) {
    const selection at_size = priced.where({{"slots", slots}});
    const selection hits = at_size.where({{"operation", "hit"}});
    priced_size size{.place = place_of(all, at_size), .abseil = hits.where({{"family", "own"}}).metric("time").first()};
    for (const label_value& name : hits.where({{"table", "flat"}}).distinct("family")) {
      const selection ours = hits.where({{"table", "flat"}, {"family", name}});
      const selection typical = ours.where({{"draw", "median"}});
      const priced_family family{name.text(), ours.first()->label("independence").number(),
                                 typical.metric("time").first(), typical.metric("time_ratio").first(),
                                 ours.where({{"draw", "worst"}}).metric("time").first()};
      if (family.typical != nullptr && family.typical_ratio != nullptr && family.worst != nullptr)
        size.families.push_back(family);
    }
    if (size.families.empty() || size.abseil == nullptr) continue;
    size.heading = fmt::format("{}: {} table, {} draws", size.place, format_bytes(table_bytes(at_size)),
                               format_number(size.families[0].worst->label("draws").number(), 1));
    sizes.push_back(std::move(size));
  }
  return sizes;
}

/// The quickest on its bad draw, of those with at least that independence. A tie goes to the stronger guarantee.
const priced_family* pick_family(const priced_size& size, double least_independence) {
  const priced_family* quickest = nullptr;
  for (const priced_family& family : size.families) {
    if (family.independence < least_independence) continue;
    if (quickest == nullptr || family.bad().value < quickest->bad().value) quickest = &family;
  }
  const priced_family* pick = quickest;
  for (const priced_family& family : size.families) {
    if (pick != nullptr && family.independence > pick->independence &&
        compare_estimates(family.bad(), quickest->bad()) == difference::none) {
      pick = &family;
    }
  }
  return pick;
}

table_cell price_cell(const priced_family& family) {
  if (!family.has_risk()) return {format_number(family.typical->value) + " ns, no slower on its worst draw"};
  const double factor = family.worst->value / family.typical->value;
  return {
      fmt::format("{} ns, {}{} ns on its worst draw", format_number(family.typical->value),
                  family.worst->caveat == result_caveat::work_limit ? "over " : "", format_number(family.worst->value)),
      std::min(1.0, std::log2(factor) / 5)};
}

std::string answer_finding(const std::vector<priced_size>& sizes) {
  std::vector<std::string> prices;
  for (const priced_size* size : {&sizes.front(), &sizes.back()}) {
    const priced_family* const guaranteed = pick_family(*size, 5);
    if (guaranteed == nullptr || (!prices.empty() && sizes.size() == 1)) continue;
    prices.push_back(
        fmt::format("{} in {} ({})", ratio_in_words(*guaranteed->typical_ratio), size->place, guaranteed->name));
  }
  double largest_factor = 1;
  std::string risk = "no family's worst draw was slower than its median one";
  for (const priced_size& size : sizes) {
    for (const priced_family& family : size.families) {
      const double factor = family.bad().value / family.typical->value;
      if (factor <= largest_factor) continue;
      largest_factor = factor;
      risk = fmt::format(
          "the greatest risk seen is {}-independent {}, whose worst draw in {} was {}× slower than its median one",
          family.independence, family.name, size.place, format_number(factor, 2));
    }
  }
  if (prices.empty()) return fmt::format("On these keys, {}.", risk);
  return fmt::format("A hit with the 5-independent guarantee takes {}; {}.", fmt::join(prices, " and "), risk);
}

section draws_section(const selection& all, const selection& at_size) {
  section shown{
      .title = fmt::format("Median, p99 and worst draws in {}", place_of(all, at_size)),
      .method = std::string("Draws are ranked by linear probing's probes per hit, and Abseil is given the same "
                            "ones, with the same home slots; its own worst draw may be another.") +
                timing_method,
      .numbers = {.header = {"contender", "draw", "probes per hit", "hit", "insert"}}};
  const result* slowest = nullptr;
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
    const result* const ratio = timings.where({{"operation", "hit"}}).metric("time_ratio").first();
    if (ratio != nullptr && time->label("family") != "own" && (slowest == nullptr || ratio->value > slowest->value))
      slowest = ratio;
  }
  shown.finding = slowest == nullptr ? "No hits were timed."
                                     : fmt::format("The slowest hits are those of {} on its {} draw, which take {}.",
                                                   contender_title(contender_of(*slowest)),
                                                   slowest->label("draw").text(), ratio_in_words(*slowest));
  return shown;
}

}  // namespace

std::vector<section> answer_sections(const selection& all) {
  const std::vector<priced_size> sizes = priced_sizes(all);
  if (sizes.empty()) return {};
  text_table table{.header = {"time of a hit"}};
  for (const priced_size& size : sizes) table.header.push_back(size.heading);
  const auto add_row = [&](std::string name, const auto& cell_of) {
    auto& row = table.rows.emplace_back(1, table_cell{std::move(name)});
    for (const priced_size& size : sizes) row.push_back(cell_of(size));
  };
  add_row("Abseil, own hash",
          [](const priced_size& size) { return table_cell{format_number(size.abseil->value) + " ns"}; });
  for (const priced_family& listed : sizes.front().families) {
    add_row(fmt::format("k = {}: {}", listed.independence, listed.name), [&](const priced_size& size) {
      const auto family = std::ranges::find(size.families, listed.name, &priced_family::name);
      return family == size.families.end() ? table_cell{} : price_cell(*family);
    });
  }
  const auto pick_from = [](double least_independence) {
    return [=](const priced_size& size) {
      const priced_family* const pick = pick_family(size, least_independence);
      return table_cell{pick == nullptr ? "" : pick->name};
    };
  };
  add_row("Pick, for these keys", pick_from(0));
  add_row("Pick, for any keys", pick_from(5));

  const result& sample = *sizes.front().families.front().typical;
  return {
      {.title = "What independence costs, and what it buys",
       .finding = answer_finding(sizes),
       .method = fmt::format(
           "kwise::flat_map on {} keys at load {}, under the median and the worst of the drawn functions. The pick "
           "for these keys is the family that is quickest on its worst draw, and the more independent one in a tie; "
           "more draws would find worse ones, so the risk at the large sizes is understated. Only 5-independence "
           "bounds the expected cost on every key set, so the pick for any keys is made among those families.",
           sample.label("keys").text(), sample.label("load").text()),
       .numbers = std::move(table)}};
}

std::vector<section> priced_draw_sections(const selection& all) {
  const selection priced = priced_results(all);
  const selection times = priced.metric("time").sorted_by("slots");
  std::vector<section> sections;
  for (const label_value& slots : times.distinct("slots"))
    sections.push_back(draws_section(all, priced.where({{"slots", slots}})));
  return sections;
}

}  // namespace kwise
