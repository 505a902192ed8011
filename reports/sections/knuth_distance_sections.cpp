#include <fmt/format.h>

#include "reports/sections/probe_comparisons.hpp"
#include "reports/sections/probe_sections.hpp"
#include "reports/sections/series.hpp"
#include "support/numbers.hpp"

namespace kwise {
namespace {

selection means_with_knuth(const selection& results) {
  return results.filter([](const result& each) {
    return (each.metric == "hit_probes" || each.metric == "miss_probes") && each.expected && each.bounds;
  });
}

std::string knuth_distance_text(const result& mean) {
  return fmt::format("{} for a {} under {} on {} keys ({})", evidence::against_theory(mean).words("Knuth's value"),
                     mean.metric == "hit_probes" ? "hit" : "miss", mean.label("family").text(),
                     mean.label("keys").text(), detail::table_setting(mean));
}

std::string agreement_with_knuth(const selection& means, std::string_view whose = "the") {
  const evidence_tally tally(means, [&](const result& mean) { return evidence::against_theory(mean, means.size()); });
  const result* const furthest = tally.highest != nullptr ? tally.highest : tally.lowest;
  const char* const conclusion = tally.same == tally.all ? "Knuth's formula holds: of"
                                 : furthest != nullptr   ? "Knuth's formula fails: of"
                                                         : "No departure from Knuth's formula is shown: of";
  return fmt::format("{} {} means, {}{}.", conclusion, whose, tally.words("its values"),
                     furthest == nullptr ? "" : "; the furthest is " + knuth_distance_text(*furthest));
}

section knuth_curve_section(const selection& means, std::string_view search, axis_scale scale) {
  chart plot{.x = {"load (keys per slot)"}, .y = {fmt::format("mean probes per {}", search), scale}};
  for (const label_value& family : means.distinct("family")) {
    plot.series.push_back(measured_series(means.where({{"family", family}}), "load", family.text(), family.text(),
                                          series_style::markers));
  }
  plot.series.push_back(expected_series(means, "load", "Knuth"));
  return {.title = fmt::format("Probes per {} on Knuth's curve", search),
          .finding = agreement_with_knuth(means),
          .method = fmt::format("Linear probing on random keys in {} slots; each "
                                "point is a {}. The curve is Knuth's exact value for a random function at this size. "
                                "Intervals are 95%; the finding widens them to hold for all points together at 99%.",
                                format_size(means.first()->label("slots").number()), means.last()->method),
          .plot = plot,
          .numbers = numbers_of(plot)};
}

/// A row for each experiment whose hits are in `means`.
text_table knuth_distance_table(const selection& means) {
  text_table table{.header = {"family", "keys", "slots", "load", "hit", "against Knuth", "miss", "against Knuth"}};
  for (const result* hit : means.metric("hit_probes")) {
    std::vector<table_cell> row{{hit->label("family").text()},
                                {hit->label("keys").text()},
                                {format_size(hit->label("slots").number())},
                                {fmt::format("{:.3g}", hit->label("load").number())}};
    for (const result* mean : {hit, means.metric("miss_probes").where(hit->labels).first()}) {
      if (mean == nullptr) continue;
      row.push_back({format_estimate(*mean, 4)});
      row.push_back(evidence::against_theory(*mean, means.size()).cell());
    }
    row.resize(table.header.size());
    table.rows.push_back(std::move(row));
  }
  return table;
}

section bad_key_search_section(const selection& means) {
  std::vector<std::string> sentences;
  for (const label_value& family : means.distinct("family"))
    sentences.push_back(agreement_with_knuth(means.where({{"family", family}}), family.text() + "'s"));
  return {.title = "Do poly3 and poly4 have bad key sets?",
          .finding = sentences.front(),
          .method =
              "Over GF(2^64) squaring is linear, so poly3 maps a subspace of keys to a subspace of values; poly4's "
              "cube does not. The key sets tried are those in the table, all made of cosets of subspaces. Ratios have "
              "intervals that hold together at 99%. Finding no bad set does not prove that there is none.",
          .numbers = knuth_distance_table(means),
          .remarks = {sentences.begin() + 1, sentences.end()}};
}

}  // namespace

std::vector<section> knuth_curve_sections(const selection& results) {
  const selection means = means_with_knuth(results.where({{"experiment", "knuth"}}));
  std::vector<section> sections;
  if (const selection hits = means.metric("hit_probes"); !hits.empty()) {
    sections.push_back(knuth_curve_section(hits, "hit", axis_scale::linear));
  }
  if (const selection misses = means.metric("miss_probes"); !misses.empty()) {
    sections.push_back(knuth_curve_section(misses, "miss", axis_scale::logarithmic));
  }
  return sections;
}

std::vector<section> bad_key_sections(const selection& results) {
  const selection means = means_with_knuth(results).where({{"table", "flat"}});
  const selection searched = means.where({{"experiment", "bad_keys"}});
  std::vector<section> sections;
  const selection below_five = searched.filter([](const result& mean) { return mean.label("family") != "poly5"; });
  if (!below_five.empty()) sections.push_back(bad_key_search_section(below_five));
  const selection poly5 = means.where({{"family", "poly5"}}).filter([](const result& mean) {
    return mean.label("experiment") == "everyday" || mean.label("experiment") == "bad_keys";
  });
  if (!poly5.empty()) {
    sections.push_back({.title = "poly5's distance from Knuth on every key set",
                        .finding = agreement_with_knuth(poly5),
                        .method = "5-independence bounds the expected probes by a constant on every key set, but not "
                                  "by Knuth's constant. Means have 95% intervals, and ratios have intervals that "
                                  "hold together at 99%.",
                        .numbers = knuth_distance_table(poly5)});
  }
  return sections;
}

}  // namespace kwise
