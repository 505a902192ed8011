// Ways to divide s keys between two halves that no three keys can tell from fair coins.
//
// Let the gap be the difference between the halves. Under fair coins its odd moments are 0, its second is s and its
// fourth is 3s^2 - 2s. A rule takes one of two gaps, in either direction, at the odds that make the second moment s.
// Four keys can tell the difference, in proportion to the rule's excess in the fourth moment.
#pragma once

#include <cmath>
#include <cstdint>
#include <kwise/detail/worst_case/choices.hpp>

namespace kwise::detail::worst_case {

__extension__ using int128 = __int128;

/// narrow_gap^2 <= keys <= wide_gap^2, and all three have the same parity.
struct split_rule {
  std::uint64_t keys;
  std::uint64_t narrow_gap;
  std::uint64_t wide_gap;

  /// An even split, or all keys to one side.
  static split_rule collapse(std::uint64_t keys) { return {keys, keys % 2, keys}; }

  /// An even split, or three to one.
  static split_rule skew(std::uint64_t keys) { return {keys, keys % 2, keys - keys / 4 * 2}; }

  /// The two gaps nearest to the square root. Its excess is never positive.
  static split_rule tight(std::uint64_t keys) {
    if (keys < 2) return collapse(keys);
    const auto root = static_cast<std::uint64_t>(std::sqrt(static_cast<double>(keys)));
    const std::uint64_t narrow = root - (root + keys) % 2;
    return {keys, narrow, narrow + 2};
  }

  [[nodiscard]] probability wide_odds() const {
    if (narrow_gap == wide_gap) return {};
    return {keys - narrow_gap * narrow_gap, wide_gap * wide_gap - narrow_gap * narrow_gap};
  }

  [[nodiscard]] int128 excess() const {
    return int128{keys - narrow_gap * narrow_gap} * (wide_gap * wide_gap - keys) -
           2 * int128{keys} * (int128{keys} - 1);
  }

  /// How many keys go left, given which gap is taken.
  template <choice_source Choices>
  std::uint32_t left_keys(bool is_wide, Choices& choices) const {
    const std::uint64_t gap = is_wide ? wide_gap : narrow_gap;
    return static_cast<std::uint32_t>((keys - gap) / 2 + (gap == 0 ? 0 : gap * choices.below(2)));
  }

  template <choice_source Choices>
  std::uint32_t left_keys(Choices& choices) const {
    return left_keys(choices.chance(wide_odds()), choices);
  }
};

}  // namespace kwise::detail::worst_case
