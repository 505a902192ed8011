#include "props/check/check.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <atomic>

#include "baselines/subjects/family_subject.hpp"
#include "props/check/check_json.hpp"
#include "props/check/shrink.hpp"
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
  EXPECT_EQ(run(*from_catalog("xxh64"), claim::universal(), {.depth = 0.02, .stored_pairs = false}).found,
            verdict::not_refuted);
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

TEST(check, the_checks_of_a_profile_share_one_false_alarm_rate) {
  const profile found = run_profile(*from_catalog("poly2"), {.depth = 0.005, .false_alarm_rate = 1e-6});
  // One check of collisions, and at most one for each k.
  for (const outcome& checked : {found.collisions, *found.survives, *found.falls})
    EXPECT_DOUBLE_EQ(checked.false_alarm_rate * (1 + largest_independence), 1e-6);
}

TEST(check, a_search_that_finds_nothing_leads_with_where_it_looked) {
  const std::string text = describe(run(*from_catalog("random"), claim::universal(), {.depth = 0.01}));
  EXPECT_LT(text.find("The search covered"), text.find("It did not cover"));
  EXPECT_LT(text.find("It did not cover"), text.find("key tuples"));
  EXPECT_THAT(text,
              testing::AllOf(HasSubstr("Two keys may collide under every draw"), HasSubstr("of the 65,537 lengths")));
}

TEST(check, notes_bits_that_are_far_worse_than_the_whole_value) {
  const auto hash = +[](seed s, word x) { return (s[0] ^ x) * 0x517cc1b727220a95; };
  const outcome whole =
      run(*function_subject("product", hash), claim::universal(), {.depth = 0.02, .command = "CHECK"});
  EXPECT_EQ(whole.found, verdict::not_refuted);
  EXPECT_THAT(whole.notes, testing::Contains(testing::AllOf(HasSubstr("0 and 65536 always agree in the low 16 bits"),
                                                            HasSubstr("CHECK --bits 0:16 --claim universal"))));
  EXPECT_EQ(
      run(*function_subject("product", hash, {.bits = bit_field{0, 16}}), claim::universal(), {.depth = 0.02}).found,
      verdict::refuted);

  const auto reversed = +[](seed s, word x) { return __builtin_bswap64((s[0] ^ x) * 0x517cc1b727220a95); };
  EXPECT_THAT(run(*function_subject("reversed", reversed), claim::universal(), {.depth = 0.02}).notes,
              testing::Contains(HasSubstr("--bits 48:64")));
  EXPECT_THAT(run(*from_catalog("poly2"), claim::universal(), {.depth = 0.02}).notes, testing::IsEmpty());
  const auto constant = +[](seed s, word /*x*/) { return s[0]; };
  EXPECT_THAT(run(*function_subject("no worse", constant), claim::independent(1), {.depth = 0.02}).notes,
              testing::IsEmpty());
}

TEST(check, shrinks_a_witness) {
  const auto box = function_subject(
      "times 33", +[](seed s, const void* data, std::size_t size) {
        word value = s[0];
        for (const char byte : zoo::text(data, size)) value = value * 33 + static_cast<unsigned char>(byte);
        return value;
      });
  const options chosen{.depth = 0.1};
  detail::sampler source(*box, word_stream(1), 1);
  detail::search hunt(source, claim::universal(), chosen);
  const std::string around(300, 'x');
  ASSERT_TRUE(hunt.propose({.keys = {around + "Ab" + around + "Ab", around + "BA" + around + "BA"}}, 0, "test"));
  detail::shrink_witness(hunt);
  EXPECT_EQ(formula(hunt.found()->happening), R"(h("Ab") = h("BA"))");
  EXPECT_TRUE(hunt.found()->seen.refutes(chosen.false_alarm_rate));
  const outcome checked = run(*box, claim::universal(), chosen);
  EXPECT_THAT(std::get<std::string>(checked.shown->happening.keys[0]), testing::SizeIs(2));
}

