#include "reports/gate/pairing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "support/input_error.hpp"

namespace kwise::detail {

void set_values(change& found, std::optional<double> base, std::optional<double> head) {
  found.base = base;
  found.head = head;
  if (base && head) {
    if (*base > 0 && *head >= 0 && std::isfinite(*head / *base)) found.ratio = *head / *base;
  } else if (base || head) {
    found.verdict = base ? change_verdict::vanished : change_verdict::added;
  }
}

bool warn_of_differences(gate_outcome& outcome, std::string_view opening,
                         std::initializer_list<std::string_view> items) {
  std::vector<std::string> differences;
  for (const auto& [item, base, head] : outcome.context) {
    if (std::ranges::count(items, item) != 0 && base != head && !base.empty() && !head.empty()) {
      differences.push_back(fmt::format("{} {}, then {}", item, base, head));
    }
  }
  if (differences.empty()) return false;
  outcome.warnings.push_back(fmt::format("{}: {}.", opening, fmt::join(differences, "; ")));
  return true;
}

void require_a_comparison(const gate_outcome& outcome, const gate_rules& rules) {
  const auto was_compared = [](const change& each) {
    return (each.base && each.head) || each.verdict == change_verdict::failed;
  };
  if (std::ranges::any_of(outcome.changes, was_compared)) return;
  const auto measured = [&](std::optional<double> change::*side) {
    return std::ranges::count_if(outcome.changes, [&](const change& each) { return (each.*side).has_value(); });
  };
  throw input_error(fmt::format("nothing to compare: {} has {} measurements and {} has {}{}, with none in common; {}",
                                outcome.base_name, measured(&change::base), outcome.head_name, measured(&change::head),
                                rules.filter ? fmt::format(" that match --filter '{}'", rules.filter->text()) : "",
                                rules.filter ? "widen the filter" : "give two runs of the same benchmarks"));
}

}  // namespace kwise::detail
