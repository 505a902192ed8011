#include "props/check/matchers.hpp"

#include <gtest/gtest-spi.h>

#include "examples/matcher_test.cc"  // NOLINT(bugprone-suspicious-include): the example runs with the suite

namespace kwise::check {
namespace {

std::shared_ptr<const subject> shifted_identity() {
  return function_subject("shifted", +[](const std::uint64_t* seed, std::uint64_t key) { return (seed[0] + key) % 4; },
                          {.max_key = 3, .max_value = 3, .seed_bits = 2});
}

TEST(matchers, tell_the_three_verdicts_apart) {
  EXPECT_THAT(shifted_identity(), is_proved("1-independent"));
  EXPECT_THAT(shifted_identity(), survives("universal"));
  EXPECT_THAT(shifted_identity(), testing::Not(is_proved("2-independent")));
  EXPECT_THAT(shifted_identity(), testing::Not(is_refuted("1-independent")));
}

TEST(matchers, a_failure_shows_the_witness) {
  EXPECT_NONFATAL_FAILURE(EXPECT_THAT(shifted_identity(), survives("2-independent")), "h(0) = 0 and h(1) = 1");
}

}  // namespace
}  // namespace kwise::check