TEST(check, shrinks_a_witness_by_blocks_of_any_size) {
  const auto box = function_subject(
      "skips a byte of a four-byte tail", +[](seed s, const void* data, std::size_t size) {
        std::string bytes(zoo::text(data, size));
        if (size % 7 == 4) bytes[size - 3] = '?';
        return zoo::ideal(s, bytes);
      });
  const options chosen{.depth = 0.1};
  detail::sampler source(*box, word_stream(1), 1);
  detail::search hunt(source, claim::universal(), chosen);
  const std::string blocks(std::size_t{7} * 45, 'x');
  ASSERT_TRUE(hunt.propose({.keys = {blocks + "tail", blocks + "toil"}}, 0, "test"));
  detail::shrink_witness(hunt);
  EXPECT_EQ(formula(hunt.found()->happening), R"(h("tail") = h("toil"))");
}

TEST(check, shows_where_long_keys_differ_in_one_notation) {
  std::string other(1000, 'a');
  other[700] = '\1';
  const std::string text = describe({.spec = {.takes_bytes = true},
                                     .claimed = claim::universal(),
                                     .found = verdict::refuted,
                                     .shown = witness{{.keys = {std::string(1000, 'a'), other}}, {1, 1}}});
  EXPECT_THAT(
      text, testing::AllOf(HasSubstr("x1 = ...bytes(616161616161616161"), HasSubstr("x2 = ...bytes(616161616161616101"),
                           HasSubstr("shown from byte 692"), HasSubstr("in byte 700, counting from 0")));
}

TEST(check, a_min_wise_verdict_gives_its_largest_set) {
  const outcome checked = run(*from_catalog("random"), claim::min_wise(), {.depth = 0.02});
  EXPECT_EQ(checked.found, verdict::not_refuted);
  EXPECT_GE(checked.largest_set, 32);
  EXPECT_THAT(describe(checked), HasSubstr(fmt::format("the largest s tried is {}", checked.largest_set)));
}

TEST(check, keeps_a_meter_up_to_date) {
  static progress meter;
  static std::vector<double> shares;
  const auto box = function_subject(
      "watching", +[](seed s, word x) {
        if (s[2] % 64 == 0 && x == 0) shares.push_back(meter.now().share_done);
        return zoo::ideal(s, x);
      });
  shares.clear();
  meter.enter_part(0, 1);
  run(*box, claim::independent(2), {.depth = 0.01, .threads = 1, .meter = &meter});
  EXPECT_TRUE(std::ranges::is_sorted(shares));
  for (const double share : {0.2, 0.5, 0.8}) EXPECT_THAT(shares, testing::Contains(testing::DoubleNear(share, 0.15)));
  EXPECT_GT(meter.now().share_done, 0.95);
}

class canned_reader : public source_reader {
 public:
  source_findings findings;
  std::vector<subject_key> pair;

  source_findings prove(const claim& /*claimed*/) override { return findings; }
  std::optional<std::string> find_pair(detail::search& hunt) override {
    return hunt.propose({.keys = pair}, 0, "reading") ? std::optional("they are twins") : std::nullopt;
  }
};

TEST(check, reports_what_a_reader_of_the_source_finds) {
  const auto box = function_subject(
      "twins", +[](seed s, word x) { return zoo::ideal(s, x == 987654321 ? 12345 : x); });
  const auto reader = std::make_shared<canned_reader>();
  const auto checked = [&] { return run(*box, claim::universal(), {.depth = 0.002, .reader = reader}); };
  reader->pair = {1UL, 2UL};
  reader->findings = {.defect = source_defect{"a line", {3}, 4, 5, 6}, .notes = {"it has a loop"}};
  const outcome faulty = checked();
  EXPECT_EQ(faulty.found, verdict::not_refuted) << "a pair that does not collide is no witness";
  EXPECT_THAT(describe(faulty), testing::AllOf(testing::StartsWith("defect"), HasSubstr("Note: it has a loop")));
  EXPECT_THAT(to_json(faulty, subject_origin::file), HasSubstr("\"right_value\": 6"));

  reader->pair = {12345UL, 987654321UL};
  EXPECT_THAT(describe(checked()), testing::AllOf(HasSubstr("\nrefuted"), HasSubstr("they are twins")));

  reader->findings = {.proof = source_proof{"algebra", "a line", 0x1p-60}};
  const outcome proved = checked();
  EXPECT_THAT(describe(proved), testing::AllOf(testing::StartsWith("proved"), HasSubstr("at most 2^-60")));
  EXPECT_THAT(to_json(proved, subject_origin::file), HasSubstr("\"method\": \"algebra\""));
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
