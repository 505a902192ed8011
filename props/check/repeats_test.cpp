#include "props/check/repeats.hpp"

#include <gmock/gmock.h>

#include <numeric>

namespace kwise::check::detail {
namespace {

TEST(repeats, counts_each_later_copy_once) {
  const repeats found = find_repeats(std::vector<std::uint64_t>{0, 7, 0, 9, 7, 0}, 1);
  EXPECT_EQ(found.count, 3);
  EXPECT_THAT(found.examples, testing::ElementsAre(std::pair(0, 2), std::pair(1, 4), std::pair(0, 5)));
  EXPECT_EQ(find_repeats({}, 1).count, 0);
}

TEST(repeats, loses_none_when_the_words_are_dealt_into_parts) {
  std::vector<std::uint64_t> words((1 << 21) + 1000);
  std::iota(words.begin(), words.end(), 0);
  std::iota(words.end() - 1000, words.end(), 5000);
  EXPECT_EQ(find_repeats(words, 2).count, 1000);
}

}  // namespace
}  // namespace kwise::check::detail
