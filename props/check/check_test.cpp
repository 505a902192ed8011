#include "props/check/check.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <atomic>

#include "baselines/subjects/family_subject.hpp"
#include "props/check/testing/zoo_parts.hpp"
#include "support/testing/refusal.hpp"

namespace kwise::check {
namespace {

using testing::HasSubstr;
using zoo::seed;
using zoo::word;

std::shared_ptr<const subject> from_catalog(std::string_view name, const subject_options& shape = {}) {
  return family_subject(*find_family(name), shape);
}

TEST(check, gives_the_same_result_on_any_number_of_threads) {
  const auto box = from_catalog("poly3-m61", {.max_value = 0xffff});
  for (const claim claimed : {claim::independent(3), claim::independent(4), claim::universal()}) {
    const outcome alone = run(*box, claimed, {.depth = 0.02, .threads = 1});
    const outcome shared = run(*box, claimed, {.depth = 0.02, .threads = 5});
    EXPECT_EQ(alone.shown, shared.shown);
    EXPECT_EQ(alone.searched, shared.searched);
  }
}

TEST(check, sees_the_smallest_bias_that_it_says_it_could) {
  static double bias = 0;
  const auto box = function_subject(
      "bent coin",
      +[](seed s, word x) {
        const bool forced = x == 0 && static_cast<double>(s[2]) < 2 * bias * 0x1p64;
        return zoo::ideal(s, x) >> 56 | (forced ? 16 : 0);
      },
      zoo::widths(64, 8));
  bias = 0;
  const outcome fair = run(*box, claim::independent(1), {.depth = 0.05});
  ASSERT_EQ(fair.found, verdict::not_refuted);
  EXPECT_LT(fair.smallest_bias(), 0.03);
  bias = fair.smallest_bias();
  EXPECT_EQ(run(*box, claim::independent(1), {.depth = 0.05}).found, verdict::refuted);
}

TEST(check, finds_with_suspects_what_it_cannot_find_alone) {
  const auto box = function_subject(
      "one relation", +[](seed s, word x) {
        return x == 0x123456789abc ? zoo::ideal(s, 0xfeedface) ^ std::rotl(zoo::ideal(s, 0xdecade), 9)
                                   : zoo::ideal(s, x);
      });
  options chosen{.depth = 0.02};
  EXPECT_EQ(run(*box, claim::independent(3), chosen).found, verdict::not_refuted);
  chosen.suspects = {0xdecadeUL, 5UL, 0x123456789abcUL, 5UL, 77UL, 0xfeedfaceUL};
  const outcome checked = run(*box, claim::independent(3), chosen);
  ASSERT_EQ(checked.found, verdict::refuted);
  EXPECT_THAT(checked.shown->detector, HasSubstr("your suspects"));
  EXPECT_EQ(run(*box, claim::independent(2), chosen).found, verdict::not_refuted);
}

TEST(check, refuses_suspects_that_the_subject_cannot_take) {
  const auto box = function_subject("narrow", +[](seed s, word x) { return s[0] + x; }, {.max_key = 255});
  EXPECT_THAT(refusal_of([&] { run(*box, claim::universal(), {.suspects = {256UL}}); }),
              HasSubstr("outside the domain"));
  EXPECT_THAT(refusal_of([&] { run(*box, claim::universal(), {.suspects = {std::string("a")}}); }),
              HasSubstr("strings"));
}

TEST(check, refutes_xxhash_through_its_known_witnesses) {
  for (const char* name : {"xxh3", "xxh64"}) {
    for (const claim claimed : {claim::independent(2), claim::universal()}) {
      const outcome checked = run(*from_catalog(name), claimed, {.depth = 0.2});
      ASSERT_EQ(checked.found, verdict::refuted) << name << " as " << to_string(claimed);
      EXPECT_THAT(checked.shown->detector, HasSubstr("published"));
    }
  }
}

TEST(check, notes_a_short_seed_a_composite_modulus_and_an_unused_range) {
  const auto notes_of = [](const std::shared_ptr<const subject>& box, unsigned order) {
    return fmt::format("{}", fmt::join(run(*box, claim::independent(order), {.depth = 0.002}).notes, "\n"));
  };
  EXPECT_THAT(notes_of(from_catalog("random"), 4), HasSubstr("cannot make a family exactly 4-independent"));
  EXPECT_EQ(notes_of(from_catalog("poly4-m61"), 4), "");
  const auto hash = +[](seed s, word x) { return zoo::polynomial_mod(1001, s, 2, x); };
  EXPECT_THAT(notes_of(function_subject("composite", hash, zoo::reduced_from(1001, zoo::ranged(1001, 1001))), 2),
              HasSubstr("1001 is not prime"));
  EXPECT_THAT(notes_of(function_subject("narrow", hash), 2), HasSubstr("below 2^10"));
}

TEST(check, a_profile_has_the_largest_k_and_the_witness_above_it) {
  const profile cubic = run_profile(*from_catalog("poly4"), {.depth = 0.02});
  EXPECT_EQ(cubic.survives->claimed, claim::independent(4));
  EXPECT_EQ(cubic.falls->claimed, claim::independent(5));
  EXPECT_EQ(cubic.falls->shown->happening.keys.size(), 5);

  const profile product = run_profile(*from_catalog("multiply-shift", {.max_value = 15}), {.depth = 0.05});
  EXPECT_FALSE(product.survives);
  EXPECT_EQ(product.falls->claimed, claim::independent(1));
  EXPECT_NEAR(product.collisions.shown->seen.frequency(), 2.0 / 16, 0.04);
}

TEST(check, a_witness_stops_refuting_once_the_hash_is_fixed) {
  const outcome broken = run(*from_catalog("poly2"), claim::independent(3));
  const outcome again = replay(*from_catalog("poly2"), broken.claimed, *broken.shown);
  EXPECT_EQ(again.found, verdict::refuted);
  const outcome fixed = replay(*from_catalog("poly3"), broken.claimed, *broken.shown);
  EXPECT_EQ(fixed.found, verdict::not_refuted);
  EXPECT_NE(fixed.shown->seen.hits,
            replay(*from_catalog("poly3"), broken.claimed, *broken.shown, {.seed = 2}).shown->seen.hits);
  EXPECT_THAT(refusal_of([&] { replay(*from_catalog("poly2"), claim::independent(2), *broken.shown); }),
              HasSubstr("does not apply"));
}

TEST(check, a_witness_is_not_reported_for_a_function_with_two_answers) {
  // It is only erratic on a key that the first vetting does not try.
  static std::atomic<word> calls = 0;
  const auto box = function_subject(
      "erratic", +[](seed s, word x) { return x == 1UL << 63 ? ++calls % 7 : zoo::ideal(s, x); });
  EXPECT_THROW(run(*box, claim::independent(1), {.depth = 0.1}), subject_error);
}

}  // namespace
}  // namespace kwise::check
