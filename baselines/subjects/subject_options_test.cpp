#include "baselines/subjects/subject_options.hpp"

#include <gmock/gmock.h>

namespace kwise {
namespace {

TEST(subject_options, reads_wide_numbers) {
  EXPECT_TRUE(parse_wide_number("2^89-1") == detail::low_mask<uint128>(89));
  EXPECT_TRUE(parse_wide_number("618970019642690137449562111") == detail::low_mask<uint128>(89));
  EXPECT_TRUE(parse_wide_number("2^16+0x1") == 65537U);
  for (const char* text : {"", "0x", "-1", "1e9", "2^128", "2^3-8", "340282366920938463463374607431768211456"}) {
    EXPECT_FALSE(parse_wide_number(text).has_value()) << text;
  }
}

TEST(subject_options, a_short_seed_fills_the_low_bits_of_its_words) {
  const seed_space seeds = declared_spec("short", {.seed_bits = 67}).seeds;
  ASSERT_EQ(seeds.words, 2);
  std::array<std::uint64_t, 2> seed{};
  std::array<std::uint64_t, 2> ever_set{};
  seed_batch batch;
  for (int draw = 0; draw < 64; ++draw) {
    seeds.next(batch, seed);
    ever_set = {ever_set[0] | seed[0], ever_set[1] | seed[1]};
  }
  EXPECT_THAT(ever_set, testing::ElementsAre(~0UL, 7));
}

TEST(subject_options, contradictions_are_refused) {
  for (const subject_options& options : std::vector<subject_options>{{.seed_words = 2, .seed_bits = 16},
                                                                     {.seed_bits = 4, .seed_count = 16},
                                                                     {.seed_words = 0},
                                                                     {.max_value = 0},
                                                                     {.key_bytes = length_range{5, 4}}}) {
    EXPECT_THROW(declared_spec("odd", options), subject_error);
  }
}

}  // namespace
}  // namespace kwise
