// Edges and refusals. The theorems about these functions are in props/theorems.
#include <gtest/gtest.h>

#include <kwise/functions/division_method.hpp>
#include <kwise/functions/multiplication_method.hpp>
#include <kwise/functions/pigeonhole.hpp>
#include <kwise/functions/radix_method.hpp>
#include <vector>

namespace kwise {
namespace {

static_assert(hash_function<division_method> && hash_function<multiplication_method>);
static_assert(!drawable<division_method> && hashes_bytes<radix_method>);

TEST(fixed_function, declares_its_slots_and_claims_nothing) {
  EXPECT_EQ(division_method(701).spec().max_value, 700U);
  EXPECT_EQ(multiplication_method(1000).spec().max_value, 999U);
  EXPECT_EQ(division_method(701).spec().claimed, claim{});
  EXPECT_EQ(multiplication_method(1000).spec().claimed, claim{});
}

TEST(fixed_function, refuses_an_empty_table) {
  EXPECT_THROW(division_method{0}, std::invalid_argument);
  EXPECT_THROW(multiplication_method{0}, std::invalid_argument);
  EXPECT_THROW(radix_method{0}, std::invalid_argument);
}

TEST(multiplication_method, takes_any_fraction_and_stays_in_the_table) {
  EXPECT_EQ(multiplication_method(100, uint128{1} << 126)(7), 75U);
  EXPECT_EQ(multiplication_method(~0ULL, ~uint128{0})(1), ~0ULL - 1);
}

TEST(radix_method, refuses_a_byte_that_is_no_digit) {
  EXPECT_THROW(radix_method(701)("\x80"), std::domain_error);
  EXPECT_EQ(radix_method(701, 256)("\x80"), 128U);
  EXPECT_THROW(radix_method(701, 1), std::invalid_argument);
}

TEST(pigeonhole, returns_the_first_slot_to_fill) {
  EXPECT_EQ(colliding_keys(division_method(5), 5, 3), (std::vector<std::uint64_t>{0, 5, 10}));
  EXPECT_EQ(colliding_keys(division_method(5), 5, 1), std::vector<std::uint64_t>{0});
  EXPECT_TRUE(colliding_keys(division_method(5), 5, 0).empty());
}

TEST(pigeonhole, fails_only_if_there_are_no_such_keys) {
  EXPECT_EQ(colliding_keys(division_method(5), 5, 3, 10).size(), 3U);
  EXPECT_THROW(colliding_keys(division_method(5), 5, 3, 9), std::domain_error);
}

TEST(pigeonhole, refuses_a_function_that_leaves_the_table_or_is_not_fixed) {
  EXPECT_THROW(colliding_keys(division_method(6), 5, 3), std::invalid_argument);
  EXPECT_THROW(colliding_keys(division_method(6), 0, 3), std::invalid_argument);
  std::uint64_t calls = 0;
  const auto changing = [&calls](std::uint64_t /*key*/) { return ++calls <= 3 ? 0U : 1U; };
  EXPECT_THROW(colliding_keys(changing, 2, 3), std::invalid_argument);
}

}  // namespace
}  // namespace kwise
