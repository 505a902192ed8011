#include "props/check/fuzz/claims.hpp"

#include <gmock/gmock.h>
#include <rapidcheck.h>

#include "support/testing/refusal.hpp"

namespace kwise::check {
namespace {

TEST(claims, are_read_and_spelt_out) {
  EXPECT_EQ(parse_claim("8-independent"), claim::independent(8));
  EXPECT_EQ(parse_claim("1-universal"), parse_claim("universal"));
  for (const char* text :
       {"9-independent", "0-universal", "-independent", "5", "", "2-independently", "99999999999-universal"}) {
    EXPECT_THAT(refusal_of([&] { parse_claim(text); }), testing::HasSubstr("K-independent")) << text;
  }
  EXPECT_THAT(claim_as_bound(claim::universal(2), {.max_value = 999}),
              testing::HasSubstr("collides with probability ≤ 2/m, where m = 1000"));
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
