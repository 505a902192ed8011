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
  const evidence& seen = checked.shown->seen;
  return fmt::format("{} {}/{}", to_string(checked.found), seen.hits, seen.draws * seen.shares);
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

TEST(enumeration, settles_a_bound_on_collisions_to_the_last_digit) {
  const auto nh = [](seed s, word x) { return ((x + s[0]) & 7) * (((x >> 3) + (s[0] >> 3)) & 7); };
  const subject_options shape{.max_key = 63, .max_value = 63, .seed_bits = 6};
  EXPECT_EQ(exact_verdict({"nh", "almost-universal within 2^-3", shape, nh}), "proved 8/64");
  EXPECT_EQ(exact_verdict({"nh", "almost-universal within 0.124999", shape, nh}), "refuted 8/64");
  EXPECT_EQ(exact_verdict({"nh", "8.001-universal", shape, nh}), "proved 8/64");
  EXPECT_EQ(exact_verdict({"nh", "7.999-universal", shape, nh}), "refuted 8/64");
}

TEST(enumeration, settles_xors_and_differences) {
  using testing::StartsWith;
  static constexpr auto product = [](word a, word x) -> word {
    return (binary_field<4>::from_number(a) * binary_field<4>::from_number(x)).number();
  };
  const auto binary = [](seed s, word x) { return product(s[0], x); };
  const auto binary_unit = [](seed s, word x) { return product(s[0] + 1, x); };
  const subject_options all{.max_key = 15, .max_value = 15, .seed_count = 16};
  const subject_options units{.max_key = 15, .max_value = 15, .seed_count = 15};
  EXPECT_EQ(exact_verdict({"ax", "xor-universal", all, binary}), "proved 1/16");
  EXPECT_THAT(exact_verdict({"ax", "delta-universal", all, binary}), StartsWith("refuted"));
  EXPECT_EQ(exact_verdict({"a not 0", "xor-universal", units, binary_unit}), "refuted 1/15");
  EXPECT_EQ(exact_verdict({"a not 0", "xor-universal within 1/15", units, binary_unit}), "proved 1/15");

  const auto prime = [](seed s, word x) { return s[0] * x % 17; };
  const auto prime_unit = [](seed s, word x) { return (s[0] + 1) * x % 17; };
  const subject_options residues{.max_key = 16, .max_value = 16, .seed_count = 17};
  EXPECT_EQ(exact_verdict({"ax", "delta-universal", residues, prime}), "proved 1/17");
  EXPECT_THAT(exact_verdict({"ax", "xor-universal", residues, prime}), StartsWith("refuted"));
  EXPECT_EQ(
      exact_verdict({"a not 0", "delta-universal", {.max_key = 16, .max_value = 16, .seed_count = 16}, prime_unit}),
      "refuted 1/16");

  // Values of over 16 bits are counted in another way.
  const auto spread = [](seed s, word x) { return product(s[0], x) << 40; };
  EXPECT_EQ(exact_verdict({"ax", "xor-universal within 1/16", {.max_key = 15, .seed_bits = 4}, spread}), "proved 1/16");
  EXPECT_EQ(exact_verdict({"ax", "xor-universal within 1/17", {.max_key = 15, .seed_bits = 4}, spread}),
            "refuted 1/16");
}

word line_mod_7(seed s, word x) { return (s[0] / 7 * x + s[0]) % 7; }

/// The furthest that a key's chance of being least is from its share, as a ratio, straight from the definition.
double unfairness_of_line_mod_7() {
  double worst = 0;
  for (unsigned set = 1; set < 128; ++set) {
    std::array<double, 7> wins{};
    for (word number = 0; number < 49; ++number) {
      std::array<word, 7> values{};
      for (word x = 0; x < 7; ++x) values[x] = (set >> x & 1) != 0 ? line_mod_7(&number, x) : 7;
      const word least = std::ranges::min(values);
      for (word x = 0; x < 7; ++x)
        wins[x] += values[x] == least ? 1 / static_cast<double>(std::ranges::count(values, least)) : 0;
    }
    for (word x = 0; x < 7; ++x) {
      if ((set >> x & 1) != 0) worst = std::max(worst, std::abs(wins[x] / 49 * std::popcount(set) - 1));
    }
  }
  return worst;
}

TEST(enumeration, settles_minima_with_ties_shared) {
  using testing::StartsWith;
  EXPECT_THAT(exact_verdict({"every function",
                             "min-wise",
                             {.max_key = 4, .max_value = 3, .seed_bits = 10},
                             [](seed s, word x) { return s[0] >> 2 * x & 3; }}),
              StartsWith("proved"));
  const double unfairness = unfairness_of_line_mod_7();
  ASSERT_GT(unfairness, 0.01);
  const auto verdict_within = [](double epsilon) {
    return exact_verdict({"line",
                          fmt::format("min-wise within {}", epsilon).c_str(),
                          {.max_key = 6, .max_value = 6, .seed_count = 49},
                          line_mod_7});
  };
  EXPECT_THAT(verdict_within(unfairness + 1e-9), StartsWith("proved"));
  EXPECT_THAT(verdict_within(unfairness - 1e-9), StartsWith("refuted"));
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
