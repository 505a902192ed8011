#include <gtest/gtest.h>

#include <kwise/detail/worst_case/placement.hpp>
#include <kwise/detail/worst_case/testing/every_outcome.hpp>
#include <map>

namespace kwise::detail::worst_case {
namespace {

TEST(placement, homes_are_dealt_in_a_uniform_order) {
  const placement placed{{2, 0, 1, 1}};
  std::map<std::vector<std::uint64_t>, double> orders;
  for_each_outcome([&](auto& source) { return deal_homes(placed, source); },
                   [&](const std::vector<std::uint64_t>& homes, double odds) { orders[homes] += odds; });
  EXPECT_EQ(orders.size(), 12U);
  EXPECT_EQ(orders.begin()->first, (std::vector<std::uint64_t>{0, 0, 2, 3}));
  for (const auto& order : orders) EXPECT_DOUBLE_EQ(order.second, 1.0 / 12);
}

TEST(placement, slots_must_be_a_power_of_two) {
  EXPECT_EQ(depth_for(max_slots), 31U);
  for (const std::uint64_t slots : {0ULL, 1ULL, 12ULL, 1ULL << 32})
    EXPECT_THROW(depth_for(slots), std::invalid_argument);
}

}  // namespace
}  // namespace kwise::detail::worst_case
