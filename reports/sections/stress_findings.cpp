#include "reports/sections/stress_findings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "reports/sections/probe_comparisons.hpp"
#include "reports/sections/timing_terms.hpp"
#include "support/numbers.hpp"

namespace kwise {
namespace {

label_set labels_named(const result& record, std::initializer_list<const char*> names) {
  label_set labels;
  for (const char* name : names) labels[name] = record.label(name);
  return labels;
}

/// What tells one search from another.
label_set search_of(const result& record) {
  return labels_named(record, {"experiment", "table", "family", "slots", "load", "home", "key_type"});
}

// The search's own verdict already allows for the number of key sets. Its interval must say the same.
bool passes_the_limit(const result* ratio) {
  return ratio->label("verdict") == "confirmed" && evidence::of_ratio(*ratio).is_above(ratio->label("limit").number());
}

bool stays_below_the_limit(const result* ratio) {
  return ratio->label("verdict") == "below" && evidence::of_ratio(*ratio).is_below(ratio->label("limit").number());
}

/// A confirmed ratio comes before a higher one that is not.
const result* costliest_ratio(const selection& ratios) {
  if (ratios.empty()) return nullptr;
  return std::ranges::max(ratios, {},
                          [](const result* each) { return std::pair(passes_the_limit(each), each->value); });
}

table_cell stress_ratio_cell(const result* ratio, bool names_the_keys) {
  if (ratio == nullptr) return {};
  table_cell cell = evidence::of_ratio(*ratio).cell();
  if (!passes_the_limit(ratio)) return {cell.text};
  if (names_the_keys) cell.text = fmt::format("{}: {}", ratio->label("pattern").text(), cell.text);
  return cell;
}

std::vector<table_cell> stress_row(const stress_finding& search) {
  const result* const worst_draw = search.worst_draw();
  return {{search.name()},
          stress_ratio_cell(search.costliest_by_accident(), true),
          stress_ratio_cell(&search.costliest(), false),
          {search.times_in_words()},
          {worst_draw == nullptr ? "" : format_number(worst_draw->value)}};
}

using search_list = std::vector<stress_finding>;

std::vector<std::string> names_with(const search_list& searches, stress_finding::outcome wanted) {
  std::vector<std::string> names;
  for (const stress_finding& each : searches) {
    if (each.found() == wanted) names.push_back(each.name());
  }
  return names;
}

std::string harm_in_words(const search_list& searches) {
  const std::size_t hurt = names_with(searches, stress_finding::outcome::hurt).size();
  const double limit = searches.front().costliest().label("limit").number();
  if (hurt == 0) return fmt::format("No keys were confirmed to cost {}× what random keys do.", limit);
  if (searches.size() == 1) {
    return fmt::format("Some keys hurt {} at its median draw: a hit costs {}.", searches[0].name(),
                       searches[0].cost_in_words(searches[0].costliest()));
  }
  std::string text = fmt::format(
      "A hash without a guarantee can have keys that a new seed does not cure: for {} of these {}, this run found keys "
      "that cost over {}× what random keys do",
      hurt, searches.size(), limit);
  const auto by_accident = std::ranges::count_if(searches, &stress_finding::is_hurt_by_accident);
  if (by_accident == 0) return text + '.';
  return text + fmt::format(", and for {} of them an everyday pattern is enough.", by_accident);
}

/// The median hides a hash whose keys hurt under a few seeds only. The count is exact, and so needs no interval.
std::vector<std::string> unlucky_seeds_in_words(const search_list& searches) {
  std::vector<std::string> clauses;
  for (const stress_finding& each : searches) {
    const result* const worst = each.worst_draw();
    const result* const usual = each.worst_draw_on_random_keys();
    if (each.found() == stress_finding::outcome::hurt || worst == nullptr || usual == nullptr) continue;
    if (worst->value >= each.costliest().label("limit").number() * usual->value)
      clauses.push_back(fmt::format("{} probes a hit under {}", format_number(worst->value), each.name()));
  }
  return clauses;
}

section searches_section(std::string title, const search_list& searches) {
  using enum stress_finding::outcome;
  section shown{
      .title = std::move(title),
      .finding = harm_in_words(searches),
      .method = fmt::format(
          "Each hash fills a linear-probing table ({}), taking a key's slot from the bits that its own table uses. "
          "Keys are chosen under some seeds and measured under others. A ratio is the median, over those fresh seeds, "
          "of a hit's probes over those on random keys; for a whole table it is of a hit's time, over fresh "
          "processes. A cell is shaded if its interval, which allows for the number of key sets, lies above the "
          "limit. The times of a hash are in kwise::flat_map, which calls it through a pointer. The last column is "
          "the most probes a hit under any one of those seeds.",
          detail::table_setting(searches.front().costliest())),
      .numbers = {.header = {"hash", "worst everyday keys, against random", "worst keys found",
                             "a hit: random → worst keys", "worst draw's probes"}}};
  double fewest_tried = std::numeric_limits<double>::infinity();
  for (const stress_finding& each : searches) {
    shown.numbers.rows.push_back(stress_row(each));
    if (each.found() == none_found) fewest_tried = std::min(fewest_tried, each.key_sets_tried());
    if (each.found() == hurt && !each.command().empty()) shown.commands.push_back(each.command());
  }
  if (const auto open = names_with(searches, unresolved); !open.empty())
    shown.remarks.push_back(fmt::format("For {}, that is unresolved.", listed_in_words(open)));
  if (const auto clean = names_with(searches, none_found); !clean.empty()) {
    shown.remarks.push_back(
        fmt::format("No such keys were found for {}, among {} or more key sets for each. Others may hurt.",
                    listed_in_words(clean), format_number(fewest_tried, 1)));
  }
  if (const auto unlucky = unlucky_seeds_in_words(searches); !unlucky.empty())
    shown.remarks.push_back(fmt::format("A rare seed can still cost far more: {}.", listed_in_words(unlucky)));
  return shown;
}

}  // namespace

stress_finding::stress_finding(const selection& all, const result& ratio)
    : search_(all.where(search_of(ratio))),
      costliest_(costliest_ratio(search_.metric("cost_ratio"))),
      by_accident_(costliest_ratio(search_.metric("cost_ratio").where({{"origin", "everyday"}}))) {
  if (const result* const line = all.metric("command").where(labels_named(ratio, {"table", "family", "slots"})).first())
    command_ = line->method;
}

stress_finding::outcome stress_finding::found() const {
  if (passes_the_limit(costliest_)) return outcome::hurt;
  return std::ranges::all_of(search_.metric("cost_ratio"), stays_below_the_limit) ? outcome::none_found
                                                                                  : outcome::unresolved;
}

bool stress_finding::is_hurt_by_accident() const { return by_accident_ != nullptr && passes_the_limit(by_accident_); }

std::string stress_finding::name() const {
  if (is_table()) return "the table " + costliest_->label("table").text();
  return costliest_->label("family").text();
}

double stress_finding::key_sets_tried() const {
  double tried = 0;
  for (const result* each : search_.metric("searched")) tried += each->value;
  return tried;
}

std::string stress_finding::cost_in_words(const result& ratio) const {
  return fmt::format(
      "{}, on {}",
      evidence::of_ratio(ratio).words(is_table() ? "the time of random keys" : "the probes of random keys"),
      ratio.label("pattern").text());
}

std::string stress_finding::times_in_words() const {
  const selection times = search_.metric("time");
  const result* const usual = times.where({{"origin", "control"}}).first();
  const result* const worst = times.where({{"keys", costliest_->label("keys")}}).first();
  return usual == nullptr || worst == nullptr
             ? ""
             : fmt::format("{} → {}", format_number(usual->value), time_in_words(*worst));
}

const result* stress_finding::worst_draw() const {
  const selection draws = search_.metric("hit_probes_worst");
  return draws.empty() ? nullptr : &detail::costliest_of(draws);
}

const result* stress_finding::worst_draw_on_random_keys() const {
  return search_.metric("hit_probes_worst").where({{"origin", "control"}}).first();
}

std::vector<stress_finding> stress_findings(const selection& all) {
  const selection searches = all.where({{"experiment", "stress"}});
  std::vector<label_set> seen;
  std::vector<stress_finding> findings;
  for (const result* ratio : searches.metric("cost_ratio")) {
    if (std::ranges::count(seen, search_of(*ratio)) != 0) continue;
    seen.push_back(search_of(*ratio));
    findings.emplace_back(searches, *ratio);
  }
  return findings;
}

std::vector<section> stress_sections(const selection& all) {
  const selection offered = all.where({{"experiment", "answer"}, {"table", "flat"}});
  search_list everyday;
  search_list independent;
  for (stress_finding& each : stress_findings(all)) {
    const bool is_offered = !offered.where({{"family", each.costliest().label("family")}}).empty();
    (is_offered ? independent : everyday).push_back(std::move(each));
  }
  std::vector<section> sections;
  if (!everyday.empty()) {
    sections.push_back(searches_section(
        everyday.size() == 1 ? "Keys that hurt " + everyday[0].name() : "Keys that hurt the everyday hashes",
        everyday));
  }
  if (!independent.empty()) {
    sections.push_back(searches_section("The same search at each k", independent));
    sections.back().is_folded = true;
  }
  return sections;
}

}  // namespace kwise
