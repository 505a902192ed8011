#include "props/check/event.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <functional>

namespace kwise::check {
namespace {

std::vector<subject_key> first_keys(std::size_t count) {
  std::vector<subject_key> keys;
  for (std::uint64_t key = 0; key < count; ++key) keys.emplace_back(key);
  return keys;
}

event arbitrary_event(std::uint64_t range, word_stream& words) {
  event happening{.kind = static_cast<event_kind>(draw_below(words, 5))};
  happening.keys = first_keys(1 + draw_below(words, 3));
  happening.max_sum = draw_bits(words, 1) == 0 ? range - 1 : 1 + draw_below(words, 20);
  for (std::size_t i = 0; i < happening.keys.size(); ++i) happening.terms.push_back(draw_below(words, range));
  happening.test.shift = static_cast<unsigned>(draw_below(words, 3));
  happening.test.mask = draw_bits(words, 4);
  happening.test.takes_parity = draw_bits(words, 1) == 1;
  happening.test.negated = draw_bits(words, 1) == 1;
  for (std::uint64_t value = 0; value < 4; ++value) {
    if (draw_below(words, 3) == 0) happening.test.accepted.push_back(value);
  }
  return happening;
}

/// The probability of the event if each value is `reduce` of its own uniform number below `source`.
double enumerated_probability(const event& happening, std::uint64_t source,
                              const std::function<std::uint64_t(std::uint64_t)>& reduce) {
  const auto outcomes = static_cast<std::uint64_t>(std::pow(source, happening.keys.size()));
  std::vector<std::uint64_t> values(happening.keys.size());
  double hits = 0;
  for (std::uint64_t number = 0; number < outcomes; ++number) {
    for (std::uint64_t i = 0, digits = number; i < values.size(); ++i, digits /= source)
      values[i] = reduce(digits % source);
    hits += happening.occurs(values) ? 1 : 0;
  }
  return hits / static_cast<double>(outcomes);
}

TEST(event, allowed_probability_is_that_of_independent_uniform_values) {
  word_stream words(1);
  std::array<int, 5> tried{};
  for (int round = 0; round < 6000; ++round) {
    const std::uint64_t range = 2 + draw_below(words, 15);
    const subject_spec spec{.max_value = range - 1};
    const event happening = arbitrary_event(range, words);
    if (objection_to(happening, spec, claim::independent(3))) continue;
    ++tried[static_cast<std::size_t>(happening.kind)];
    const double exact = enumerated_probability(happening, range, std::identity{});
    const double allowed = allowed_probability(happening, spec, claim::independent(3));
    ASSERT_GE(allowed, exact) << formula(happening) << " in " << range;
    if (happening.kind == event_kind::sum && range % (happening.max_sum + 1) != 0) continue;  // only a bound
    ASSERT_NEAR(allowed, exact, 1e-12) << formula(happening) << " in " << range;
  }
  EXPECT_THAT(tried, testing::Each(testing::Gt(30)));
}

TEST(event, slack_covers_values_that_are_reduced_and_then_narrowed) {
  word_stream words(2);
  int needed_slack = 0;
  for (int round = 0; round < 4000; ++round) {
    const std::uint64_t modulus = 2 + draw_below(words, 14);
    const std::uint64_t wide = 2 + draw_below(words, 12);
    const std::uint64_t range = draw_bits(words, 1) == 0 ? wide : 2 + draw_below(words, wide - 1);
    const subject_spec spec{.max_value = range - 1, .modulus = modulus, .narrowed_from = range == wide ? 0 : wide};
    const event happening = arbitrary_event(range, words);
    if (objection_to(happening, spec, claim::independent(3))) continue;
    const double exact =
        enumerated_probability(happening, modulus, [&](std::uint64_t value) { return value % wide * range / wide; });
    ASSERT_GE(allowed_probability(happening, spec, claim::independent(3)), exact) << formula(happening);
    needed_slack += exact > allowed_probability(happening, {.max_value = range - 1}, claim::independent(3)) ? 1 : 0;
  }
  EXPECT_GT(needed_slack, 100);
}

TEST(event, a_rare_parity_keeps_its_tiny_probability) {
  const event top_bit{
      .kind = event_kind::parity, .keys = first_keys(1), .terms = {1UL << 63}, .test = {.accepted = {1}}};
  EXPECT_NEAR(allowed_probability(top_bit, {.max_value = 1UL << 63}, claim::independent(1)) * 0x1p63, 1, 1e-9);
}

TEST(event, is_refused_if_the_claim_says_nothing_about_it) {
  const subject_spec spec{.takes_bytes = true, .max_key = 100, .max_value = 255};
  const auto objection = [&](const event& happening, claim claimed) {
    return objection_to(happening, spec, claimed).value_or("none");
  };
  const claim pairwise = claim::independent(2);
  using testing::HasSubstr;
  EXPECT_EQ(objection({.keys = first_keys(2)}, pairwise), "none");
  EXPECT_THAT(objection({.keys = first_keys(2)}, claim::independent(1)), HasSubstr("does not bound"));
  EXPECT_THAT(objection({event_kind::values, first_keys(1), {0}}, claim::universal()), HasSubstr("does not bound"));
  EXPECT_THAT(objection({.keys = {1UL, 1UL}}, pairwise), HasSubstr("not distinct"));
  EXPECT_THAT(objection({.keys = {1UL, 101UL}}, pairwise), HasSubstr("domain"));
  EXPECT_THAT(objection({.keys = {97UL, std::string("a")}}, pairwise), HasSubstr("mixes"));
  EXPECT_THAT(objection({.keys = first_keys(2), .undone_mixer = "murmur3_fmix64"}, pairwise), HasSubstr("mixer"));
  // With even weights alone the sum is not uniform.
  EXPECT_THAT(objection({event_kind::sum, first_keys(2), {2, 4}, 255, {.accepted = {0}}}, pairwise),
              HasSubstr("terms"));
}

TEST(event, reads_as_a_formula) {
  const event second_difference{
      event_kind::sum, first_keys(3), {1, 0xfffffffe, 1}, 0xffffffff, {8, 0xff, false, {0, 1, 2, 255}}};
  EXPECT_EQ(formula(second_difference), "(((h(0) - 2 h(1) + h(2)) mod 2^32) >> 8) & 0xff is in {0..2, 255}");
  EXPECT_EQ(formula({event_kind::parity, first_keys(2), {4, 5}, 0, {.accepted = {1}}}),
            "bit 2 of h(0) xor parity(h(1) & 0x5) = 1");
  EXPECT_EQ(formula({.keys = {std::string("a"), std::string("a\0", 2)}}), "h(bytes(61)) = h(bytes(6100))");
}

}  // namespace
}  // namespace kwise::check
