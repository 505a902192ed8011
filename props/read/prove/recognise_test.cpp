#include "props/read/prove/recognise.hpp"

#include <gmock/gmock.h>

#include "props/read/checked_graph.hpp"
#include "props/read/samples/shipped.cc"  // NOLINT(bugprone-suspicious-include): to compare with what is read
#include "props/read/testing/samples.hpp"

namespace kwise::read {
namespace {

using testing::HasSubstr;

claim strongest_claim(const family_match& match) {
  return match.independence < 2 ? claim::universal(match.universality) : claim::independent(match.independence);
}

class sound_code : public testing::TestWithParam<sound_sample> {};

TEST_P(sound_code, is_recognised_as_its_family_and_no_stronger_one) {
  const sound_sample& sample = GetParam();
  c_subject subject(sample_text("families.c", sample.name), sample.declared);
  const graph code = subject.on_integers();
  const recognition found = recognise(code, shape_of(subject.spec()), word_stream(1), defect_search_choice::skip);
  ASSERT_TRUE(found.match);
  EXPECT_EQ(found.match->obstacle, "");
  EXPECT_THAT(found.match->family, HasSubstr(sample.family));
  EXPECT_EQ(to_string(strongest_claim(*found.match)), to_string(sample.claimed));
  EXPECT_TRUE(found.match->max_value == subject.spec().largest_value());
  EXPECT_LT(found.match->seed_distance, sample.is_toy() ? 0.5 : 0x1p-56);
}

INSTANTIATE_TEST_SUITE_P(each, sound_code, testing::ValuesIn(sound_samples()), testing::PrintToStringParamName());

TEST(shipped_families, are_recognised_from_their_headers) {
  struct shipped_family {
    const char* name;
    std::uint64_t (*compiled)(const std::uint64_t*, std::uint64_t);
    claim claimed;
    std::uint64_t max_key = largest_of(64);
    std::uint64_t max_value = max_key;
  };
  const auto k = claim::independent;
  use_built_reader();
  const std::string flags = "-I'" KWISE_SOURCE_DIR "/impl'";
  setenv("CXXFLAGS", flags.c_str(), 1);
  lifted_source source(sample_path("shipped.cc"));
  unsetenv("CXXFLAGS");
  for (const shipped_family& each : std::vector<shipped_family>{
           {"multiply_shift", shipped::multiply_shift, claim::universal(2), largest_of(64), largest_of(20)},
           {"multiply_add_shift", shipped::multiply_add_shift, k(2)},
           {"tabulation", shipped::tabulation, k(3)},
           {"binary_2", shipped::binary_2, k(2)},
           {"binary_3", shipped::binary_3, k(3)},
           {"binary_4", shipped::binary_4, k(4)},
           {"binary_5", shipped::binary_5, k(5)},
           {"mod_61_2", shipped::mod_61_2, k(2), prime_61 - 1},
           {"mod_61_5", shipped::mod_61_5, k(5), prime_61 - 1},
           {"mod_61_8", shipped::mod_61_8, k(8), prime_61 - 1},
           {"mod_89_2", shipped::mod_89_2, k(2)},
           {"mod_89_4", shipped::mod_89_4, k(4)},
           {"mod_89_5", shipped::mod_89_5, k(5)},
           {"carter_wegman", shipped::carter_wegman, k(2)}}) {
    SCOPED_TRACE(each.name);
    const declared_shape shape{each.max_key, each.max_value, 0, 64 * 2048};
    graph code;
    EXPECT_NO_THROW(code = source.lift({shape.seed_bits, false, bit_width(each.max_key), few_rounds, each.name}));
    if (code.size() == 0) continue;
    const recognition found = recognise(code, shape, word_stream(1), defect_search_choice::skip);
    EXPECT_TRUE(found.match) << found.ran_out_of_work;
    if (!found.match) continue;
    EXPECT_EQ(found.match->obstacle, "");
    EXPECT_EQ(to_string(strongest_claim(*found.match)), to_string(each.claimed));
    EXPECT_TRUE(found.match->max_value == each.max_value);
    EXPECT_LT(found.match->seed_distance + 8 * found.match->value_distance, 0x1p-56);
    match_problem problem{code, shape, word_stream(2)};
    for (int i = 0; i < 8 && found.match->reference; ++i) {
      const input given = problem.random_input();
      EXPECT_EQ(low_word(found.match->reference(given)), each.compiled(given.seed.data(), given.integer()));
    }
  }
}

struct flawed_sample {
  std::string name;
  subject_options declared;
  std::string obstacle;  ///< a part of it; empty if the code resembles no family

