#include "props/testing/value_table.hpp"

#include <algorithm>
#include <stdexcept>

namespace kwise {
namespace {

std::vector<std::size_t> count_tuples(const std::vector<std::size_t>& tuples, std::size_t cells) {
  std::vector<std::size_t> counts(cells);
  std::size_t* const count_of = counts.data();
  for (const std::size_t *tuple = tuples.data(), *end = tuple + tuples.size(); tuple != end; ++tuple)
    ++count_of[*tuple];
  return counts;
}

}  // namespace

value_table::value_table(std::size_t keys, std::uint64_t range) : columns_(keys), range_(range) {
  if (keys == 0 || range == 0 || range >> 32 != 0) throw std::invalid_argument("not a family of toy size");
}

void value_table::append(std::size_t key, std::uint64_t value) {
  if (value >= range_) throw std::out_of_range("a value lies outside the declared range");
  columns_[key].push_back(static_cast<std::uint32_t>(value));
}

std::size_t value_table::collisions(std::size_t x, std::size_t y) const {
  const std::uint32_t* const at_x = columns_[x].data();
  const std::uint32_t* const at_y = columns_[y].data();
  std::size_t count = 0;
  for (std::size_t member = members(); member-- > 0;) count += at_x[member] == at_y[member] ? 1 : 0;
  return count;
}

value_table::collision_range value_table::collisions() const {
  collision_range found{.fewest = members(), .most = 0};
  for (std::size_t y = 0; y < keys(); ++y) {
    for (std::size_t x = 0; x < y; ++x) {
      const std::size_t count = collisions(x, y);
      found = {std::min(found.fewest, count), std::max(found.most, count)};
    }
  }
  return found;
}

// These loops run over raw pointers, as tests are built with little optimisation or none.
std::vector<std::size_t> value_table::extend(const std::vector<std::size_t>& tuples, std::size_t key) const {
  std::vector<std::size_t> extended = tuples;
  std::size_t* const tuple = extended.data();
  const std::uint32_t* const column = columns_[key].data();
  for (std::size_t member = members(); member-- > 0;) tuple[member] = tuple[member] * range_ + column[member];
  return extended;
}

std::vector<std::size_t> value_table::joint_counts(std::span<const std::size_t> keys) const {
  std::vector<std::size_t> tuples(members());
  std::size_t cells = 1;
  for (const std::size_t key : keys) {
    tuples = extend(tuples, key);
    cells *= range_;
  }
  return count_tuples(tuples, cells);
}

bool value_table::extensions_are_uniform(const std::vector<std::size_t>& tuples, std::size_t cells,
                                         std::size_t first_key, unsigned more_keys) const {
  if (members() % cells != 0) return false;
  if (more_keys == 0) {
    const std::size_t share = members() / cells;
    return std::ranges::all_of(count_tuples(tuples, cells), [share](std::size_t count) { return count == share; });
  }
  for (std::size_t key = first_key; key + more_keys <= keys(); ++key) {
    if (!extensions_are_uniform(extend(tuples, key), cells * range_, key + 1, more_keys - 1)) return false;
  }
  return true;
}

unsigned value_table::independence() const {
  unsigned k = 0;
  while (k < keys() && extensions_are_uniform(std::vector<std::size_t>(members()), 1, 0, k + 1)) ++k;
  return k;
}

std::vector<std::size_t> value_table::bin_loads(std::size_t balls, std::uint64_t width) const {
  std::vector<std::size_t> loads(members());
  for (std::size_t key = 0; key < balls; ++key) {
    for (std::size_t member = 0; member < loads.size(); ++member) loads[member] += value(member, key) < width ? 1 : 0;
  }
  return count_tuples(loads, balls + 1);
}

}  // namespace kwise
