// Exactly uniform choices from a stream of random words, the same on every compiler.
//
// A source may answer `below(n)` itself. Tests use that to walk through every outcome of the shipped drawing code.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <kwise/detail/bits.hpp>
#include <ranges>
#include <utility>

namespace kwise {

/// Each call gives 64 uniform bits.
template <class Source>
concept word_source = requires(Source& source) {
  { source() } -> std::same_as<std::uint64_t>;
};

namespace detail::inline KWISE_CPU {
template <class Source>
concept answers_bounded_draws = requires(Source& source, std::uint64_t bound) {
  { source.below(bound) } -> std::same_as<std::uint64_t>;
};
}  // namespace detail::inline KWISE_CPU

/// A uniform number below 2^bits, for `bits` up to 64.
template <word_source Source>
KWISE_PER_CPU std::uint64_t draw_bits(Source& source, unsigned bits) {
  if constexpr (detail::answers_bounded_draws<Source>) {
    if (bits < 64) return source.below(std::uint64_t{1} << bits);
  }
  return source() & detail::low_mask(bits);
}

/// A uniform number below 2^bits, for `bits` up to 128.
template <word_source Source>
KWISE_PER_CPU uint128 draw_wide_bits(Source& source, unsigned bits) {
  if (bits <= 64) return draw_bits(source, bits);
  const std::uint64_t low = source();
  return uint128{draw_bits(source, bits - 64)} << 64 | low;
}

/// A uniform number below `bound`, which must be positive.
template <word_source Source>
KWISE_PER_CPU std::uint64_t draw_below(Source& source, std::uint64_t bound) {
  if constexpr (detail::answers_bounded_draws<Source>) {
    return source.below(bound);
  } else {
    // The high word of word * bound is uniform once the 2^64 mod bound smallest low words are rejected.
    for (;;) {
      const uint128 scaled = uint128{source()} * bound;
      const std::uint64_t fraction = detail::low_word(scaled);
      if (fraction >= bound || fraction >= (0 - bound) % bound) return detail::high_word(scaled);
    }
  }
}

template <word_source Source>
KWISE_PER_CPU uint128 draw_wide_below(Source& source, uint128 bound) {
  if (detail::high_word(bound) == 0) return draw_below(source, detail::low_word(bound));
  for (;;) {
    const uint128 candidate = draw_wide_bits(source, detail::bit_width(bound - 1));
    if (candidate < bound) return candidate;
  }
}

/// A uniform multiple of 2^-53 in [0, 1).
template <word_source Source>
KWISE_PER_CPU double draw_fraction(Source& source) {
  return static_cast<double>(draw_bits(source, 53)) * 0x1p-53;
}

/// Puts `items` in a uniformly random order.
template <std::ranges::contiguous_range Range, word_source Source>
KWISE_PER_CPU void shuffle(Range&& items, Source& source) {
  auto* const first = std::ranges::data(items);
  for (std::size_t unplaced = std::ranges::size(items); unplaced > 1; --unplaced) {
    std::ranges::swap(first[unplaced - 1], first[draw_below(source, unplaced)]);
  }
}

}  // namespace kwise