  friend void PrintTo(const flawed_sample& it, std::ostream* out) { *out << it.name; }
};

const subject_options two_tables{.max_key = 0xffff, .seed_words = 512};
const subject_options top_half{.max_value = largest_of(32)};

class unsound_code : public testing::TestWithParam<flawed_sample> {};

TEST_P(unsound_code, is_not_recognised_and_the_obstacle_is_named) {
  c_subject subject(sample_text("flawed.c", GetParam().name), GetParam().declared);
  const graph code = subject.on_integers();
  const recognition found = recognise(code, shape_of(subject.spec()), word_stream(1), defect_search_choice::skip);
  ASSERT_EQ(found.match.has_value(), !GetParam().obstacle.empty()) << (found.match ? found.match->obstacle : "");
  if (found.match) {
    EXPECT_THAT(found.match->obstacle, HasSubstr(GetParam().obstacle));
  }
}

INSTANTIATE_TEST_SUITE_P(
    each, unsound_code,
    testing::ValuesIn(std::vector<flawed_sample>{
        {"shared_coefficient", in_field_61, "not shown to be independent"},
        {"multiplier_drawn_from_the_addend", in_field_61, ""},
        {"composite_modulus", {.max_key = largest_of(62), .max_value = largest_of(63) - 1}, ""},
        {"even_multiplier", top_half, "neither a uniform odd multiplier"},
        {"short_word", top_half, "keys of 64 bits need a word of 95"},
        {"low_bits", {.max_key = largest_of(32), .max_value = largest_of(32)}, "need a word of 63"},
        {"reducible_modulus", {}, ""},
        {"special_seed_in_binary_field", {}, "degree"},
        {"loop_stops_a_bit_early", {}, ""},
        {"loop_stops_at_a_gap", {}, "degree"},
        {"overlapping_tables", two_tables, "overlap"},
        {"ignored_bit", two_tables, "choose no cell"},
        {"signed_overflow", top_half, "a signed overflow, at sample.c:"},
        {"rare_long_shift", in_field_61, "a shift by the width"},
        {"rare_abort", in_field_61, "an abort"},
        {"counts_its_calls", in_field_61, "state that is kept between calls"},
        {"unset_variable", in_field_61, "never written"},
        {"other_code_for_gcc", in_field_61, "may differ between Clang and your compiler"}}),
    testing::PrintToStringParamName());

class almost_sound_code : public testing::TestWithParam<flawed_sample> {};

TEST_P(almost_sound_code, gives_an_input_on_which_it_leaves_its_family_and_the_line) {
  const std::string text = sample_text("flawed.c", GetParam().name);
  c_subject subject(text, GetParam().declared);
  const graph code = subject.on_integers();
  const recognition found = recognise(code, shape_of(subject.spec()), word_stream(1));
  ASSERT_TRUE(found.match);
  EXPECT_NE(found.match->obstacle, "");
  ASSERT_TRUE(found.flaw);
  EXPECT_LE(found.flaw->given.integer(), subject.spec().max_key);
  EXPECT_TRUE(evaluate(code, found.flaw->given)[code.output] == found.flaw->value);
  EXPECT_TRUE(found.flaw->value != found.flaw->right_value);
  const std::string before = text.substr(0, text.find("/* here */"));
  EXPECT_EQ(found.flaw->place, "sample.c:" + std::to_string(2 + std::ranges::count(before, '\n')));
}

INSTANTIATE_TEST_SUITE_P(each, almost_sound_code,
                         testing::ValuesIn(std::vector<flawed_sample>{{"last_test_off_by_one", in_field_61},
                                                                      {"lost_carry", in_field_61},
                                                                      {"too_lazy", in_field_61},
                                                                      {"no_last_subtraction_89", {}},
                                                                      {"special_key", in_field_61},
                                                                      {"special_key_in_tabulation", two_tables},
                                                                      {"special_key_in_multiply_shift", top_half},
                                                                      {"special_seed_in_binary_field", {}}}),
                         testing::PrintToStringParamName());

}  // namespace
}  // namespace kwise::read
