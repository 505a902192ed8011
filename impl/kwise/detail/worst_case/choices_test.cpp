#include <gtest/gtest.h>

#include <kwise/detail/worst_case/choices.hpp>
#include <kwise/detail/worst_case/testing/every_outcome.hpp>
#include <map>

namespace kwise::detail::worst_case {
namespace {

template <class Choose>
std::map<std::uint64_t, double> odds_of_choice(Choose choose) {
  std::map<std::uint64_t, double> odds;
  for_each_outcome(choose, [&](std::uint64_t outcome, double share) { odds[outcome] += share; });
  return odds;
}

// The proofs of independence take these two laws as given.
TEST(random_choices, a_chance_has_exactly_its_odds) {
  for (std::uint64_t favourable = 0; favourable <= 8; ++favourable) {
    auto odds = odds_of_choice([&](auto& source) { return random_choices(source).chance({favourable, 8}); });
    EXPECT_EQ(odds[1], static_cast<double>(favourable) / 8);
  }
}

TEST(random_choices, heads_are_binomial) {
  const auto odds = odds_of_choice([](auto& source) { return random_choices(source).heads(9); });
  EXPECT_EQ(odds, odds_of_choice([](auto& source) { return source.heads(9); }));
  EXPECT_EQ(odds.at(4), 126.0 / 512);
}

TEST(random_choices, many_coins_take_one_bit_each) {
  int words_read = 0;
  auto all_ones = [&] {
    ++words_read;
    return ~std::uint64_t{0};
  };
  EXPECT_EQ(random_choices(all_ones).heads(130), 130U);
  EXPECT_EQ(words_read, 3);
}

}  // namespace
}  // namespace kwise::detail::worst_case
