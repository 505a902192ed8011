#include <gtest/gtest.h>

#include <kwise/families/random_function.hpp>

namespace kwise {
namespace {

TEST(random_function, is_siphash_2_4) {
  // From `openssl mac -macopt size:8 -macopt hexkey:... SIPHASH`.
  EXPECT_EQ(random_function({0x0706050403020100, 0x0f0e0d0c0b0a0908})(0x0706050403020100), 0x93f5f5799a932462U);
  EXPECT_EQ(random_function({~0ULL, ~0ULL})(~0ULL), 0xf13e77491777f9d0U);
}

TEST(random_function, its_secret_is_two_whole_words_in_order) {
  word_stream words(1);
  word_stream same_words = words;
  const std::uint64_t first = same_words();
  EXPECT_EQ(random_function::draw(words), random_function({first, same_words()}));
}

}  // namespace
}  // namespace kwise
