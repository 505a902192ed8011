// GF(2)-linear maps under which some parity of the home slot's top bits is the same for all of a subspace.
//
// If a parity of the top d bits is constant, the keys use only half of the blocks of m / 2^d slots, at twice the load.
// That has probability about 2^d / n and, above load 1/2, costs about m / 2^d probes a key. Every d adds the same to
// the mean, so d is chosen uniformly here.
#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <kwise/draw.hpp>
#include <span>
#include <vector>

namespace kwise {

/// A linear map is given by its `images`: its left-aligned values at a basis of the subspace.
struct constant_parity {
  unsigned home_bits = 0;
  /// For each bit of the family's linear coefficient, the images of the map with that bit alone.
  std::vector<std::vector<std::uint64_t>> unit_images;

  /// Chooses a parity, and returns what to add to the linear coefficient to make that parity constant. A uniform map
  /// becomes uniform among those with that property.
  template <word_source Source>
  std::uint64_t correction(std::span<const std::uint64_t> images, Source& source) const {
    const auto above = static_cast<unsigned>(draw_below(source, home_bits));
    const std::uint64_t mask = (draw_bits(source, above) << 1 | 1) << (63 - above);
    echelon units;
    for (std::size_t bit = 0; bit < unit_images.size(); ++bit) {
      units.add({parities(unit_images[bit], mask), std::uint64_t{1} << bit});
    }
    return units.reduce({parities(images, mask), 0}).sources;
  }

  /// The probability of this map after `correction`, over that of a uniform draw.
  [[nodiscard]] double density(std::span<const std::uint64_t> images) const {
    // Of the parities that end at a bit, none is constant if that bit is independent of those above; else 2^-rank are.
    echelon bits_above;
    double density = 0;
    int free_dimensions = static_cast<int>(images.size());
    for (unsigned above = 0; above < home_bits; ++above) {
      if (bits_above.add({parities(images, std::uint64_t{1} << (63 - above)), 0})) {
        --free_dimensions;
      } else {
        density += std::ldexp(1.0, free_dimensions);
      }
    }
    return density / home_bits;
  }

 private:
  struct combination {
    std::uint64_t sum = 0;
    std::uint64_t sources = 0;
  };

  class echelon {
   public:
    [[nodiscard]] combination reduce(combination row) const {
      while (row.sum != 0 && rows_[pivot(row)].sum != 0) {
        const combination& known = rows_[pivot(row)];
        row = {row.sum ^ known.sum, row.sources ^ known.sources};
      }
      return row;
    }

    /// Whether `row` was independent of those before.
    bool add(combination row) {
      row = reduce(row);
      if (row.sum != 0) rows_[pivot(row)] = row;
      return row.sum != 0;
    }

   private:
    static std::size_t pivot(const combination& row) { return static_cast<std::size_t>(std::countr_zero(row.sum)); }

    std::array<combination, 64> rows_{};
  };

  static std::uint64_t parities(std::span<const std::uint64_t> images, std::uint64_t mask) {
    std::uint64_t bits = 0;
    for (const std::uint64_t image : images) bits = bits << 1 | static_cast<unsigned>(std::popcount(image & mask) & 1);
    return bits;
  }
};

}  // namespace kwise
