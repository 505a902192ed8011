#include "props/check/fuzz/claims.hpp"

#include <gmock/gmock.h>
#include <rapidcheck.h>

#include "support/testing/refusal.hpp"

namespace kwise::check {
namespace {

TEST(claims, are_read_and_spelt_out) {
  EXPECT_EQ(parse_claim("8-independent"), claim::independent(8));
  EXPECT_EQ(parse_claim("1-universal"), parse_claim("universal"));
  for (const char* text : {"9-independent", "0-universal", "-independent", "5", "", "2-independently",
                           "2.5-independent", "1.2.3-universal"}) {
    EXPECT_THAT(refusal_of([&] { parse_claim(text); }), testing::HasSubstr("K-independent")) << text;
  }
  EXPECT_THAT(claim_as_bound(claim::universal(2), {.max_value = 999}),
              testing::HasSubstr("collides with probability ≤ 2/m, where m = 1000"));
}

TEST(claims, have_their_usual_synonyms) {
  for (const char* text : {"pairwise-independent", "strongly-universal", "2-wise-independent", "2-Independent"})
    EXPECT_EQ(parse_claim(text), claim::independent(2)) << text;
  EXPECT_EQ(parse_claim("AXU", "2^-32"), claim::xor_universal("2^-32"));
  EXPECT_EQ(parse_claim("almost-universal", "2/m"), claim::universal(2));
  EXPECT_EQ(parse_claim("2.0-universal"), claim::universal(2));
}

TEST(claims, a_bound_is_a_formula_in_the_length) {
  const auto bound = [](const char* claimed, std::optional<std::string_view> epsilon, std::size_t bytes) {
    return epsilon_of(parse_claim(claimed, epsilon), {.max_value = 255}, bytes);
  };
  EXPECT_EQ(bound("almost-universal", "2^-32", 8), 0x1p-32);
  EXPECT_EQ(bound("almost-universal", "2**-32", 8), 0x1p-32);
  EXPECT_EQ(bound("almost-universal", "(n/7+2)/2^60", 21), 5 * 0x1p-60);
  EXPECT_EQ(bound("delta-universal", "8 * ceil(n/16) / 2^106", 17), 0x1p-102);
  EXPECT_EQ(bound("xor-universal", "1 - 2^2/2/4 - 2^-2", 1), 0.25);
  EXPECT_EQ(bound("xor-universal", std::nullopt, 8), 1.0 / 256);
  EXPECT_EQ(bound("1.5-universal", std::nullopt, 8), 1.5 / 256);
  EXPECT_EQ(bound("min-wise", "25%", 8), 0.25);
  EXPECT_EQ(bound("min-wise", std::nullopt, 8), 0);
}

TEST(claims, a_bad_bound_is_refused) {
  using testing::HasSubstr;
  EXPECT_THAT(refusal_of([] { parse_claim("almost-universal"); }), HasSubstr("add --epsilon"));
  EXPECT_THAT(refusal_of([] { parse_claim("3-independent", "0.1"); }), HasSubstr("has its own bound"));
  for (const char* text : {"", "2^", "(n", "8n", "len/2^60", "nan", "inf", "1e999"})
    EXPECT_THAT(refusal_of([&] { parse_claim("min-wise", text); }), HasSubstr("cannot read the bound")) << text;
  for (const char* text : {"(n-2)/2^60", "1/(n-100)^2"}) {
    EXPECT_THAT(refusal_of([&] { detail::epsilon_range(parse_claim("au", text), {.takes_bytes = true}); }),
                HasSubstr("from 0 up"));
  }
}

TEST(claims, read_back_as_written) {
  EXPECT_TRUE(rc::check([](std::uint16_t number) {
    for (const claim claimed : {claim::universal(number + 1U), claim::independent(number % largest_independence + 1)}) {
      RC_ASSERT(static_cast<bool>(parse_claim(to_string(claimed)) == claimed));
    }
  }));
}

TEST(claims, the_fuzz_target_passes_on_its_kept_inputs) {
  EXPECT_EQ(failures_on_kept_inputs(fuzz_claims, KWISE_SOURCE_DIR "/props/check/fuzz/claims"), "");
}

}  // namespace
}  // namespace kwise::check
