#include "reports/sections/family_pick.hpp"

#include <algorithm>

#include "reports/sections/evidence.hpp"

namespace kwise {

family_pick::family_pick(std::span<const timed_choice> choices) {
  const auto margin_between = [](const timed_choice& a, const timed_choice& b) {
    return a.is_bounded() && b.is_bounded() ? 1 + evidence::margin : worth_a_weaker_guarantee;
  };
  const auto times_of = [&](const timed_choice& a, const timed_choice& b) {
    return evidence::between(*a.time, *b.time, choices.size() - 1);
  };
  const auto guarantee_of = [](const timed_choice& each) { return std::pair(each.is_bounded(), each.independence); };
  for (const timed_choice& each : choices) {
    const bool is_beaten = std::ranges::any_of(choices, [&](const timed_choice& other) {
      return times_of(each, other).is_above(margin_between(each, other));
    });
    if (!is_beaten && (chosen == nullptr || guarantee_of(each) > guarantee_of(*chosen))) chosen = &each;
  }
  for (const timed_choice& other : choices) {
    if (chosen != nullptr && &other != chosen && !times_of(*chosen, other).is_below(margin_between(*chosen, other)))
      unresolved.push_back(other.family);
  }
}

}  // namespace kwise
