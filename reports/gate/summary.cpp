#include "reports/gate/summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <map>
#include <utility>

#include "support/numbers.hpp"

namespace kwise {
namespace {

/// Larger is worse. A count, which is wrong in either direction, and a gain are ordered by their size.
double badness_of(const change& found) {
  if (!found.ratio) return found.verdict == change_verdict::changed ? std::numeric_limits<double>::infinity() : 0;
  const double growth = std::log(*found.ratio);
  if (found.kind == result_kind::count || found.verdict == change_verdict::faster) return std::abs(growth);
  return found.higher_is_better ? -growth : growth;
}

std::string format_quantity(double value, const change& found, int digits) {
  if (found.unit == "ns") {
    constexpr std::array units{"ns", "µs", "ms", "s"};
    std::size_t unit = 0;
    for (; value >= 1000 && unit + 1 < units.size(); ++unit) value /= 1000;
    return fmt::format("{} {}", format_number(value, digits), units[unit]);
  }
  const bool is_whole = found.kind == result_kind::count && value == std::floor(value) && std::abs(value) < 1e15;
  return format_number(value, is_whole ? 1 : digits) + (found.unit.empty() ? "" : " " + found.unit);
}

/// A count that changed gets as many digits as it takes to see that.
std::pair<std::string, std::string> format_sides(const change& found) {
  for (int digits = 3;; ++digits) {
    std::pair sides(found.base ? format_quantity(*found.base, found, digits) : "",
                    found.head ? format_quantity(*found.head, found, digits) : "");
    if (found.verdict != change_verdict::changed || found.base == found.head || sides.first != sides.second ||
        digits == std::numeric_limits<double>::max_digits10) {
      return sides;
    }
  }
}

/// The confidence is rounded down, so that it is never overstated.
std::string format_bounds(const interval& bounds) {
  const double hundredths = std::min(std::floor(bounds.confidence * 1e4 + 1e-7), 9999.0);
  return fmt::format("[{}, {}] at {:g}%", format_ratio(bounds.low), format_ratio(bounds.high), hundredths / 100);
}

void drop_empty_columns(text_table& table) {
  for (auto column = std::ssize(table.header) - 1; column >= 0; --column) {
    if (std::ranges::any_of(table.rows, [&](const auto& row) { return !row.begin()[column].text.empty(); })) continue;
    table.header.erase(table.header.begin() + column);
    for (auto& row : table.rows) row.erase(row.begin() + column);
  }
}

double heat_of(change_verdict verdict) {
  if (verdict < change_verdict::inconclusive) return 0.7;
  return verdict == change_verdict::inconclusive ? 0.15 : 0;
}

}  // namespace

std::string_view to_string(change_verdict verdict) {
  constexpr std::array names{"failed",  "vanished", "changed",      "slower", "inconclusive",
                             "skipped", "added",    "within-limit", "faster", "unchanged"};
  return names.at(static_cast<std::size_t>(verdict));
}

std::vector<const change*> worst_first(const std::vector<change>& changes) {
  std::vector<const change*> order;
  order.reserve(changes.size());
  for (const change& each : changes) order.push_back(&each);
  std::ranges::stable_sort(order, {}, [](const change* each) { return std::pair(each->verdict, -badness_of(*each)); });
  return order;
}

std::string tally(const gate_outcome& outcome) {
  std::map<change_verdict, std::size_t> counts;
  for (const change& each : outcome.changes) ++counts[each.verdict];
  std::string text;
  for (const auto& [verdict, count] : counts)
    text += fmt::format("{}{} {}", text.empty() ? "" : ", ", count, to_string(verdict));
  return text.empty() ? "nothing compared" : text;
}

void warn_of_wall_time(gate_outcome& outcome) {
  constexpr std::size_t most_named = 5;
  std::vector<std::string> names;
  for (const change& each : outcome.changes) {
    if (each.wall_time_rose) names.push_back(each.name);
  }
  if (names.empty()) return;
  if (const std::size_t count = names.size(); count > most_named) {
    names.resize(most_named);
    names.back() = fmt::format("and {} more", count - most_named + 1);
  }
  outcome.warnings.push_back(
      fmt::format("Wall time rose and CPU time did not, in {}. The head may wait for longer, or leave more work to "
                  "other threads. To judge wall time, give --clock real.",
                  fmt::join(names, ", ")));
}

std::string format_ratio(double ratio) {
  const double percent = 100 * (ratio - 1);
  if (percent == 0) return "0%";
  if (ratio >= 11) return format_number(ratio) + "×";
  return std::abs(percent) < 0.05 ? fmt::format("{:+.1g}%", percent) : fmt::format("{:+.1f}%", percent);
}

std::string describe(const change& found) {
  const auto [base, head] = format_sides(found);
  std::string text(to_string(found.verdict));
  if (found.base || found.head) text += fmt::format(": {}{}{}", base, found.base && found.head ? " to " : "", head);
  if (found.ratio) text += ", " + format_ratio(*found.ratio);
  if (found.bounds) text += ' ' + format_bounds(*found.bounds);
  return found.remark.empty() ? text : text + "; " + found.remark;
}

change_table tabulate(std::span<const change* const> changes) {
  constexpr std::size_t longest_remark_in_cell = 40;
  change_table laid_out{{.header = {"verdict", "name", "base", "head", "change", "interval", "note"}}};
  std::map<std::string_view, std::size_t> note_numbers;
  for (const change* each : changes) {
    std::string note = each->remark;
    if (note.size() > longest_remark_in_cell) {
      const auto [entry, is_new] = note_numbers.try_emplace(each->remark, note_numbers.size() + 1);
      note = fmt::format("({})", entry->second);
      if (is_new) laid_out.notes.push_back(fmt::format("{} {}", note, each->remark));
    }
    const auto [base, head] = format_sides(*each);
    laid_out.table.rows.push_back({{std::string(to_string(each->verdict)), heat_of(each->verdict)},
                                   {each->name},
                                   {base},
                                   {head},
                                   {each->ratio ? format_ratio(*each->ratio) : ""},
                                   {each->bounds ? format_bounds(*each->bounds) : ""},
                                   {note}});
  }
  drop_empty_columns(laid_out.table);
  return laid_out;
}

}  // namespace kwise
