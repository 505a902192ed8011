#include "props/testing/value_table.hpp"

#include <gtest/gtest.h>

#include <array>
#include <bit>
#include <set>

namespace kwise {
namespace {

TEST(every_outcome, gives_each_combination_once) {
  std::multiset<std::uint64_t> seen;
  for_every_outcome([&](outcome_odometer& source) {
    const std::uint64_t tens = source.below(2);
    seen.insert(10 * tens + source.below(3));
  });
  EXPECT_EQ(seen, (std::multiset<std::uint64_t>{0, 1, 2, 10, 11, 12}));
}

TEST(every_outcome, refuses_outcomes_that_are_not_equally_likely) {
  const auto rejection = [](outcome_odometer& source) { return source.below(2) == 0 ? source.below(2) : 1; };
  const auto varying_bound = [](outcome_odometer& source) { return source.below(source.below(2) + 2); };
  EXPECT_THROW(for_every_outcome(rejection), std::logic_error);
  EXPECT_THROW(for_every_outcome(varying_bound), std::logic_error);
}

TEST(value_table, measures_the_bit_strings_of_even_parity) {
  value_table table(4, 2);
  for (unsigned bits = 0; bits < 16; ++bits) {
    if (std::popcount(bits) % 2 == 0) table.add([bits](std::uint64_t key) { return bits >> key & 1; });
  }
  EXPECT_EQ(table.independence(), 3U);
  EXPECT_EQ(table.collisions().fewest, 4U);
  EXPECT_EQ(table.bin_loads(4, 1), (std::vector<std::size_t>{1, 0, 6, 0, 1}));
}

TEST(value_table, sees_a_dependence_among_the_last_keys) {
  value_table table(3, 2);
  for (unsigned bits = 0; bits < 8; ++bits) table.add([bits](std::uint64_t key) { return bits >> (key + 1) / 2 & 1; });
  EXPECT_EQ(table.independence(), 1U);
  EXPECT_EQ(table.collisions().most, 8U);
  EXPECT_EQ(table.joint_counts(std::array<std::size_t, 2>{1, 2}), (std::vector<std::size_t>{4, 0, 0, 4}));
  EXPECT_THROW(table.add([](std::uint64_t key) { return key; }), std::out_of_range);
}

}  // namespace
}  // namespace kwise
