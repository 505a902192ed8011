#include <gtest/gtest.h>

#include <kwise/families/nh.hpp>

namespace kwise {
namespace {

static_assert(hash_family<nh> && hashes_bytes<nh> && !hashes_bytes<basic_nh<3, 1>>);

TEST(nh, wraps_each_bracket_and_adds_the_length) {
  const nh function({0xffffffff, 5, 2, 3});
  EXPECT_EQ(function(std::uint64_t{2} << 32 | 4), 3 * 7);
  EXPECT_EQ(function(0), std::uint64_t{0xffffffff} * 5);
  EXPECT_EQ(function(std::string_view("\4\0\0\0\2\0\0\0\0\1", 10)), 3 * 7 + 258 * 3 + 10);
  EXPECT_EQ(function(std::string_view()), std::uint64_t{0xffffffff} * 5 + 2 * 3);
}

TEST(nh, refuses_a_string_that_is_longer_than_its_seed) {
  word_stream words(1);
  const nh function = nh::draw(words);
  EXPECT_EQ(function(std::string(64, '\0')), function(std::string_view()) + 64);
  EXPECT_THROW(function(std::string(65, 'a')), std::domain_error);
}

}  // namespace
}  // namespace kwise
