#pragma once

namespace kwise {

struct interval {
  double low = 0;
  double high = 0;
  double confidence = 0.95;

  [[nodiscard]] bool contains(double value) const { return low <= value && value <= high; }

  friend bool operator==(const interval&, const interval&) = default;
};

}  // namespace kwise
