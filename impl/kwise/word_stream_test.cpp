#include <gtest/gtest.h>

#include <kwise/word_stream.hpp>
#include <set>
#include <vector>

namespace kwise {
namespace {

TEST(word_stream, twenty_rounds_give_the_chacha20_keystream) {
  // From `openssl enc -chacha20` with a zero key and nonce. Blocks 8 and 9 come from a second refill.
  chacha_stream<20> stream(0);
  std::vector<std::uint64_t> words(80);
  for (std::uint64_t& word : words) word = stream();
  EXPECT_EQ(words[0], 0x903df1a0ade0b876U);
  EXPECT_EQ(words[1], 0x28bd8653e56a5d40U);
  EXPECT_EQ(words[8], 0x7a385155bee7079fU);
  EXPECT_EQ(words[56], 0xc00f41a14db7aaedU);
  EXPECT_EQ(words[64], 0x7deed13cd522881cU);
  EXPECT_EQ(words[73], 0x7b29460c7a1e487bU);
}

TEST(word_stream, a_fork_ignores_how_much_was_read) {
  word_stream read(7);
  for (int i = 0; i < 100; ++i) read();
  EXPECT_EQ(read.fork("keys")(), word_stream(7).fork("keys")());
}

TEST(word_stream, seeds_ids_and_forks_give_different_streams) {
  const word_stream root(1);
  std::vector streams{root,
                      word_stream(2),
                      word_stream(1, 1),
                      word_stream(1ULL << 32 | 1),
                      root.fork(0),
                      root.fork(1),
                      root.fork(1).fork(1),
                      root.fork("a"),
                      root.fork("b"),
                      root.fork("long name 1"),
                      root.fork("long name 2")};
  std::set<std::uint64_t> first_words;
  for (word_stream& stream : streams) first_words.insert(stream());
  EXPECT_EQ(first_words.size(), streams.size());
}

}  // namespace
}  // namespace kwise
