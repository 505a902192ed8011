#include "reports/sections/answer.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "reports/sections/cache_places.hpp"
#include "reports/sections/evidence.hpp"
#include "reports/sections/family_pick.hpp"
#include "reports/sections/priced_draw_sections.hpp"
#include "reports/sections/timing_terms.hpp"
#include "support/numbers.hpp"

namespace kwise {
namespace {

/// A peer with its own hash, or our table under a family.
struct answer_option {
  answer_option(const selection& results, const label_set& contender) : subject(contender_subject(contender)) {
    const selection own = results.where(contender);
    usual = own.where({{"case", "random"}}).metric("time").first();
    usual_ratio = own.where({{"case", "random"}}).metric("time_ratio").first();
    worst = own.where({{"case", "worst"}}).metric("time").first();
    probes = own.metric("hit_probes").first();
    name = subject == "absl" ? "Abseil" : subject == "boost" ? "Boost" : subject;
  }

  [[nodiscard]] bool is_peer() const { return usual->label("family") == "own"; }
  [[nodiscard]] timed_choice choice() const { return {name, usual->label("independence").number(), usual_ratio}; }
  [[nodiscard]] evidence slowdown() const { return worst == nullptr ? evidence() : evidence::between(*worst, *usual); }

  /// A peer's probes cannot be counted, so there its time decides.
  [[nodiscard]] bool is_hurt() const {
    return probes != nullptr ? excess_of_draw(*probes) >= bad_draw_excess : slowdown().is_above(bad_draw_excess);
  }

  [[nodiscard]] std::string guarantee() const {
    if (is_peer()) return "its own hash, no bound";
    const timed_choice ours = choice();
    const std::string k = ours.independence > 0 ? fmt::format("k = {}, ", ours.independence) : "";
    return k + (ours.is_bounded() ? "bounded" : "no bound");
  }

  [[nodiscard]] std::string worst_in_words() const {
    const std::string time = worst == nullptr ? "not timed" : time_in_words(*worst);
    return probes == nullptr ? time : fmt::format("{}, {} probes", time, format_number(probes->value));
  }

