// The checker in your own GoogleTest suite. Link to kwise::props and GTest::gmock.
#include "props/check/matchers.hpp"

namespace {

std::uint64_t my_hash(const std::uint64_t* seed, std::uint64_t key) { return (seed[0] * key + seed[1]) >> 32; }

TEST(my_hash, is_pairwise_independent_and_no_more) {
  const auto family = kwise::function_subject("my_hash", my_hash, {.max_key = 0xffffffff, .max_value = 0xffffffff});
  EXPECT_THAT(family, kwise::check::survives("2-independent", {.depth = 0.1}));
  EXPECT_THAT(family, kwise::check::is_refuted("3-independent"));
}

}  // namespace
