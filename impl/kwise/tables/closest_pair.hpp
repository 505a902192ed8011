// The closest pair of n points in the plane, by grid hashing, in expected O(n) time on every input.
//
// Points enter a grid in random order. Its width is the least power of two above the best distance so far, so a cell
// holds few points, and any closer point lies in the 3 x 3 cells around the new one. When the width must shrink the
// grid is rebuilt. The i-th point causes that with probability at most 2 / i, which is O(1) expected work for each
// point.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <kwise/draw.hpp>
#include <kwise/flat_map.hpp>
#include <kwise/tables/plane_grid.hpp>
#include <kwise/word_stream.hpp>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace kwise {

struct point_pair {
  std::size_t first = 0;  ///< the lower of the two indices
  std::size_t second = 0;
  double distance = 0;  ///< infinite if it is beyond the greatest double; the pair is right even then
};

namespace detail::inline KWISE_CPU {

/// The first few of `points`, by cell.
template <table_observer Observer>
class point_grid {
 public:
  point_grid(std::size_t capacity, word_stream& words, const Observer& observer)
      : column_hash_(multiply_add_shift::draw(words)), newest_(table_seed{words()}, {}, observer) {
    older_.reserve(capacity);
  }

  void reset(int width_exponent) {
    exponent_ = width_exponent;
    newest_.clear();
    older_.clear();
  }

  [[nodiscard]] std::size_t size() const { return older_.size(); }

  /// The point gets the number `size()`.
  void add(point where) {
    const std::uint64_t key = cell_key(cell_number(where.x, exponent_), cell_number(where.y, exponent_));
    older_.push_back(std::exchange(newest_.try_emplace(key, none).first->second, size()));
  }

  template <class Visit>
  void for_each_around(point where, Visit visit) const {
    const std::int64_t column = cell_number(where.x, exponent_);
    const std::int64_t row = cell_number(where.y, exponent_);
    for (std::int64_t across = -1; across <= 1; ++across) {
      for (std::int64_t up = -1; up <= 1; ++up) {
        const auto cell = newest_.find(cell_key(column + across, row + up));
        if (cell == newest_.end()) continue;
        for (std::size_t number = cell->second; number != none; number = older_[number]) visit(number);
      }
    }
  }

 private:
  static constexpr std::size_t none = ~std::size_t{0};

  /// Two cells share a key with probability 2^-64, and then only their lists are joined.
  [[nodiscard]] std::uint64_t cell_key(std::int64_t column, std::int64_t row) const {
    return column_hash_(key_word(column)) + key_word(row);
  }

  using cell = std::pair<const std::uint64_t, std::size_t>;

  int exponent_ = 0;
  multiply_add_shift column_hash_;
  flat_map<std::uint64_t, std::size_t, polynomial<5>, std::allocator<cell>, Observer> newest_;
  std::vector<std::size_t> older_;  // for each point, the one before it in its cell
};

inline void require_two_finite_points(std::span<const point> points) {
  if (points.size() < 2) detail::fail<std::invalid_argument>("a closest pair needs at least two points");
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (!std::isfinite(points[i].x) || !std::isfinite(points[i].y)) {
      detail::fail<std::invalid_argument>("point " + std::to_string(i) + " has a coordinate that is NaN or infinite");
    }
  }
}

}  // namespace detail::inline KWISE_CPU

/// Distances are compared to the precision of a double, and the seed decides among ties. The observer counts the map's
/// probes, and one more for each distance. Throws `std::invalid_argument` for NaN, infinity or fewer than two points.
template <table_observer Observer = no_observer>
point_pair closest_pair(std::span<const point> points, table_seed seed = {detail::thread_entropy()()},
                        const Observer& observer = {}) {
  detail::require_two_finite_points(points);
  struct numbered_point {
    point where;
    std::size_t index;
  };
  std::vector<numbered_point> order(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) order[i] = {points[i], i};
  word_stream words(seed.value);
  shuffle(order, words);

  detail::point_grid<Observer> grid(points.size(), words, observer);
  detail::separation best = detail::separation_of(order[0].where, order[1].where);
  std::pair best_pair(order[0].index, order[1].index);
  int grid_exponent = best.exponent;
  for (std::size_t i = 2; i < order.size() && !best.is_zero(); ++i) {
    if (grid_exponent != best.exponent + 1) {
      grid_exponent = best.exponent + 1;
      grid.reset(grid_exponent);
    }
    while (grid.size() < i) grid.add(order[grid.size()].where);
    grid.for_each_around(order[i].where, [&](std::size_t near) {
      observer.probe(1);
      if (const auto apart = detail::separation_of(order[i].where, order[near].where); apart < best) {
        best = apart;
        best_pair = {order[i].index, order[near].index};
      }
    });
  }
  return {std::min(best_pair.first, best_pair.second), std::max(best_pair.first, best_pair.second), best.distance()};
}

}  // namespace kwise
