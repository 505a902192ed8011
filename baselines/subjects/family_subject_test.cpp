#include "baselines/subjects/family_subject.hpp"

#include <gmock/gmock.h>

#include "baselines/subjects/function_subject.hpp"

namespace kwise {
namespace {

any_function first_draw_of(const family_entry& family) {
  word_stream words(3);
  return family.draw(words);
}

TEST(family_subject, narrowing_keeps_the_top_bits) {
  for (const family_entry& family : family_catalog()) {
    const any_function wide = first_draw_of(family);
    const any_function narrow = first_draw_of(narrowed_family(family, {.max_value = 0xff}));
    for (std::uint64_t key = 0; key < 50; ++key)
      ASSERT_EQ(narrow(key), wide(key) >> (family.spec.output_bits() - 8)) << family.name;
  }
}

TEST(family_subject, bits_are_taken_after_narrowing_and_keep_only_independence) {
  const family_entry& family = *find_family("poly3");
  const subject_options shape{.max_value = 0xffffffff, .bits = bit_field{4, 12}};
  const any_function part = first_draw_of(narrowed_family(family, shape));
  EXPECT_EQ(part(7), first_draw_of(family)(7) >> 36 & 0xff);
  EXPECT_EQ(part.spec().max_value, 0xff);
  std::uint64_t value = 0;
  family_subject(family, shape)->evaluate({.words = word_stream(3)}, std::vector<subject_key>{7UL}, {&value, 1});
  EXPECT_EQ(value, part(7));
  EXPECT_EQ(part.spec().claimed, claim::independent(3));
  EXPECT_EQ(narrowed_family(*find_family("multiply-shift"), {.bits = bit_field{0, 8}}).spec.claimed, claim{});
  EXPECT_THROW(narrowed_family(family, {.max_value = 255, .bits = bit_field{4, 12}}), subject_error);
}

TEST(family_subject, a_family_cannot_be_widened_or_given_other_seeds) {
  const family_entry& family = *find_family("poly2-m61");
  EXPECT_EQ(narrowed_family(family, {.max_key = detail::low_mask(61), .max_value = detail::low_mask(61)}).spec.max_key,
            family.spec.max_key);
  EXPECT_THROW(narrowed_family(family, {.max_value = detail::low_mask(62)}), subject_error);
  EXPECT_THROW(narrowed_family(family, {.seed_bits = 8}), subject_error);
  EXPECT_THROW(first_draw_of(narrowed_family(family, {.max_key = 9}))(10), std::domain_error);
}

TEST(family_subject, a_subject_as_a_family_draws_lasting_and_different_functions) {
  const family_entry family = as_family(function_subject(
      "sum", +[](const std::uint64_t* seed, std::uint64_t key) { return seed[0] + key; }));
  word_stream words(1);
  const any_function first = family.draw(words);
  std::vector<std::uint64_t> keys(40'000, 5);
  first.hash_batch(keys, keys);
  EXPECT_THAT(keys, testing::Each(first(0) + 5));
  EXPECT_NE(first(0), family.draw(words)(0));
  EXPECT_NE(first("a"), first("b"));
}

TEST(family_subject, a_subject_on_strings_gets_an_integer_as_eight_bytes) {
  const any_function function = first_draw_of(as_family(function_subject(
      "first byte", +[](const std::uint64_t* /*seed*/, const void* data, std::size_t size) -> std::uint64_t {
        return 1000 * size + *static_cast<const unsigned char*>(data);
      })));
  EXPECT_EQ(function(0x107), 8007);
  EXPECT_EQ(function("ab"), 2097);
}

}  // namespace
}  // namespace kwise
