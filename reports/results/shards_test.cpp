#include "reports/results/shards.hpp"

#include <gmock/gmock.h>
#include <rapidcheck.h>

#include <map>
#include <set>

#include "support/testing/refusal.hpp"

namespace kwise {
namespace {

std::vector<std::string> titles_in_shard(const plan& steps, std::size_t index, std::size_t count) {
  std::vector<std::string> titles;
  for (const step& each : take_shard(steps, {index, count}, "").steps) titles.push_back(each.title);
  return titles;
}

TEST(take_shard, every_step_runs_once_with_its_group_and_no_shard_is_a_piece_longer_than_another) {
  EXPECT_TRUE(rc::check([] {
    plan steps(*rc::gen::inRange<std::size_t>(0, 40));
    std::map<std::string, double> piece_seconds;
    double longest_piece = 0;
    for (std::size_t i = 0; i < steps.size(); ++i) {
      steps[i] = {
          std::to_string(i), 1.0 * *rc::gen::inRange(0, 50), {}, *rc::gen::element<std::string>("", "", "a", "b")};
      double& seconds = piece_seconds[steps[i].group.empty() ? steps[i].title : steps[i].group];
      longest_piece = std::max(longest_piece, seconds += steps[i].expected_seconds);
    }
    const auto count = *rc::gen::inRange<std::size_t>(1, 9);
    std::multiset<std::size_t> numbers;
    std::map<std::string, std::size_t> shard_of_group;
    std::vector<double> seconds(count);
    for (std::size_t index = 1; index <= count; ++index) {
      const shard_plan part = take_shard(steps, {index, count}, "");
      RC_ASSERT(part.steps.empty() == (index > piece_seconds.size()));
      for (std::size_t i = 0; i < part.steps.size(); ++i) {
        const step& each = part.steps[i];
        numbers.insert(part.record.steps.at(i).number);
        RC_ASSERT(each.title == steps.at(part.record.steps[i].number - 1).title);
        RC_ASSERT(each.group.empty() || shard_of_group.try_emplace(each.group, index).first->second == index);
        seconds[index - 1] += each.expected_seconds;
      }
    }
    RC_ASSERT(numbers.size() == steps.size() && std::set(numbers.begin(), numbers.end()).size() == steps.size());
    RC_ASSERT(std::ranges::max(seconds) - std::ranges::min(seconds) <= longest_piece);
  }));
}

TEST(take_shard, the_caches_are_measured_first_in_every_shard_that_reads_them_and_in_no_other) {
  const plan steps{{"ladder", 1, {}, "priced", cache_role::measures},
                   {"priced", 10, {}, "priced", cache_role::reads},
                   {"sizes", 9, {}, "", cache_role::reads},
                   {"probes", 8}};
  EXPECT_THAT(titles_in_shard(steps, 1, 3), testing::ElementsAre("ladder", "priced"));
  EXPECT_THAT(titles_in_shard(steps, 2, 3), testing::ElementsAre("ladder", "sizes"));
  EXPECT_THAT(titles_in_shard(steps, 3, 3), testing::ElementsAre("probes"));
  EXPECT_THAT(titles_in_shard(steps, SIZE_MAX, SIZE_MAX), testing::IsEmpty());
  EXPECT_THAT(titles_in_shard({steps[0], steps[3]}, 2, 2), testing::ElementsAre("ladder"));
}

TEST(take_shard, the_digest_changes_with_the_steps_and_with_the_split) {
  const auto digest = [](const plan& steps, std::size_t index) {
    return take_shard(steps, {index, 2}, "").record.plan;
  };
  const std::string first = digest({{"a", 1}, {"b", 2}}, 1);
  EXPECT_EQ(digest({{"a", 1}, {"b", 2}}, 2), first);
  EXPECT_NE(digest({{"a", 1}, {"c", 2}}, 1), first);
  EXPECT_NE(digest({{"a", 3}, {"b", 2}}, 1), first);
}

TEST(parse_shard, counts_from_one_and_says_so) {
  EXPECT_EQ(parse_shard("2/8").index, 2U);
  EXPECT_EQ(parse_shard("08/08").count, 8U);
  EXPECT_THAT(refusal_of([] { parse_shard("0/8"); }), testing::HasSubstr("--shard $((ID + 1))/8"));
  EXPECT_THAT(refusal_of([] { parse_shard("9/8"); }), testing::HasSubstr("from 1 to N"));
  for (const char* text : {"", "3", "/8", "1/", "1/0", "-1/8", "1/2/3", "1.5/8", "a/b", "1/99999999999999999999"}) {
    EXPECT_THAT(refusal_of([&] { parse_shard(text); }), testing::HasSubstr("such as 2/8")) << text;
  }
}

}  // namespace
}  // namespace kwise
