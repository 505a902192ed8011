#include "reports/sections/stress_summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "reports/sections/evidence.hpp"
#include "reports/views/wrapping.hpp"
#include "support/numbers.hpp"

namespace kwise {
namespace {

class stress_text {
 public:
  explicit stress_text(const selection& results)
      : results_(results),
        ratios_(results.metric("cost_ratio")),
        any_(*results.first()),
        is_table_(any_.labels.contains("table")),
        limit_(any_.label("limit").number()) {}

  [[nodiscard]] std::string whole() const {
    std::string text = wrapped(heading());
    if (!ratios_.empty()) {
      text += '\n' + figures() + '\n' + findings("everyday", "By accident") + findings("sought", "By search");
      for (const std::string& remark : {bad_tail(), work_limit(), alternatives()}) {
        if (!remark.empty()) text += '\n' + wrapped(remark);
      }
    }
    text += "\nSearched:\n";
    for (const result* each : results_.metric("searched")) {
      text += item(fmt::format("{} ({} key set{}): {}.", each->label("search").text(), each->value,
                               each->value == 1 ? "" : "s", each->method));
    }
    return ratios_.empty() ? text : text + '\n' + wrapped(verdict() + poor_control());
  }

 private:
  static std::string item(const std::string& text) { return "  " + wrapped(text, "    "); }

  static std::string short_figure(const result* figure) {
    if (figure == nullptr) return "";
    return (figure->caveat == result_caveat::none ? "" : "≥ ") + format_number(figure->value);
  }

  /// `metric` on the keys of `other`, and on random keys.
  [[nodiscard]] const result* beside(const result& other, std::string_view metric) const {
    return results_.metric(metric).where({{"keys", other.label("keys")}}).first();
  }
  [[nodiscard]] const result* control(std::string_view metric) const {
    return results_.metric(metric).where({{"origin", "control"}}).first();
  }

  [[nodiscard]] std::string name() const { return any_.label(is_table_ ? "table" : "family").text(); }

  [[nodiscard]] std::string heading() const {
    const std::string size =
        fmt::format("{} {} keys in {} slots", format_number(any_.label("size").number(), 1),
                    any_.label("key_type") == "text" ? "string" : "integer", format_size(any_.label("slots").number()));
    if (is_table_) return fmt::format("The table {}, with its own hash: {}.", name(), size);
    const label_value skipped = any_.label("skipped_bits");
    return fmt::format("{} in linear probing: {}, placed by the {} bits of their values{}.", name(), size,
                       any_.label("home").text(), skipped.is_number() ? " from bit " + skipped.text() : "");
  }

  [[nodiscard]] std::string figures() const {
    std::vector<std::pair<const char*, const char*>> columns{{"hit_probes_median", "median"},
                                                             {"hit_probes", "mean"},
                                                             {"hit_probes_p99", "p99"},
                                                             {"hit_probes_worst", "worst"},
                                                             {"time", "ns"}};
    std::erase_if(columns, [&](const auto& column) { return control(column.first) == nullptr; });
    std::vector<text_row> rows{{"keys"}, {"random"}};
    for (const auto& [metric, title] : columns) {
      rows[0].emplace_back(title);
      rows[1].push_back(short_figure(control(metric)));
    }
    rows[0].emplace_back("× random keys");
    rows[1].emplace_back();
    for (const result* ratio : ratios_) {
      text_row& row = rows.emplace_back(1, ratio->label("keys").text());
      for (const auto& column : columns) row.push_back(short_figure(beside(*ratio, column.first)));
      row.push_back(format_estimate(*ratio));
    }
    const std::string caption =
        is_table_ ? fmt::format("The cost is {}.", ratios_.first()->method)
                  : fmt::format("The probes of a hit, over up to {}{}:", control("hit_probes_median")->method,
                                control("time") != nullptr ? ", and its time in kwise::flat_map" : "");
    return wrapped(caption) + fitted_columns(rows);
  }

  [[nodiscard]] std::string cost_in_words(const result& ratio) const {
    const result* const slowdown = beside(ratio, "slowdown");
    const std::string cost =
        evidence::of_ratio(ratio).words(is_table_ ? "the time of random keys" : "the probes of random keys");
    return slowdown == nullptr ? cost : cost + ", and " + evidence::of_ratio(*slowdown).words("their time");
  }

  [[nodiscard]] std::string findings(const char* origin, std::string_view title) const {
    const selection measured = ratios_.where({{"origin", origin}});
    if (measured.empty()) return fmt::format("{}: no such keys fit.\n", title);
    std::string items;
    for (const result* ratio : measured) {
      if (ratio->label("verdict") == "below") continue;
      const std::string named = fmt::format("{} ({})", ratio->label("pattern").text(), ratio->label("keys").text());
      items += item(ratio->label("verdict") == "confirmed"
                        ? fmt::format("{}: {}.", named, cost_in_words(*ratio))
                        : fmt::format("unresolved: {}: {}×, which may be on either side of the limit. More --effort "
                                      "may tell.",
                                      named, format_estimate(*ratio)));
    }
    if (!items.empty()) return fmt::format("{}:\n{}", title, items);
    const result& worst = **std::ranges::max_element(measured, {}, &result::value);
    return wrapped(fmt::format("{}: nothing at the limit. The costliest was {}: {}×.", title,
                               worst.label("pattern").text(), format_estimate(worst)),
                   "  ");
  }

