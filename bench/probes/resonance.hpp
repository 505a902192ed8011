// Slopes that lie near a fraction with a small denominator.
//
// Under a linear function, the keys of a progression go round the table in equal steps. If the step is very near j / q
// of the table, they land in q overfull clumps and cost about n / q probes each. Every octave of q adds the same to
// the mean, so that is how q is chosen here. A grid has two slopes, and clumps when one q serves both.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <kwise/draw.hpp>
#include <span>
#include <vector>

namespace kwise {

/// The inverse of an odd number mod 2^128.
constexpr uint128 inverse_of_odd(uint128 odd) {
  uint128 inverse = odd;  // right in 3 bits; each step doubles that
  for (int step = 0; step < 6; ++step) inverse *= 2 - odd * inverse;
  return inverse;
}

/// A slope z is a uniform number of `bits` bits. It resonates with q if q z mod 2^bits is in [-reach, reach).
struct slope_axis {
  unsigned bits = 0;
  std::uint64_t reach = 0;  ///< a positive multiple of 2^(octaves - 1), and at most 2^(bits - 1)
};

struct resonance {
  unsigned octaves = 0;  ///< q is below 2^octaves
  std::vector<slope_axis> axes;

  /// Chooses q, and for each axis a uniform slope among those that resonate with it.
  template <word_source Source>
  std::vector<std::uint64_t> draw(Source& source) const {
    const auto octave = static_cast<unsigned>(draw_below(source, octaves));
    const std::uint64_t q = std::uint64_t{1} << octave | draw_bits(source, octave);
    const auto twos = static_cast<unsigned>(std::countr_zero(q));
    std::vector<std::uint64_t> slopes;
    for (const auto& [bits, reach] : axes) {
      const std::uint64_t product = draw_below(source, 2 * reach >> twos) - (reach >> twos);
      const std::uint64_t low = detail::low_word(product * inverse_of_odd(q >> twos)) & detail::low_mask(bits - twos);
      slopes.push_back(draw_bits(source, twos) << (bits - twos) | low);
    }
    return slopes;
  }

  /// The probability that `draw` gives `slopes`, over that of a uniform draw.
  [[nodiscard]] double density(std::span<const std::uint64_t> slopes) const {
    double density = 0;
    for (std::uint64_t q = 1; q >> octaves == 0; ++q) {
      if (resonates(q, slopes)) density += 1 / static_cast<double>(std::bit_floor(q) * octaves);
    }
    for (const auto& [bits, reach] : axes) {
      density *= static_cast<double>(std::uint64_t{1} << bits) / static_cast<double>(2 * reach);
    }
    return density;
  }

 private:
  [[nodiscard]] bool resonates(std::uint64_t q, std::span<const std::uint64_t> slopes) const {
    for (std::size_t i = 0; i < axes.size(); ++i) {
      if (((q * slopes[i] + axes[i].reach) & detail::low_mask(axes[i].bits)) >= 2 * axes[i].reach) return false;
    }
    return true;
  }
};

}  // namespace kwise
