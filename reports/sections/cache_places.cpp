#include "reports/sections/cache_places.hpp"

#include <algorithm>

#include "support/numbers.hpp"

namespace kwise {

std::vector<chart_band> cache_bands(const selection& all, double bytes_per_unit) {
  std::vector<chart_band> bands;
  for (const result* level : all.metric("level_size")) {
    bands.push_back({level->label("level").text(), bands.empty() ? 0 : bands.back().to, level->value / bytes_per_unit});
  }
  constexpr double any_size = 1e18;
  if (!bands.empty() && bands.back().name == "memory") bands.back().to = any_size;
  return bands;
}

std::string level_holding(const selection& all, double bytes) {
  for (const chart_band& band : cache_bands(all, 1)) {
    if (bytes <= band.to) return band.name;
  }
  return {};
}

selection cache_place::part_of(const selection& results) const {
  return results.filter([&](const result& each) { return std::ranges::count(sizes, each.label("size")) != 0; });
}

std::vector<cache_place> cache_places(const selection& all, const selection& sweep) {
  const selection levels = all.metric("level_size");
  const selection bytes_per_key = sweep.metric("bytes_per_key").where({{"table", "absl"}});
  std::vector<cache_place> places;
  for (const label_value& size : sweep.sorted_by("size").distinct("size")) {
    const result* const bytes = bytes_per_key.where({{"size", size}}).first();
    const std::string level = bytes == nullptr ? "" : level_holding(levels, bytes->value * size.number());
    const std::string name = level.empty() ? format_size(size.number()) + " keys" : level;
    if (places.empty() || places.back().name != name) places.push_back({name, (level.empty() ? "at " : "in ") + name});
    places.back().sizes.push_back(size);
  }
  return places;
}

}  // namespace kwise
