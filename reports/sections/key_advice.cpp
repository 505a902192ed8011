#include "reports/sections/key_advice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "reports/sections/bad_draws.hpp"
#include "reports/sections/evidence.hpp"
#include "reports/sections/family_pick.hpp"
#include "reports/sections/timing_terms.hpp"
#include "support/numbers.hpp"

namespace kwise {
namespace {

struct key_candidate {
  std::string name;
  std::string guarantee;
  double independence = 0;
  double draws = 0;  ///< on all the keys
  std::optional<detail::bad_draws> risk;
  bool is_sound = true;  ///< by the counts; if not, and with no `risk`, they could not tell
  const result* hit = nullptr;
  const result* ratio = nullptr;
};

struct key_ranking {
  const key_candidate* pick = nullptr;
  bool is_bounded = false;
  std::vector<std::string> unresolved;

  /// A bounded family needs no proof from these keys that it is sound.
  key_ranking(const std::vector<key_candidate>& all, bool must_be_bounded) {
    const bool has_ratios = std::ranges::all_of(
        all, [](const key_candidate& each) { return each.hit == nullptr || each.ratio != nullptr; });
    std::vector<timed_choice> fit;
    for (const key_candidate& each : all) {
      const timed_choice choice{each.name, each.independence, has_ratios ? each.ratio : each.hit};
      if (!each.risk && each.hit != nullptr && (choice.is_bounded() || (each.is_sound && !must_be_bounded)))
        fit.push_back(choice);
    }
    family_pick found(fit);
    if (found.chosen == nullptr) return;
    pick = &*std::ranges::find(all, found.chosen->family, &key_candidate::name);
    is_bounded = found.chosen->is_bounded();
    unresolved = std::move(found.unresolved);
  }
};

std::vector<key_candidate> key_candidates(const selection& of_keys, double key_count) {
  std::vector<key_candidate> candidates;
  const selection timed = timed_like_the_last(
      of_keys.where({{"table", "flat"}}).filter([](const result& each) { return each.metric.starts_with("time"); }));
  const selection counted = of_keys.metric("draws");
  for (const label_value& name : counted.distinct("family")) {
    if (name == "random") continue;  // the control is there to be compared with
    const selection own = counted.where({{"family", name}});
    key_candidate candidate{name.text(), own.first()->label("guarantee").text(),
                            own.first()->label("independence").number()};
    for (const result* draws : own) {
      const selection alike = of_keys.where({{"size", draws->label("size")}});
      if (!detail::has_control(alike)) continue;
      detail::keep_worse(candidate.risk, detail::bad_draws_of(alike, candidate.name));
      candidate.is_sound &= detail::is_shown_sound(alike, candidate.name);
      if (draws->label("size").number() == key_count) candidate.draws = draws->value;
    }
    const selection timings = timed.where({{"family", name}});
    const auto is_stopped = [](const result* each) { return each->caveat == result_caveat::work_limit; };
    if (!candidate.risk && std::ranges::any_of(timings, is_stopped))
      candidate.risk = {"a table that reached the work limit", 8};
    if (candidate.draws != 0) {
      candidate.hit = timings.where({{"operation", "hit"}}).metric("time").first();
      candidate.ratio = timings.where({{"operation", "hit"}}).metric("time_ratio").first();
    }
    candidates.push_back(std::move(candidate));
  }
  return candidates;
}

std::string names_or_none(const std::vector<std::string>& names) {
  return names.empty() ? "none" : fmt::format("{}", fmt::join(names, ", "));
}

std::string candidate_price(const key_candidate& candidate) {
  const bool is_only_bounded = candidate.independence == 0 && timed_choice{candidate.name}.is_bounded();
  return fmt::format("{} ({}): {} ns a hit{}", candidate.name,
                     is_only_bounded ? "bounded on any keys" : candidate.guarantee, format_estimate(*candidate.hit),
                     candidate.ratio != nullptr ? ", " + ratio_in_words(*candidate.ratio) : "");
}

/// If bad draws came more often than one in this many, `draws` of them would have met one with probability 95%.
double rarest_visible(double draws) { return 1 / (1 - std::pow(0.05, 1 / draws)); }

class advice_on_keys {
 public:
  advice_on_keys(const selection& all, const result& described)
      : described_(described),
        name_(described.label("keys").text()),
        results_(all.where({{"experiment", "your-keys"}, {"keys", name_}})),
        candidates_(key_candidates(results_, described.value)),
        here_(candidates_, false),
        anywhere_(candidates_, true) {}
  advice_on_keys(const advice_on_keys&) = delete;  // the rankings point into the candidates
  advice_on_keys& operator=(const advice_on_keys&) = delete;

  [[nodiscard]] std::string verdict() const {
    return here_.pick == nullptr ? fmt::format("none can be picked for {}", name_)
                                 : fmt::format("{} suits {}", here_.pick->name, name_);
  }

  [[nodiscard]] std::vector<table_cell> summary_row() const {
    const auto name_of = [](const key_candidate* pick) { return table_cell{pick == nullptr ? "" : pick->name}; };
    return {{name_},
            {format_number(described_.value, 1)},
            {described_.unit},
            name_of(here_.pick),
            name_of(anywhere_.pick),
            {fmt::format("{} of {}", risky().size(), candidates_.size())}};
  }

