#include "reports/results/selection.hpp"

#include <algorithm>

namespace kwise {

selection::selection(std::span<const result> results) {
  for (const result& each : results) picked_.push_back(&each);
}

selection selection::filter(const std::function<bool(const result&)>& keep) const {
  selection kept;
  for (const result* each : picked_) {
    if (keep(*each)) kept.picked_.push_back(each);
  }
  return kept;
}

selection selection::where(const label_set& labels) const {
  return filter([&](const result& each) {
    return std::ranges::all_of(labels, [&](const auto& label) { return each.label(label.first) == label.second; });
  });
}

selection selection::metric(std::string_view name) const {
  return filter([name](const result& each) { return each.metric == name; });
}

selection selection::sorted_by(std::string_view label) const {
  selection sorted = *this;
  std::ranges::stable_sort(sorted.picked_, std::less<>(), [label](const result* each) { return each->label(label); });
  return sorted;
}

std::vector<label_value> selection::distinct(std::string_view label) const {
  std::vector<label_value> values;
  for (const result* each : picked_) {
    const auto found = each->labels.find(label);
    if (found != each->labels.end() && std::ranges::find(values, found->second) == values.end()) {
      values.push_back(found->second);
    }
  }
  return values;
}

}  // namespace kwise
