// Picks results by their labels and metric.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "reports/results/result.hpp"

namespace kwise {

/// A subset of results, in their original order. It points into them, so they must outlive it.
class selection {
 public:
  explicit selection(std::span<const result> results);

  /// Those that have all of `labels`.
  [[nodiscard]] selection where(const label_set& labels) const;
  [[nodiscard]] selection metric(std::string_view name) const;
  [[nodiscard]] selection filter(const std::function<bool(const result&)>& keep) const;
  [[nodiscard]] selection sorted_by(std::string_view label) const;

  /// The values that `label` takes, in order of first appearance.
  [[nodiscard]] std::vector<label_value> distinct(std::string_view label) const;

  /// Null if there is none.
  [[nodiscard]] const result* first() const { return empty() ? nullptr : picked_.front(); }
  [[nodiscard]] const result* last() const { return empty() ? nullptr : picked_.back(); }

  [[nodiscard]] bool empty() const { return picked_.empty(); }
  [[nodiscard]] std::size_t size() const { return picked_.size(); }
  [[nodiscard]] auto begin() const { return picked_.begin(); }
  [[nodiscard]] auto end() const { return picked_.end(); }

 private:
  selection() = default;

  std::vector<const result*> picked_;
};

}  // namespace kwise
