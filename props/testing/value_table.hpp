// A whole family written out: the value of every member at every key. Probabilities are then counts.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "props/testing/every_outcome.hpp"

namespace kwise {

class value_table {
 public:
  /// The fewest and the most members under which a pair of distinct keys collides.
  struct collision_range {
    std::size_t fewest;
    std::size_t most;
  };

  value_table(std::size_t keys, std::uint64_t range);

  /// Adds `function` on the keys 0, 1, ... as a member. Throws if a value is not below the range.
  template <class Function>
  void add(const Function& function) {
    for (std::uint64_t key = 0; key < keys(); ++key) append(key, function(key));
  }

  [[nodiscard]] std::size_t keys() const { return columns_.size(); }
  [[nodiscard]] std::size_t members() const { return columns_.front().size(); }
  [[nodiscard]] std::uint64_t range() const { return range_; }
  [[nodiscard]] std::uint64_t value(std::size_t member, std::size_t key) const { return columns_[key][member]; }

  [[nodiscard]] std::size_t collisions(std::size_t x, std::size_t y) const;
  [[nodiscard]] collision_range collisions() const;

  /// How many members give each tuple of values at `keys`. The index is the tuple in base `range`, first key highest.
  [[nodiscard]] std::vector<std::size_t> joint_counts(std::span<const std::size_t> keys) const;

  /// The largest k for which all k distinct keys have exactly independent and uniform values; at most `keys()`.
  [[nodiscard]] unsigned independence() const;

  /// Element x is the number of members that give exactly x of the first `balls` keys a value below `width`.
  [[nodiscard]] std::vector<std::size_t> bin_loads(std::size_t balls, std::uint64_t width) const;

 private:
  void append(std::size_t key, std::uint64_t value);
  [[nodiscard]] std::vector<std::size_t> extend(const std::vector<std::size_t>& tuples, std::size_t key) const;
  [[nodiscard]] bool extensions_are_uniform(const std::vector<std::size_t>& tuples, std::size_t cells,
                                            std::size_t first_key, unsigned more_keys) const;

  std::vector<std::vector<std::uint32_t>> columns_;
  std::uint64_t range_;
};

/// Every member that `Family::draw` can give, as often as it does, on the first `keys` keys.
template <class Family>
value_table enumerate_family(std::size_t keys = Family::spec().max_key + 1) {
  value_table table(keys, Family::spec().max_value + 1);
  for_every_outcome([&](outcome_odometer& source) { table.add(Family::draw(source)); });
  return table;
}

}  // namespace kwise
