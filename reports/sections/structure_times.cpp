#include "reports/sections/structure_times.hpp"

#include <fmt/format.h>

#include "reports/sections/evidence.hpp"
#include "reports/sections/series.hpp"
#include "reports/sections/timing_terms.hpp"
#include "support/numbers.hpp"

namespace kwise {
namespace {

/// The rival's time at the size from which `hashed` is shown to be quicker at every larger size too; or null. As all of
/// those comparisons must hold, their number makes a false finding no likelier.
const result* where_hashing_wins(const selection& hashed, const selection& rival) {
  const result* first_win = nullptr;
  for (const result* other : rival.sorted_by("size")) {
    const result* const ours = hashed.where({{"size", other->label("size")}}).first();
    if (ours == nullptr) continue;
    if (!evidence::between(*ours, *other).is_below()) {
      first_win = nullptr;
    } else if (first_win == nullptr) {
      first_win = other;
    }
  }
  return first_win;
}

std::string crossover_finding(const selection& times) {
  const selection hashed = times.where({{"table", "flat"}});
  std::vector<std::string> clauses;
  for (const label_set& rival : contenders_in(times.where({{"family", "none"}}))) {
    const result* const win = where_hashing_wins(hashed, times.where(rival));
    if (win != nullptr)
      clauses.push_back(
          fmt::format("{} from {} keys", contender_title(rival), format_size(win->label("size").number())));
  }
  const std::string name = contender_title(contender_of(*hashed.first()));
  if (clauses.empty())
    return fmt::format("At these sizes, {} was not shown to beat any table that needs no hash.", name);
  return fmt::format("Hashing, as {}, is shown to beat {}.", name, listed_in_words(clauses));
}

section crossover_section(const selection& timings) {
  const selection times = timings.metric("time").sorted_by("size");
  chart plot{.x = {"keys in the table", axis_scale::powers_of_two}, .y = {"ns per hit", axis_scale::logarithmic}};
  text_table table{.header = {"keys"}};
  for (const label_set& contender : contenders_in(times)) {
    const bool is_unhashed = contender.at("family") == "none";
    if (is_unhashed || contender.at("table") == "flat" || contender.at("family") == "own") {
      plot.series.push_back(
          measured_series(times.where(contender), "size", contender_title(contender), contender.at("table").text()));
    }
    table.header.push_back(contender_title(contender));
  }
  for (const label_value& size : times.distinct("size")) {
    auto& row = table.rows.emplace_back(1, table_cell{format_size(size.number())});
    for (const label_set& contender : contenders_in(times))
      row.push_back(timing_cell(timings.where(contender).where({{"size", size}})));
  }
  return {
      .title = "Where hashing starts to win",
      .finding = crossover_finding(times),
      .method = std::string(
                    "Hits on dense keys, which direct addressing needs. The numbers also have the other hash tables.") +
                timing_method,
      .plot = std::move(plot),
      .numbers = std::move(table)};
}

section closest_pair_section(const selection& times) {
  const std::string growth =
      format_number(times.last()->label("size").number() / times.first()->label("size").number(), 1);
  chart plot{.x = {"points", axis_scale::powers_of_two},
             .y = {"ns per point", axis_scale::logarithmic},
             .series = {measured_series(times, "size", "kwise::closest_pair", "flat")}};
  return {
      .title = "The closest pair by grid hashing",
      .finding =
          times.size() == 1
              ? fmt::format("A point takes {}.", time_in_words(*times.first()))
              : fmt::format("With {} times the points, a point takes {}, where trying all pairs would need {}×.",
                            growth, evidence::between(*times.last(), *times.first()).words("its former time"), growth),
      .method =
          "Uniform points in the unit square. The expected work per point is constant; its time rises as the "
          "grid outgrows the caches. Medians of several runs, each with a new order of insertion.",
      .plot = plot,
      .numbers = numbers_of(plot)};
}

}  // namespace

std::vector<section> structure_time_sections(const selection& all) {
  std::vector<section> sections;
  const selection crossover = all.where({{"experiment", "crossover"}, {"operation", "hit"}});
  if (!crossover.where({{"table", "flat"}}).metric("time").empty()) sections.push_back(crossover_section(crossover));
  const selection pair_times = all.where({{"experiment", "closest-pair"}}).metric("time").sorted_by("size");
  if (!pair_times.empty()) sections.push_back(closest_pair_section(pair_times));
  return sections;
}

}  // namespace kwise
