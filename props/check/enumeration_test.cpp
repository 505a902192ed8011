#include <fmt/format.h>
#include <gmock/gmock.h>

#include "props/check/testing/zoo_parts.hpp"

namespace kwise::check {
namespace {

using zoo::seed;
using zoo::word;

std::string exact_verdict(const zoo::specimen& family) {
  const outcome checked = run(*family.box, parse_claim(family.claimed), {.depth = 0.02});
  if (!checked.shown || !checked.shown->seen.exhaustive) return "sampled";
  return fmt::format("{} {}/{}", to_string(checked.found), checked.shown->seen.hits, checked.shown->seen.draws);
}

TEST(enumeration, gives_the_exact_worst_collision_probability) {
  const auto multiply_shift = [](seed s, word x) { return ((2 * s[0] + 1) * x & 255) >> 5; };
  const subject_options shape{.max_key = 255, .max_value = 7, .seed_bits = 7};
  EXPECT_EQ(exact_verdict({"multiply-shift", "2-universal", shape, multiply_shift}), "proved 32/128");
  EXPECT_EQ(exact_verdict({"multiply-shift", "universal", shape, multiply_shift}), "refuted 32/128");
  EXPECT_EQ(exact_verdict({"carter-wegman",
                           "universal",
                           {.max_key = 16, .max_value = 5, .seed_count = 272},
                           [](seed s, word x) { return ((1 + s[0] / 17) * x + s[0] % 17) % 17 % 6; }}),
            "proved 32/272");
}

TEST(enumeration, tells_a_word_that_is_long_enough_from_one_that_is_not) {
  EXPECT_EQ(exact_verdict({"six bits",
                           "2-independent",
                           {.max_key = 15, .max_value = 7, .seed_bits = 12},
                           [](seed s, word x) { return ((s[0] >> 6) * x + s[0]) >> 3 & 7; }}),
            "proved 64/4096");
  EXPECT_EQ(exact_verdict({"five bits",
                           "2-independent",
                           {.max_key = 15, .max_value = 7, .seed_bits = 10},
                           [](seed s, word x) { return ((s[0] >> 5) * x + s[0]) >> 2 & 7; }}),
            "refuted 32/1024");
}

TEST(enumeration, finds_the_one_bad_set_of_keys) {
  // Key 7 is the xor of keys 2, 4 and 6, and otherwise the values are free.
  const auto hash = [](seed s, word x) { return (x == 7 ? s[0] >> 2 ^ s[0] >> 4 ^ s[0] >> 6 : s[0] >> x) & 1; };
  const subject_options shape{.max_key = 7, .max_value = 1, .seed_bits = 7};
  EXPECT_EQ(exact_verdict({"bits", "3-independent", shape, hash}), "proved 16/128");
  const outcome checked = run(*function_subject("bits", +hash, shape), claim::independent(8));
  EXPECT_EQ(checked.found, verdict::refuted);
  EXPECT_THAT(checked.shown->happening.keys,
              testing::ElementsAre(subject_key(2UL), subject_key(4UL), subject_key(6UL), subject_key(7UL)));
}

TEST(enumeration, proves_up_to_declared_slack_and_no_further) {
  const auto hash = [](seed s, word x) { return (s[0] / 17 * x + s[0] % 17) % 17 % 16; };
  const subject_options shape{.max_key = 16, .max_value = 15, .seed_count = 289};
  EXPECT_EQ(exact_verdict({"mod 17", "2-independent", zoo::reduced_from(17, shape), hash}), "proved 4/289");
  EXPECT_EQ(exact_verdict({"mod 17", "2-independent", shape, hash}), "refuted 34/289");
  // No single value is above the 2/17 that the slack allows, but seven values never occur.
  EXPECT_EQ(exact_verdict({"halved", "1-independent", zoo::reduced_from(17, shape),
                           [](seed s, word /*x*/) { return s[0] % 17 / 2; }}),
            "sampled");
}

TEST(enumeration, compares_wide_values_in_full) {
  const subject_options shape{.max_key = 15, .seed_bits = 4};
  EXPECT_EQ(exact_verdict({"high bits", "universal", shape, [](seed s, word x) { return (s[0] ^ x) << 40; }}),
            "proved 0/16");
  EXPECT_EQ(
      exact_verdict({"high bits", "universal", shape, [](seed s, word x) { return (s[0] == 3 ? x / 2 : x) << 40; }}),
      "refuted 1/16");
}

TEST(enumeration, covers_short_strings) {
  const subject_options shape{.key_bytes = length_range{0, 1}, .max_value = 256, .seed_count = 257};
  EXPECT_EQ(exact_verdict({"length added", "universal", shape,
                           [](seed s, const void* data, std::size_t size) {
                             return (zoo::block_at(data, size, 0) + size) * s[0] % 257;
                           }}),
            "proved 1/257");
  EXPECT_EQ(exact_verdict(
                {"length lost", "universal", shape,
                 [](seed s, const void* data, std::size_t size) { return zoo::block_at(data, size, 0) * s[0] % 257; }}),
            "refuted 257/257");
}

}  // namespace
}  // namespace kwise::check