  std::string subject;
  std::string name;
  const result* usual;
  const result* usual_ratio;
  const result* worst;
  const result* probes;  ///< of the worst draw
};

using answer_options = std::vector<answer_option>;

std::string recommendation(const answer_options& options) {
  std::vector<timed_choice> bounded;
  for (const answer_option& each : options) {
    if (each.choice().is_bounded()) bounded.push_back(each.choice());
  }
  const family_pick pick(bounded);
  if (pick.chosen == nullptr) return "No family with a bounded cost was timed, so none can be recommended.";
  const answer_option& chosen = *std::ranges::find(options, pick.chosen->family, &answer_option::name);
  std::string text = fmt::format(
      "If you cannot vouch for your keys, use kwise::flat_map with {}: its expected cost is bounded on any keys, and "
      "a hit takes {} on random keys ({})",
      chosen.name, time_in_words(*chosen.usual), ratio_in_words(*chosen.usual_ratio));
  if (chosen.worst != nullptr) text += fmt::format(" and {} in the worst case found", time_in_words(*chosen.worst));
  if (!pick.unresolved.empty())
    text += fmt::format(" (whether {} is quicker is unresolved)", listed_in_words(pick.unresolved));
  return text + '.';
}

std::string risk_of_peers(const answer_options& options, const selection& searches) {
  std::vector<std::string> clauses;
  for (const answer_option& peer : options) {
    if (!peer.is_peer() || peer.worst == nullptr) continue;
    double tried = 0;
    for (const result* search : searches.where({{"table", peer.subject}})) tried += search->value;
    clauses.push_back(fmt::format("{} takes {}{}", peer.name, peer.slowdown().words("its usual time"),
                                  peer.is_hurt() ? "" : fmt::format(" ({} key sets tried)", format_number(tried, 1))));
  }
  if (clauses.empty()) return {};
  return fmt::format("The usual tables have no such bound: on the worst keys that a short search found, {}.",
                     listed_in_words(clauses));
}

std::string risk_of_cheap_families(const answer_options& options) {
  const answer_option* riskiest = nullptr;
  std::vector<std::string> hurt;
  for (const answer_option& each : options) {
    if (each.probes == nullptr || each.choice().is_bounded()) continue;
    if (each.is_hurt()) hurt.push_back(each.name);
    if (riskiest == nullptr || each.probes->value > riskiest->probes->value) riskiest = &each;
  }
  if (riskiest == nullptr) return {};
  const result& probes = *riskiest->probes;
  const std::string draws = format_number(probes.label("draws").number(), 1);
  const std::string no_bound = "Nor does independence below 5 give that bound";
  if (hurt.empty()) return fmt::format("{}, though none of {} drawn functions doubled the probes.", no_bound, draws);
  return fmt::format(
      "{}: among {} drawn functions, {} had unlucky ones, and at worst a hit probed {} slots instead of {}.", no_bound,
      draws, listed_in_words(hurt), format_number(probes.value), format_number(probes.value / excess_of_draw(probes)));
}

std::string advice_for_random_keys(const answer_options& options) {
  std::vector<std::string> prices;
  for (const answer_option& each : options) {
    if (each.subject == "boost" || each.subject == "multiply-add-shift")
      prices.push_back(fmt::format("{} takes {}", each.name, ratio_in_words(*each.usual_ratio)));
  }
  if (prices.empty()) return {};
  return fmt::format("If you know that your keys are random, you need no bound and Abseil will do; for a hit, {}.",
                     listed_in_words(prices));
}

}  // namespace

std::vector<section> answer_sections(const selection& all) {
  const selection results = all.where({{"experiment", "answer"}});
  answer_options options;
  for (const label_set& contender : contenders_in(results.metric("time"))) {
    answer_option option(results, contender);
    if (option.usual != nullptr && option.usual_ratio != nullptr) options.push_back(std::move(option));
  }
  if (options.empty()) return {};
  const result& sample = *options.front().usual;
  const std::vector<cache_place> places = cache_places(all, results);
  const std::string title = "The time of a hit " + (places.empty() ? "" : places.front().where);

  section shown{
      .title = "Random keys beside the worst case found",
      .finding = recommendation(options),
      .method = fmt::format(
          "Each table holds {} keys in about {} slots, and the families are in kwise::flat_map. A family is "
          "k-independent if any k keys get independent values. 'Bounded' means that the expected probes are below a "
          "constant for any keys that are fixed before the function is drawn; a single draw can still be unlucky. Bad "
          "keys are sought in this run, as by 'kwise stress'. A family's probes are then counted under many draws, on "
          "those keys and on consecutive ids, and the draw with most is timed. A worst case is marked if it doubles a "
          "random function's probes, or for a peer its own time. A longer search may find worse.{}",
          format_size(sample.label("size").number()), format_size(sample.label("slots").number()), timing_method),
      .numbers = {.header = {"choice", "guarantee", "a hit on random keys", "in the worst case found"}},
      .remarks = {risk_of_peers(options, all.metric("searched")), risk_of_cheap_families(options),
                  advice_for_random_keys(options)},
      .bars = {title, {"random keys", "worst keys or draw found"}, {}, "the same, where it doubles the cost"}};
  std::erase(shown.remarks, "");
  for (const answer_option& each : options) {
    const table_cell usual = timing_cell(results.where(each.usual->labels));
    shown.numbers.rows.push_back(
        {{each.name}, {each.guarantee()}, usual, {each.worst_in_words(), each.is_hurt() ? 0.6 : 0}});
    bar_group group{each.name, each.guarantee(), {{each.usual->value, each.usual->bounds, time_in_words(*each.usual)}}};
    const result untimed;
    const result& worst = each.worst != nullptr ? *each.worst : untimed;
    group.bars.push_back({worst.value, worst.bounds, each.worst_in_words(), each.is_hurt()});
    shown.bars.groups.push_back(std::move(group));
  }
  return {shown};
}

}  // namespace kwise
