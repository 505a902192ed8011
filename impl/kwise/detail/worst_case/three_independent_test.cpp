#include <gtest/gtest.h>

#include <kwise/detail/worst_case/testing/exact_independence.hpp>
#include <kwise/detail/worst_case/three_independent.hpp>

namespace kwise::detail::worst_case {
namespace {

TEST(worst3, is_exactly_3_independent) {
  EXPECT_EQ(exact_independence_of(three_independent(8), 4), 3U);
  EXPECT_EQ(exact_independence_of(three_independent(8, 13), 4), 3U);
  EXPECT_EQ(exact_independence_of(three_independent(4, 101), 4), 3U);
}

TEST(worst3, its_weighted_strata_add_up_to_the_family) {
  for (const std::uint64_t keys : {4U, 6U, 13U}) {
    EXPECT_LT(distance_of_strata_from_plain(three_independent(8, keys)), 1e-12) << keys;
  }
}

}  // namespace
}  // namespace kwise::detail::worst_case
