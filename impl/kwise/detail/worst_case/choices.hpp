// The random choices that the worst-case families make. Each has an exact rational probability, so a test can put a
// source in their place that walks through every outcome of the shipped code.
#pragma once

#include <algorithm>
#include <bit>
#include <concepts>
#include <cstdint>
#include <kwise/draw.hpp>

namespace kwise::detail::worst_case {

struct probability {
  uint128 favourable = 0;
  uint128 possible = 1;

  /// Within 2^-62 of `value`. Only the estimators round in this way, never the families.
  static probability near(double value) {
    return {static_cast<std::uint64_t>(std::min(value, 1.0) * 0x1p62), uint128{1} << 62};
  }

  [[nodiscard]] double value() const { return static_cast<double>(favourable) / static_cast<double>(possible); }
};

template <class Choices>
concept choice_source = requires(Choices& choices, std::uint64_t count, probability odds) {
  { choices.below(count) } -> std::same_as<std::uint64_t>;  // uniform
  { choices.heads(count) } -> std::same_as<std::uint64_t>;  // among `count` fair coins
  { choices.chance(odds) } -> std::same_as<bool>;
};

template <word_source Source>
class random_choices {
 public:
  explicit random_choices(Source& source) : source_(&source) {}

  std::uint64_t below(std::uint64_t bound) { return draw_below(*source_, bound); }

  std::uint64_t heads(std::uint64_t coins) {
    std::uint64_t total = 0;
    while (coins != 0) {
      const auto tossed = static_cast<unsigned>(std::min<std::uint64_t>(coins, 64));
      total += static_cast<unsigned>(std::popcount(draw_bits(*source_, tossed)));
      coins -= tossed;
    }
    return total;
  }

  bool chance(const probability& odds) {
    if (odds.favourable == 0 || odds.favourable == odds.possible) return odds.favourable != 0;
    return draw_wide_below(*source_, odds.possible) < odds.favourable;
  }

 private:
  Source* source_;
};

}  // namespace kwise::detail::worst_case
