#include "reports/gate/text_outputs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <map>
#include <utility>

#include "reports/gate/conclusion.hpp"
#include "reports/gate/summary.hpp"
#include "reports/views/text_views.hpp"

namespace kwise {
namespace {

struct folded_changes {
  std::vector<const change*> shown;
  std::string rest;  ///< a sentence, or nothing
};

folded_changes fold_changes(const gate_outcome& outcome, const gate_rules& rules, std::size_t most_failing) {
  constexpr std::size_t most_passing = 20;
  const bool hides_unchanged =
      std::cmp_greater(std::ranges::count(outcome.changes, change_verdict::unchanged, &change::verdict), most_passing);
  folded_changes folded;
  std::map<change_verdict, std::size_t> shown;
  gate_outcome hidden;
  for (const change* each : worst_first(outcome.changes)) {
    const bool is_serious = rules.fails(*each) || each->verdict < change_verdict::inconclusive;
    if ((hides_unchanged && each->verdict == change_verdict::unchanged) ||
        ++shown[each->verdict] > (is_serious ? most_failing : most_passing)) {
      hidden.changes.push_back({.verdict = each->verdict});
    } else {
      folded.shown.push_back(each);
    }
  }
  if (!hidden.changes.empty())
    folded.rest = fmt::format("Not shown: {}. --json and --csv list them all.", tally(hidden));
  return folded;
}

constexpr int ansi_red = 31;
constexpr int ansi_green = 32;
constexpr int ansi_yellow = 33;

std::optional<int> colour_of(change_verdict verdict) {
  if (verdict < change_verdict::inconclusive) return ansi_red;
  if (verdict == change_verdict::inconclusive) return ansi_yellow;
  return verdict == change_verdict::faster ? std::optional(ansi_green) : std::nullopt;
}

}  // namespace

std::string to_terminal(const gate_outcome& outcome, const gate_rules& rules, colouring colours) {
  const auto paint = [&](std::string_view text, std::optional<int> colour) {
    return colour && colours == colouring::coloured ? fmt::format("\x1b[{}m{}\x1b[0m", *colour, text)
                                                    : std::string(text);
  };
  const auto [shown, rest] = fold_changes(outcome, rules, std::numeric_limits<std::size_t>::max());
  std::string text = printable(fmt::format("Base: {}. Head: {}.", outcome.base_name, outcome.head_name));
  const gate_coverage coverage = coverage_of(outcome);
  text += coverage.is_partial() ? fmt::format(" Judged {} of {}.\n", coverage.judged, coverage.compared) : "\n";
  if (!shown.empty()) {
    const auto [table, notes] = tabulate(shown);
    const std::string aligned = to_terminal(table);
    std::string_view lines = aligned;
    const auto take = [&](std::size_t length) { return std::exchange(lines, lines.substr(length)).substr(0, length); };
    text += fmt::format("\n{}", take(lines.find('\n') + 1));
    for (const change* each : shown) {
      text += paint(take(to_string(each->verdict).size()), colour_of(each->verdict));
      text += take(lines.find('\n') + 1);
    }
    text += '\n';
    for (const std::string& note : notes) text += printable(note) + '\n';
  }
  if (!rest.empty()) text += rest + '\n';
  for (const std::string& warning : outcome.warnings)
    text += fmt::format("{} {}\n", paint("Warning:", ansi_yellow), printable(warning));
  const int colour = !passes(outcome, rules) ? ansi_red : coverage.is_partial() ? ansi_yellow : ansi_green;
  return text + paint(printable(conclusion(outcome, rules)), colour) + '\n';
}

std::string to_markdown(const gate_outcome& outcome, const gate_rules& rules) {
  constexpr std::size_t most_failing = 40;
  const auto [shown, rest] = fold_changes(outcome, rules, most_failing);
  std::string said = escape_markdown(conclusion(outcome, rules));
  // Its first sentence is the heading.
  if (const std::size_t stop = said.find(". "); stop != std::string::npos) said.replace(stop + 1, 1, "\n\n");
  std::string text = fmt::format("### {}\n\nBase: {}. Head: {}.\n", said, escape_markdown(outcome.base_name),
                                 escape_markdown(outcome.head_name));
  if (!shown.empty()) {
    const auto [table, notes] = tabulate(shown);
    text += '\n' + to_markdown(table);
    for (const std::string& note : notes) text += fmt::format("\n{}\n", escape_markdown(note));
  }
  if (!rest.empty()) text += fmt::format("\n{}\n", rest);
  for (const std::string& warning : outcome.warnings)
    text += fmt::format("\n> Warning: {}\n", escape_markdown(warning));
  return text;
}

}  // namespace kwise
