// Which measured cache level a table lies in.
#pragma once

#include <string>
#include <vector>

#include "reports/results/selection.hpp"
#include "reports/views/document.hpp"

namespace kwise {

/// The measured cache levels, along an axis on which one unit is `bytes_per_unit` bytes.
std::vector<chart_band> cache_bands(const selection& all, double bytes_per_unit);

/// The measured level that holds `bytes`, or empty if the ladder was not measured.
std::string level_holding(const selection& all, double bytes);

/// The sizes of a sweep that lie in one level.
struct cache_place {
  std::string name;   ///< "L2", or "4,096 keys" for a size whose level is unknown
  std::string where;  ///< "in L2", or "at 4,096 keys"
  std::vector<label_value> sizes;

  [[nodiscard]] selection part_of(const selection& results) const;
};

/// Innermost first. A size is placed by the bytes of Abseil's table, so that it has one place for all contenders.
std::vector<cache_place> cache_places(const selection& all, const selection& sweep);

}  // namespace kwise