  [[nodiscard]] section whole() const {
    text_table table{.header = {"question", "answer"}};
    const auto add = [&](std::string question, table_cell answer) {
      table.rows.push_back({{std::move(question)}, std::move(answer)});
    };
    if (here_.pick != nullptr) add("For these keys", {candidate_price(*here_.pick)});
    if (anywhere_.pick != nullptr) add("For any keys", {candidate_price(*anywhere_.pick)});
    if (!here_.unresolved.empty()) add("May beat the pick: unresolved", {names_or_none(here_.unresolved)});
    for (const key_candidate* each : risky()) add("Avoid " + each->name, each->risk->cell());
    if (risky().empty())
      add("Avoid", {candidates_.empty() ? "nothing was counted" : "none: no family showed a bad draw"});
    std::vector<std::string> names;
    for (const result* each : results_.metric("left_out")) names.push_back(each->label("family").text());
    if (!names.empty()) add("Left out: keys exceed the domain", {names_or_none(names)});
    names.clear();
    for (const key_candidate& each : candidates_) {
      if (!each.risk && !each.is_sound) names.push_back(each.name);
    }
    if (!names.empty()) add("Bad draws: unresolved", {names_or_none(names)});
    names.clear();
    for (const key_candidate& each : candidates_) {
      if (!each.risk && each.hit == nullptr) names.push_back(each.name);
    }
    if (!names.empty()) add("Not timed, so not ranked", {names_or_none(names)});
    if (here_.pick != nullptr) add("Times are of", {timed_on(*here_.pick->hit)});
    return {.title = "Which family suits " + name_,
            .finding = finding(),
            .method = fmt::format(
                "Of the families that are free of bad draws, the pick is the one with the strongest guarantee that is "
                "not shown to take 25% longer for a hit than another; your own hash counts as having no guarantee. {} "
                "5-independence, narrow5 and tabulation bound the expected probes on every key set, so the pick for "
                "any keys is "
                "made among those, where 5% decides.{}",
                detail::bad_draws_method, two_pointer_method_for(results_)),
            .numbers = std::move(table)};
  }

 private:
  /// The worst first.
  [[nodiscard]] std::vector<const key_candidate*> risky() const {
    std::vector<const key_candidate*> found;
    for (const key_candidate& each : candidates_) {
      if (each.risk) found.push_back(&each);
    }
    std::ranges::stable_sort(found, std::greater<>(), [](const key_candidate* each) { return each->risk->factor; });
    return found;
  }

  [[nodiscard]] std::string timed_on(const result& hit) const {
    const double size = hit.label("size").number();
    return fmt::format("kwise::flat_map with {}{}",
                       size == described_.value ? "all the keys" : fmt::format("the first {} keys", format_size(size)),
                       call_in_words(hit.label("call")));
  }

  [[nodiscard]] std::string finding() const {
    if (here_.pick == nullptr)
      return fmt::format("No family can be picked for {}: none was both timed and free of bad draws.", name_);
    const key_candidate& pick = *here_.pick;
    std::string text = fmt::format(
        "Use {} for {}: it showed no bad draw, and of the families that showed none, no other was shown to be enough "
        "quicker to prefer.",
        pick.name, name_);
    if (described_.value == 1) return text + " One key never collides, so this says nothing about a larger set.";
    if (here_.is_bounded)
      return text + " Its expected cost is bounded on any keys, though one draw can still be unlucky.";
    const double one_in = std::floor(rarest_visible(pick.draws));
    text += one_in < 2 ? fmt::format(" Its {} draws are too few to rule out bad ones", format_number(pick.draws, 1))
                       : fmt::format(" Its {} draws could miss a bad one that is rarer than 1 in {}",
                                     format_number(pick.draws, 1), format_number(one_in, 1));
    if (anywhere_.pick == nullptr) return text + '.';
    return text + fmt::format("; if that matters, or the keys may change, use {}.", anywhere_.pick->name);
  }

  const result& described_;
  std::string name_;
  selection results_;
  std::vector<key_candidate> candidates_;
  key_ranking here_;
  key_ranking anywhere_;
};

selection described_key_sets(const selection& all) {
  return all.where({{"experiment", "your-keys"}}).metric("key_count");
}

}  // namespace

std::vector<section> key_advice_sections(const selection& all) {
  section brief{.title = "Your keys in brief",
                .numbers = {.header = {"key set", "keys", "kind", "for these keys", "for any keys", "with bad draws"}}};
  std::vector<std::string> verdicts;
  std::vector<section> sections;
  for (const result* described : described_key_sets(all)) {
    const advice_on_keys advice(all, *described);
    brief.numbers.rows.push_back(advice.summary_row());
    verdicts.push_back(advice.verdict());
    sections.push_back(advice.whole());
  }
  brief.finding = fmt::format("By probes and time, {}.", fmt::join(verdicts, "; "));
  if (sections.size() > 1) sections.insert(sections.begin(), std::move(brief));
  return sections;
}

}  // namespace kwise
