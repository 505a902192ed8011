#include "reports/sections/named_families.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "reports/sections/bad_draws.hpp"
#include "reports/sections/cache_places.hpp"
#include "reports/sections/probe_comparisons.hpp"
#include "reports/sections/stress_findings.hpp"
#include "reports/sections/timing_terms.hpp"
#include "reports/sections/verdict_matrix.hpp"
#include "support/numbers.hpp"

namespace kwise {
namespace {

/// What is known of one family: rows for the table, and clauses for the finding.
class family_findings {
 public:
  family_findings(const selection& all, std::string name) : all_(all), name_(std::move(name)) {
    add_verdicts();
    add_search();
    add_probes();
    add_times();
  }

  [[nodiscard]] const std::vector<std::vector<table_cell>>& rows() const { return rows_; }
  [[nodiscard]] std::string sentence() const {
    if (clauses_.empty()) return fmt::format("Nothing was measured of {}.", name_);
    return fmt::format("{} {}. It {}.", has_fault_ ? "This run found fault with" : "This run found no fault with",
                       name_, fmt::join(clauses_, "; it "));
  }

 private:
  void add_row(std::string question, table_cell answer) {
    rows_.push_back({{rows_.empty() ? name_ : ""}, {std::move(question)}, std::move(answer)});
  }

  void add_verdicts() {
    const selection verdicts = all_.where({{"experiment", "check"}, {"family", name_}}).metric("refuted");
    std::vector<std::string> proved;
    std::vector<std::string> standing;
    std::vector<std::string> fallen;
    for (const result* verdict : verdicts) {
      const std::string claimed = verdict->label("claim").text();
      const bool is_claimed = verdict->label("role") == "claimed";
      const bool fell = verdict->value != 0;
      const auto has_it = [&](const auto* claims) { return std::ranges::count(*claims, claimed) != 0; };
      if (std::ranges::any_of(std::array{&proved, &standing, &fallen}, has_it)) continue;
      (fell ? fallen : verdict->method == "proved" ? proved : standing).push_back(claimed);
      has_fault_ |= fell && is_claimed;
      add_row(claimed + (is_claimed ? ", as claimed" : ""),
              {verdict_in_words(*verdict) + (fell ? " by " + verdict->method : ""), fell && is_claimed ? 1.0 : 0.0});
    }
    std::vector<std::string> parts;
    if (const result* const defect = all_.where({{"family", name_}}).metric("defect").first()) {
      has_fault_ = true;
      parts.emplace_back("has a defect in its source");
      add_row(
          "its source",
          {fmt::format("is meant to be {}, but is wrong on some input; 'kwise check' prints one", defect->method), 1});
    }
    if (!proved.empty()) parts.push_back(fmt::format("is proved {}", fmt::join(proved, " and ")));
    if (!fallen.empty()) parts.push_back(fmt::format("is refuted as {}", fmt::join(fallen, " and as ")));
    if (!standing.empty()) parts.push_back(fmt::format("is not refuted as {}", fmt::join(standing, " or ")));
    if (!parts.empty()) clauses_.push_back(fmt::format("{}", fmt::join(parts, ", and ")));
  }

  void add_search() {
    for (const stress_finding& search : stress_findings(all_.where({{"family", name_}}))) {
      const bool is_hurt = search.found() == stress_finding::outcome::hurt;
      const std::string cost = search.cost_in_words(search.costliest());
      const std::string times = search.times_in_words();
      add_row(fmt::format("the worst of {} key sets tried", format_number(search.key_sets_tried(), 1)),
              {times.empty() ? cost : fmt::format("{}; {}", cost, times), is_hurt ? 1.0 : 0.0});
      has_fault_ |= is_hurt;
      if (is_hurt) clauses_.push_back("costs " + cost);
      if (search.found() == stress_finding::outcome::unresolved)
        clauses_.emplace_back("may be hurt by the worst keys found, which is unresolved");
    }
  }

  void add_probes() {
    const selection counted = all_.filter([](const result& each) {
      return each.label("experiment") == "everyday" || each.label("experiment") == "your-keys";
    });
    const selection means = counted.where({{"family", name_}}).metric("hit_probes");
    std::vector<std::string> good;
    std::vector<std::string> bad;
    std::vector<std::string> open;
    std::vector<std::pair<table_cell, std::vector<std::string>>> signs;  // each with the key sets that share it
    for (const label_value& keys : means.distinct("keys")) {
      bool is_judged = false;
      bool is_sound = true;
      std::optional<detail::bad_draws> worst;
      for (const result* mean : means.where({{"keys", keys}})) {
        const selection alike = counted.where({{"keys", keys},
                                               {"slots", mean->label("slots")},
                                               {"load", mean->label("load")},
                                               {"experiment", mean->label("experiment")}});
        if (!detail::has_control(alike)) continue;
        is_judged = true;
        is_sound &= detail::is_shown_sound(alike, name_);
        detail::keep_worse(worst, detail::bad_draws_of(alike, name_));
      }
      if (is_judged) (worst ? bad : is_sound ? good : open).push_back(keys.text());
      if (!worst) continue;
      if (signs.empty() || signs.back().first.text != worst->text) signs.push_back({worst->cell(), {}});
      signs.back().second.push_back(keys.text());
    }
    for (const auto& [sign, key_sets] : signs) {
      add_row(key_sets.size() > 2 ? fmt::format("probes on {} key sets", key_sets.size())
                                  : fmt::format("probes on {} keys", fmt::join(key_sets, " and ")),
              sign);
    }
    if (means.empty()) add_row("probes", {"not counted; if its domain is small, give keys within it with --keys"});
    const bool has_tails = !counted.where({{"family", name_}}).metric("hit_probes_p99").empty();
    const char* const caution = has_tails ? "" : ", in too few draws for a 99th percentile";
    if (!good.empty()) add_row("no bad draw seen on", {fmt::format("{}{}", fmt::join(good, ", "), caution)});
    for (const result* left_out : counted.where({{"family", name_}}).metric("left_out"))
      add_row("left out on " + left_out->label("keys").text(), {left_out->method});
    if (!open.empty()) add_row("unresolved on", {fmt::format("{}", fmt::join(open, ", "))});
    has_fault_ |= !bad.empty();
    if (!bad.empty()) {
      clauses_.push_back(fmt::format("has bad draws on {} keys", fmt::join(bad, ", ")));
    } else if (!good.empty()) {
      clauses_.push_back(good.size() == 1 ? fmt::format("showed no bad draw on {} keys{}", good[0], caution)
                                          : fmt::format("showed no bad draw on {} key sets{}", good.size(), caution));
    }
    if (bad.empty() && !open.empty())
      clauses_.push_back(fmt::format("is unresolved on {} keys", fmt::join(open, ", ")));
  }

