#include "props/testing/picks.hpp"

#include <rapidcheck.h>

#include <algorithm>
#include <numeric>
#include <utility>

namespace kwise {
namespace {

/// Left alone, `inRange` would keep to the low end in the early cases.
rc::Gen<std::uint64_t> whole_range_below(std::uint64_t bound) {
  return rc::gen::resize(rc::kNominalSize, rc::gen::inRange<std::uint64_t>(0, bound));
}

}  // namespace

std::uint64_t pick_number(std::uint64_t least, std::uint64_t most) {
  const std::uint64_t choices = most - least + 1;
  return least + *(choices == 0 ? rc::gen::arbitrary<std::uint64_t>() : whole_range_below(choices));
}

std::vector<std::uint64_t> pick_numbers(std::uint64_t most_numbers, std::uint64_t bound) {
  return *rc::gen::resize(static_cast<int>(most_numbers),
                          rc::gen::container<std::vector<std::uint64_t>>(whole_range_below(bound)));
}

std::vector<std::size_t> pick_order(std::size_t count) {
  std::vector<std::size_t> order(count);
  std::iota(order.begin(), order.end(), 0);
  if (count == 0) return order;
  const std::vector<std::uint64_t> swaps = pick_numbers(4 * count, count * count);
  for (const std::uint64_t swap : swaps) std::swap(order[swap / count], order[swap % count]);
  return order;
}

key_placement pick_placement(unsigned thirds) {
  const std::uint64_t slots = std::uint64_t{1} << pick_number(1, 8);
  const std::uint64_t first = pick_number(0, slots - 1);
  const std::uint64_t width = pick_number(1, slots);
  key_placement placement{slots, pick_numbers(std::min(slots - 1, slots * thirds / 3), width)};
  for (std::uint64_t& home : placement.homes) home = (first + home) % slots;
  return placement;
}

}  // namespace kwise
