// What a set has of its own. flat_map_test.cpp has the members that the two share.
#include <gmock/gmock.h>

#include <array>
#include <kwise/flat_set.hpp>
#include <string>
#include <vector>

namespace kwise {
namespace {

static_assert(std::ranges::forward_range<flat_set<int>>);
static_assert(std::is_same_v<decltype(*flat_set<int>().begin()), const int&>, "a key cannot be changed in place");

TEST(flat_set, holds_each_key_once_however_it_arrives) {
  flat_set<std::string> set{"a", "b", "a"};
  EXPECT_FALSE(set.insert("b").second);
  EXPECT_EQ(*set.emplace(2U, 'c').first, "cc");
  EXPECT_EQ(*set.emplace_hint(set.end(), "d"), "d");
  EXPECT_EQ(erase_if(set, [](const std::string& key) { return key == "a"; }), 1U);
  EXPECT_THAT(set, testing::UnorderedElementsAre("b", "cc", "d"));
  EXPECT_EQ(set, (flat_set<std::string>{"d", "cc", "b"}));
  EXPECT_NE(set, (flat_set<std::string>{"d", "cc", "e"}));
}

TEST(flat_set, batches_agree_with_single_operations) {
  std::vector<int> evens;
  std::vector<int> all;
  for (int i = 0; i < 2000; ++i) {
    evens.push_back(i / 2 * 2);
    all.push_back(i);
  }
  flat_set set{0};
  EXPECT_EQ(set.insert_batch(evens), 999U);
  std::array<bool, 2000> found{};
  set.contains_batch(all, found);
  for (std::size_t i = 0; i < found.size(); ++i) ASSERT_EQ(found[i], i % 2 == 0) << i;
  EXPECT_THROW(set.contains_batch(all, std::span(found).first(1)), std::invalid_argument);
}

}  // namespace
}  // namespace kwise
