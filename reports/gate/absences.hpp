// Two runs of equal code do not always record the same results, and such a gap must not fail a gate.
#pragma once

#include <optional>
#include <set>
#include <span>
#include <string_view>

#include "reports/results/result.hpp"

namespace kwise::detail {

class absence_explainer {
 public:
  explicit absence_explainer(std::span<const result> head);

  /// Why the machine, and not the code, may have kept this result of the base out of the head.
  [[nodiscard]] std::optional<std::string_view> reason_for(const result& missing) const;

 private:
  std::set<label_value> fitted_slots_;
  std::set<label_set> stopped_contenders_;
};

}  // namespace kwise::detail
