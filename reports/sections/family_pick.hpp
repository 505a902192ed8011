// Which of several timed families to recommend, in a way that a second run repeats.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "reports/results/result.hpp"

namespace kwise {

struct timed_choice {
  std::string family;
  double independence = 0;
  /// Best given as a ratio to Abseil, if all are: a slow spell of the machine widens a time's interval, but not that.
  const result* time = nullptr;

  /// Whether linear probing under it takes constant expected time on any keys that are fixed before the draw.
  /// Two families have a theorem of their own for that.
  [[nodiscard]] bool is_bounded() const { return independence >= 5 || family == "narrow5" || family == "tabulation"; }
};

/// The quickest of several close times changes from run to run. So the pick is the family with the strongest guarantee
/// that no other is shown to beat by a wide margin, and noise can only move it towards a stronger guarantee.
struct family_pick {
  explicit family_pick(std::span<const timed_choice> choices);

  /// How much longer than another a family must be shown to take to lose to it; between two bounded ones, 5% is enough.
  static constexpr double worth_a_weaker_guarantee = 1.25;

  const timed_choice* chosen = nullptr;  ///< null only if there are no choices
  std::vector<std::string> unresolved;   ///< those that a better run might show to beat it
};

}  // namespace kwise
