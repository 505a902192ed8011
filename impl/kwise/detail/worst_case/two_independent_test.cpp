#include <gtest/gtest.h>

#include <kwise/detail/worst_case/testing/exact_independence.hpp>
#include <kwise/detail/worst_case/two_independent.hpp>

namespace kwise::detail::worst_case {
namespace {

TEST(worst2, is_exactly_2_independent) { EXPECT_EQ(exact_independence_of(two_independent(8), 3), 2U); }

// At 8 slots every block is in the pool. Keys are independent within a block, so larger tables turn on the blocks
// alone.
TEST(worst2, is_exactly_2_independent_on_its_blocks_where_only_some_are_pooled) {
  for (const std::uint64_t slots : {16U, 32U}) {
    const two_independent family(slots);
    ASSERT_EQ(family.blocks(), 8U);
    const auto blocks_only = [&](exact_choices& choices) {
      placement placed{.query_slot = choices.below(family.blocks())};
      for (const std::uint64_t keys : family.keys_in_blocks(placed.query_slot, choices)) {
        placed.keys_at_home.push_back(static_cast<std::uint32_t>(keys));
      }
      return placed;
    };
    EXPECT_EQ(exact_independence(blocks_only, 3), 2U);
  }
}

TEST(worst2, the_proof_fails_if_the_odds_of_a_pool_are_wrong) {
  const two_independent family(8);
  const auto pooled_too_often = [&](exact_choices& choices) {
    return family.place(choices, choices.chance({1, 4}) ? 0 : 2);
  };
  EXPECT_EQ(exact_independence(pooled_too_often, 3), 1U);
}

TEST(worst2, its_weighted_strata_add_up_to_the_family) {
  EXPECT_LT(distance_of_strata_from_plain(two_independent(8)), 1e-12);
}

}  // namespace
}  // namespace kwise::detail::worst_case
