#include "reports/gate/side_by_side.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

#include "reports/gate/compare_results.hpp"
#include "reports/gate/summary.hpp"
#include "reports/gate/sweeps.hpp"

namespace kwise {
namespace {

bool is_loss(const change& found) { return found.verdict < change_verdict::inconclusive; }

std::string headline_of(const std::vector<const change*>& order) {
  const auto losses = std::ranges::count_if(order, [](const change* each) { return is_loss(*each); });
  const auto count = [&](change_verdict verdict) { return std::ranges::count(order, verdict, &change::verdict); };
  std::string text = losses == 0 ? fmt::format("None of the {} measurements is shown to be worse", order.size())
                                 : fmt::format("{} of the {} measurements would fail the gate", losses, order.size());
  if (const auto gains = count(change_verdict::faster); gains != 0) text += fmt::format("; {} got faster", gains);
  if (const auto open = count(change_verdict::inconclusive) + count(change_verdict::within_limit); open != 0)
    text += fmt::format("; {} cannot be decided", open);
  return text + '.';
}

section comparison_summary(const std::vector<const change*>& order) {
  std::map<change_verdict, std::vector<const change*>> by_verdict;
  for (const change* each : order) by_verdict[each->verdict].push_back(each);
  text_table table{.header = {"verdict", "timings", "counts", "leading example", "its change"}};
  for (const auto& [verdict, changes] : by_verdict) {
    const auto count = [&all = changes](result_kind kind) {
      return fmt::to_string(std::ranges::count(all, kind, &change::kind));
    };
    const change& first = *changes.front();
    const bool is_named = verdict != change_verdict::unchanged;
    table.rows.push_back({{std::string(to_string(verdict)), is_loss(first) ? 0.7 : 0},
                          {count(result_kind::timing)},
                          {count(result_kind::count)},
                          {is_named ? first.name : ""},
                          {is_named && first.ratio ? format_ratio(*first.ratio) : ""}});
  }
  return {.title = "What changed",
          .finding = headline_of(order),
          .method =
              "The verdicts are those of 'kwise gate', with the old run as the base and the new one as the head. A "
              "timing is slower or faster only if the whole interval of its ratio is beyond the threshold.",
          .numbers = std::move(table)};
}

section changes_section(change_verdict verdict, std::span<const change* const> changes, std::size_t most_rows) {
  constexpr std::array titles{"Failed",  "Vanished", "Counts that changed", "Slower", "Inconclusive",
                              "Skipped", "Added",    "Within the limit",    "Faster"};
  const change& first = *changes.front();
  const change_table shown = tabulate(changes.first(std::min(changes.size(), most_rows)));
  std::string method = fmt::to_string(fmt::join(shown.notes, ". "));
  if (changes.size() > most_rows) {
    method = fmt::format("These are the first {}; 'kwise gate' lists them all with --csv. {}", most_rows, method);
  }
  return {.title = titles.at(static_cast<std::size_t>(verdict)),
          .finding = changes.size() == 1 ? fmt::format("{} is {}.", first.name, describe(first))
                                         : fmt::format("{} in all, led by {}, which is {}.", changes.size(), first.name,
                                                       describe(first)),
          .method = std::move(method),
          .numbers = shown.table};
}

/// A section for each of `verdicts` that occurs.
std::vector<section> changes_sections(const std::vector<const change*>& order,
                                      std::initializer_list<change_verdict> verdicts) {
  constexpr std::size_t most_rows = 20;
  std::vector<section> sections;
  for (const change_verdict verdict : verdicts) {
    const auto changes = std::ranges::equal_range(order, verdict, {}, &change::verdict);
    if (!changes.empty()) sections.push_back(changes_section(verdict, changes, most_rows));
  }
  return sections;
}

section contexts_section(const gate_outcome& outcome) {
  text_table table{.header = {"item", "old: " + outcome.base_name, "new: " + outcome.head_name}};
  std::vector<std::string> differing;
  for (const auto& [item, base, head] : outcome.context) {
    table.rows.push_back({{item}, {base}, {head, base == head ? 0 : 0.3}});
    if (base != head) differing.push_back(item);
  }
  return {.title = "The machines and the builds",
          .finding = differing.empty() ? "The two runs state the same context."
                                       : fmt::format("The two runs differ in {}.", fmt::join(differing, ", ")),
          .numbers = std::move(table)};
}

document comparison_document(const gate_outcome& outcome, const std::vector<detail::sweep_point>& sweeps) {
  using enum change_verdict;
  const std::vector<const change*> order = worst_first(outcome.changes);
  document page{
      .title = "kwise: two runs side by side",
      .subtitle = fmt::format("old: {} · new: {}", outcome.base_name, outcome.head_name),
      .warnings = outcome.warnings,
      .chapters = {{"Summary", {comparison_summary(order)}},
                   {"The worst changes", changes_sections(order, {failed, vanished, changed, slower})},
                   {"Old and new curves", detail::sweep_sections(sweeps)},
                   {"Other changes", changes_sections(order, {faster, inconclusive, within_limit, skipped, added})}}};
  if (!outcome.context.empty()) page.chapters.push_back({"The two runs", {contexts_section(outcome)}});
  std::erase_if(page.chapters, [](const chapter& part) { return part.sections.empty(); });
  return page;
}

}  // namespace

document compose_comparison(const named_results& base, const named_results& head) {
  const gate_outcome outcome = compare_results(base, head, {});
  return comparison_document(outcome, detail::sweeps_by_label(outcome, base.file, head.file));
}

document compose_comparison(const gate_outcome& outcome) {
  return comparison_document(outcome, detail::sweeps_by_name(outcome));
}

}  // namespace kwise