  /// The same measurement of poly5, in the same rounds and called the same way; or null.
  [[nodiscard]] const result* poly5_beside(const result& time) const {
    if (name_ == "poly5") return nullptr;
    return all_.metric("time")
        .filter([wanted = with_labels(time.labels, {{"family", "poly5"}})](const result& each) {
          return each.labels == wanted;
        })
        .first();
  }

  void add_time_row(std::string question, const result& time) {
    const result* const rival = poly5_beside(time);
    std::string text = time_in_words(time);
    if (rival != nullptr) text += ", " + evidence::between(time, *rival).words("poly5's time");
    add_row(std::move(question), {text + call_in_words(time.label("call"))});
  }

  void add_times() {
    const selection times = all_.where({{"family", name_}}).metric("time").filter([](const result& each) {
      const label_value experiment = each.label("experiment");
      return experiment == "your-hash" || experiment == "your-keys" || experiment == "bench";
    });
    const selection stopped = times.filter([](const result& each) { return each.caveat == result_caveat::work_limit; });
    const selection in_flat = times.where({{"table", "flat"}, {"operation", "hit"}}).sorted_by("size");
    const auto where = [&](const result& time) {
      const label_set alike{
          {"experiment", time.label("experiment")}, {"keys", time.label("keys")}, {"size", time.label("size")}};
      const std::vector<cache_place> places = cache_places(all_, all_.where(alike));
      const std::string keys = time.label("keys").text() + " keys";
      const bool has_level = !places.empty() && places.front().where.starts_with("in ");
      return has_level ? keys + ' ' + places.front().where : format_size(time.label("size").number()) + ' ' + keys;
    };
    for (const label_value& keys : times.distinct("keys")) {
      if (const result* const alone = times.where({{"keys", keys}, {"operation", "hash"}}).first())
        add_time_row(fmt::format("hashing {} keys", keys.text()), *alone);
      const selection hits = in_flat.where({{"keys", keys}});
      if (!hits.empty()) add_time_row("a hit among " + where(*hits.first()), *hits.first());
      if (hits.size() > 1) add_time_row("a hit among " + where(*hits.last()), *hits.last());
      if (const result* const first = stopped.where({{"keys", keys}}).sorted_by("size").first())
        add_row(fmt::format("{} of {}", first->label("operation").text(), where(*first)),
                {"stopped at the work limit", 1});
    }
    if (!stopped.empty()) {
      has_fault_ = true;
      clauses_.push_back("reached the work limit on " + where(*stopped.sorted_by("size").first()));
    } else if (!in_flat.empty()) {
      const selection ratios = all_.metric("time_ratio")
                                   .filter([&](const result& ratio) { return !in_flat.where(ratio.labels).empty(); })
                                   .sorted_by("size");
      if (ratios.empty()) return;
      const result& first = *ratios.first();
      const result& slowest = detail::costliest_of(ratios);
      std::string clause = fmt::format("takes {} for a hit among {}", ratio_in_words(first), where(first));
      if (evidence::between(slowest, first, ratios.size()).is_above())
        clause += fmt::format(", and {} among {}", ratio_in_words(slowest), where(slowest));
      clauses_.push_back(clause + call_in_words(first.label("call")));
    } else if (times.empty()) {
      add_row("time", {"not timed; see the notes of this run"});
    }
  }

  const selection& all_;
  std::string name_;
  std::vector<std::vector<table_cell>> rows_;
  std::vector<std::string> clauses_;
  bool has_fault_ = false;
};

}  // namespace

std::vector<std::string> named_families(const selection& all) {
  std::vector<std::string> names;
  for (const label_value& name : all.where({{"experiment", "named"}}).distinct("family")) names.push_back(name.text());
  return names;
}

std::vector<section> named_family_sections(const selection& all) {
  const std::vector<std::string> names = named_families(all);
  if (names.empty()) return {};
  text_table table{.header = {"family", "question", "found"}};
  std::vector<std::string> sentences;
  for (const std::string& name : names) {
    const family_findings found(all, name);
    table.rows.insert(table.rows.end(), found.rows().begin(), found.rows().end());
    sentences.push_back(found.sentence());
  }
  return {{.title = fmt::format("What was found about {}", fmt::join(names, ", ")),
           .finding = fmt::format("{}", fmt::join(sentences, " ")),
           .method = fmt::format("A refutation is an event that fresh draws showed far more often than the claim "
                                 "allows; 'not refuted' is no proof. {} Hits are in kwise::flat_map.{}",
                                 detail::bad_draws_method, two_pointer_method_for(all)),
           .numbers = std::move(table)}};
}

}  // namespace kwise
