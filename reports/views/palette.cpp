#include "reports/views/palette.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace kwise {

// The colours are those of Okabe and Ito, and of Paul Tol's muted scheme, which stay apart under colour blindness.
// Markers differ too, so that colour is never the only sign.
series_look palette::look_of(std::string_view subject) {
  static constexpr auto fixed = std::to_array<std::pair<std::string_view, series_look>>({
      {"", {"#666666", "circle"}},
      {"poly2", {"#d55e00", "triangle"}},
      {"poly3", {"#e69f00", "rect"}},
      {"poly4", {"#009e73", "rectRot"}},
      {"poly5", {"#0072b2", "circle"}},
      {"narrow5", {"#aa4499", "star"}},
      {"worst2", {"#d55e00", "star"}},
      {"worst3", {"#e69f00", "crossRot"}},
      {"worst4", {"#009e73", "cross"}},
      {"multiply-add-shift", {"#cc79a7", "triangle"}},
      {"multiply-shift", {"#882255", "rectRot"}},
      {"tabulation", {"#56b4e9", "rect"}},
      {"thorup-zhang", {"#332288", "rectRot"}},
      {"random", {"#888888", "circle"}},
      {"xxh3", {"#999933", "triangle"}},
      {"absl", {"#000000", "rect"}},
      {"absl-prefetch", {"#000000", "crossRot"}},
      {"boost", {"#888888", "rectRot"}},
      {"std", {"#999933", "star"}},
      {"flat", {"#0072b2", "circle"}},
      {"chained", {"#aa4499", "rect"}},
      {"double-hashing", {"#44aa99", "triangle"}},
  });
  const auto known = std::ranges::find(fixed, subject, &decltype(fixed)::value_type::first);
  if (known != fixed.end()) return known->second;

  static constexpr std::array colours{"#cc6677", "#117733", "#88ccee", "#882255", "#ddcc77", "#332288", "#999933"};
  static constexpr std::array markers{"circle", "rectRot", "triangle", "rect", "crossRot"};
  const auto index = static_cast<std::size_t>(std::ranges::find(other_subjects_, subject) - other_subjects_.begin());
  if (index == other_subjects_.size()) other_subjects_.emplace_back(subject);
  return {colours[index % colours.size()], markers[index % markers.size()]};
}

}  // namespace kwise
