#include <gtest/gtest.h>

#include <kwise/detail/worst_case/split_rule.hpp>
#include <kwise/detail/worst_case/testing/exact_independence.hpp>
#include <vector>

namespace kwise::detail::worst_case {
namespace {

big_integer wide_integer(int128 value) {
  const auto size = static_cast<uint128>(value < 0 ? -value : value);
  return ((big_integer(high_word(size)) << 64) + low_word(size)) * (value < 0 ? -1 : 1);
}

std::vector<std::uint64_t> node_sizes() {
  std::vector<std::uint64_t> sizes{65535, 65536, 65537, 3U << 29, (1U << 31) - 1};
  for (std::uint64_t keys = 0; keys < 300; ++keys) sizes.push_back(keys);
  return sizes;
}

TEST(split_rule, has_the_first_three_moments_of_fair_coins_and_its_stated_excess) {
  for (const std::uint64_t keys : node_sizes()) {
    for (const split_rule& rule : {split_rule::collapse(keys), split_rule::skew(keys), split_rule::tight(keys)}) {
      const exact_distribution splits([&](exact_choices& choices) { return placement{{rule.left_keys(choices)}}; });
      std::vector<big_integer> moments(5);
      for (const auto& [placed, odds] : splits.outcomes) {
        const big_integer gap = big_integer(placed.keys_at_home[0]) * 2 - keys;
        for (unsigned power = 0; power < moments.size(); ++power) moments[power] += odds * pow(gap, power);
      }
      const big_integer& one = splits.denominator;
      const big_integer fourth = big_integer(keys) * keys * 3 - 2 * keys + wide_integer(rule.excess());
      ASSERT_TRUE(moments == (std::vector<big_integer>{one, 0, one * keys, 0, one * fourth})) << keys;
    }
  }
}

TEST(split_rule, tight_can_pay_for_skew) {
  for (const std::uint64_t keys : node_sizes()) {
    EXPECT_TRUE(split_rule::tight(keys).excess() <= 0) << keys;
    EXPECT_TRUE(keys < 32 || split_rule::skew(keys).excess() > 0) << keys;
  }
}

}  // namespace
}  // namespace kwise::detail::worst_case
