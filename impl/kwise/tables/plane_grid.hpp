// Distances and grid cells in the plane that are right for every finite double, from the least to the greatest.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <compare>
#include <cstdint>
#include <kwise/detail/per_cpu.hpp>
#include <limits>

namespace kwise {

struct point {
  double x = 0;
  double y = 0;
};

namespace detail::inline KWISE_CPU {

/// The distance sqrt(square) 2^exponent, with `square` in [1, 4). A plain dx^2 + dy^2 would overflow or vanish.
struct separation {
  int exponent = std::numeric_limits<int>::min();  // this and a square of 0 stand for no distance at all
  double square = 0;

  [[nodiscard]] bool is_zero() const { return square == 0; }
  [[nodiscard]] double distance() const { return is_zero() ? 0 : std::scalbn(std::sqrt(square), exponent); }

  friend std::partial_ordering operator<=>(const separation&, const separation&) = default;
};

inline separation separation_of(point a, point b) {
  const double dx = std::abs(a.x - b.x);
  const double dy = std::abs(a.y - b.y);
  const double longer = std::max(dx, dy);
  if (longer == 0) return {};
  if (std::isinf(longer)) {
    const separation half = separation_of({a.x / 2, a.y / 2}, {b.x / 2, b.y / 2});
    return {half.exponent + 1, half.square};
  }
  const int exponent = std::ilogb(longer);
  const double x = std::scalbn(dx, -exponent);
  const double y = std::scalbn(dy, -exponent);
  const double square = x * x + y * y;
  return square < 4 ? separation{exponent, square} : separation{exponent + 1, square / 4};
}

/// floor(coordinate / width), for a width of 2^exponent. From 2^53 widths outwards no two doubles are in the same or
/// in adjacent cells, so there the doubles are simply numbered on, and the result always fits.
inline std::int64_t cell_number(double coordinate, int exponent) {
  constexpr int digits = std::numeric_limits<double>::digits;
  constexpr std::int64_t far_cell = std::int64_t{1} << digits;
  const double widths = std::scalbn(coordinate, -exponent);
  if (widths == 0 && coordinate < 0) return -1;  // the quotient has underflowed
  if (std::abs(widths) < static_cast<double>(far_cell)) return static_cast<std::int64_t>(std::floor(widths));
  const std::int64_t doubles_beyond = std::bit_cast<std::int64_t>(std::abs(coordinate)) -
                                      std::bit_cast<std::int64_t>(std::scalbn(1.0, exponent + digits));
  return coordinate < 0 ? -(far_cell + doubles_beyond) : far_cell + doubles_beyond;
}

}  // namespace detail::inline KWISE_CPU
}  // namespace kwise
