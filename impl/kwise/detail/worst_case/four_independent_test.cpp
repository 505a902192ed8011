#include <gtest/gtest.h>

#include <kwise/detail/worst_case/four_independent.hpp>
#include <kwise/detail/worst_case/testing/exact_independence.hpp>

namespace kwise::detail::worst_case {
namespace {

// The shipped rule needs 32 keys in a node, which can be enumerated for 4 slots.
TEST(worst4, is_exactly_4_independent) { EXPECT_EQ(exact_independence_of(four_independent(4, 37), 5), 4U); }

TEST(worst4, is_exactly_4_independent_whether_or_not_the_neighbours_can_pay_in_full) {
  EXPECT_EQ(exact_independence_of(four_independent(4, 18, {&split_rule::skew, 0}), 5), 4U);
}

TEST(worst4, is_exactly_4_independent_where_only_some_nodes_are_neighbours) {
  EXPECT_EQ(exact_independence_of(four_independent(8, 8, {&split_rule::collapse, 0}), 5), 4U);
}

TEST(worst4, the_proof_fails_if_nobody_pays_for_the_skew) {
  const auto unpaid = [](exact_choices& choices) {
    partial_placement placed{split_tree(4, 12), choices.below(4)};
    const split_tree::node_id left = placed.tree.split(split_tree::root, choices.heads(12));
    const auto above_query = static_cast<split_tree::node_id>(left + placed.query_slot / 2);
    placed.tree.split(above_query, split_rule::skew(placed.tree.keys(above_query)).left_keys(choices));
    return placed.complete(choices);
  };
  EXPECT_EQ(exact_independence(unpaid, 5), 3U);
}

TEST(worst4, its_weighted_strata_add_up_to_the_family) {
  const four_independent shallow(4, 15, {&split_rule::skew, 7});
  const four_independent deep(8, 8, {&split_rule::collapse, 2});
  ASSERT_EQ(shallow.strata(), 2U);
  ASSERT_EQ(deep.strata(), 3U);
  EXPECT_LT(distance_of_strata_from_plain(shallow), 1e-12);
  EXPECT_LT(distance_of_strata_from_plain(deep), 1e-12);
}

}  // namespace
}  // namespace kwise::detail::worst_case