  /// A ratio to random keys says little if those are slow too.
  [[nodiscard]] std::string poor_control() const {
    const result* const mean = control("hit_probes");
    if (mean == nullptr || !evidence::against_theory(*mean).is_above(limit_)) return "";
    return fmt::format(
        " But even random keys cost {}× the probes that they would under a random function, so this hash is poor on "
        "any "
        "keys. If its values are narrower than declared, give --out-bits or --range.",
        format_number(mean->value / *mean->expected));
  }

  /// The worst seed is an exact count, and so needs no interval.
  [[nodiscard]] std::string bad_tail() const {
    const selection unconfirmed =
        ratios_.filter([](const result& each) { return each.label("verdict") != "confirmed"; });
    for (const std::string_view metric : {"hit_probes_p99", "hit_probes_worst"}) {
      const result* const usual = control(metric);
      if (usual == nullptr || unconfirmed.empty()) break;
      const bool is_exact = metric == "hit_probes_worst";
      const auto at_least = [&](const result* ratio) {
        const result& tail = *beside(*ratio, metric);
        return is_exact ? tail.value / usual->value : evidence::between(tail, *usual).bounds().low;
      };
      const result* const worst = std::ranges::max(unconfirmed, {}, at_least);
      if (at_least(worst) < limit_) continue;
      return fmt::format("A bad tail: on {} ({}), the {} costs {} probes, against {} on random keys.",
                         worst->label("pattern").text(), worst->label("keys").text(),
                         is_exact ? "worst seed that was drawn" : "99th-percentile seed",
                         short_figure(beside(*worst, metric)), short_figure(usual));
    }
    return "";
  }

  [[nodiscard]] std::string work_limit() const {
    if (results_.filter([](const result& each) { return each.caveat == result_caveat::work_limit; }).empty()) return "";
    return "A time marked ≥ reached the work limit: the table was too slow to fill, and was timed on the keys that had "
           "gone in.";
  }

  /// With any rival that the timing could not tell from it.
  static std::string quickest_of(const selection& times) {
    const result* const best = std::ranges::min(times, {}, &result::value);
    std::string text = fmt::format("{}, at {} ns a hit", best->label("alternative").text(), format_estimate(*best));
    std::vector<std::string> rivals;
    for (const result* other : times) {
      const evidence seen = evidence::between(*other, *best);
      if (other == best || seen.found() == evidence::outcome::higher) continue;
      rivals.push_back(fmt::format("{} takes {}", other->label("alternative").text(), seen.words("that")));
    }
    return rivals.empty() ? text : fmt::format("{} ({})", text, fmt::join(rivals, "; "));
  }

  [[nodiscard]] std::string alternatives() const {
    const selection times = results_.metric("alternative_time");
    if (times.empty()) return "";
    std::string text = fmt::format("In kwise::flat_map, the quickest family that {} does not hurt is {}.",
                                   times.first()->label("keys").text(), quickest_of(times));
    const selection guaranteed = times.where({{"guarantee", "yes"}});
    if (std::ranges::min(times, {}, &result::value)->label("guarantee") == "yes")
      return text + " It has a guarantee for all keys.";
    if (guaranteed.empty()) return text;
    return text + fmt::format(" Other keys may hurt it. The quickest with a guarantee for all keys is {}.",
                              quickest_of(guaranteed));
  }

  [[nodiscard]] std::string verdict() const {
    const selection confirmed = ratios_.where({{"verdict", "confirmed"}});
    if (!confirmed.empty()) {
      const result* const worst = std::ranges::max(confirmed, {}, &result::value);
      return fmt::format("Confirmed: with {}, the keys '{}' take {}. The limit is {}×.", name(),
                         worst->label("keys").text(), cost_in_words(*worst), limit_);
    }
    if (!ratios_.where({{"verdict", "unresolved"}}).empty())
      return fmt::format(
          "Unresolved: no key set is confirmed at {}× the cost of random keys, but not all are ruled out.", limit_);
    return fmt::format("No finding: none of these key sets costs {}× what random keys do{}. Other keys may.", limit_,
                       is_table_ ? "" : " at the median seed");
  }

  const selection& results_;
  selection ratios_;
  const result& any_;
  bool is_table_;
  double limit_;
};

}  // namespace

std::string stress_summary(const selection& results) { return results.empty() ? "" : stress_text(results).whole(); }

}  // namespace kwise
