#include "props/read/open_reader.hpp"

#include <gmock/gmock.h>

#include "baselines/subjects/compile_cache.hpp"
#include "baselines/subjects/open_subject.hpp"
#include "props/check/check.hpp"
#include "props/read/checked_graph.hpp"
#include "props/read/testing/samples.hpp"

namespace kwise::read {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

class opened {
 public:
  explicit opened(const std::string& text, const subject_options& declared = {})
      : source_(text, declared),
        box_(file_subject(source_.path(), declared)),
        reader_(open_reader(source_.path(), *box_, 1)) {}

  void leave_only_the_library() { reader_ = open_reader(kwise::detail::compiled_library(source_.path()), *box_, 1); }
  check::source_findings prove(const std::string& claimed) { return reader_->prove(check::parse_claim(claimed)); }
  check::outcome check(claim claimed) {
    return check::run(*box_, claimed, {.depth = 0.02, .reader = reader_, .stored_pairs = false});
  }

 private:
  c_subject source_;
  std::shared_ptr<const subject> box_;
  std::shared_ptr<check::source_reader> reader_;
};

TEST(source_proof, covers_the_claims_that_follow_and_no_other) {
  opened quadratic(sample_text("families.c", "folds_61"), in_field_61);
  const check::outcome checked = quadratic.check(claim::independent(3));
  EXPECT_EQ(checked.found, check::verdict::proved);
  // Each of three coefficients is 0 twice as often as it should be.
  EXPECT_NEAR(checked.proof.value().distance / 0x1p-61, 3, 1e-6);
  for (const char* const claimed : {"1-independent", "universal", "2-universal", "xor-universal", "delta-universal",
                                    "almost-universal within 2^-60"})
    EXPECT_TRUE(quadratic.prove(claimed).proof) << claimed;
  for (const char* const claimed :
       {"4-independent", "min-wise", "almost-universal within 2^-62", "delta-universal within 2^-61"}) {
    EXPECT_FALSE(quadratic.prove(claimed).proof) << claimed;
    EXPECT_THAT(quadratic.prove(claimed).notes, ElementsAre(HasSubstr("only known to be 3-independent")));
  }

  opened top_bits("ON_INTEGERS { return (s[0] | 1) * x; }\n", {.bits = bit_field{40, 64}});
  EXPECT_EQ(top_bits.prove("2-universal").proof.value().distance, 0);
  for (const char* const claimed : {"universal", "1.99-universal", "1-independent", "xor-universal within 2/m"})
    EXPECT_FALSE(top_bits.prove(claimed).proof) << claimed;
}

TEST(source_proof, holds_only_on_the_declared_domain_range_and_seed) {
  const std::string linear = "ON_INTEGERS { return ((u128)(s[0] >> 3) * x + (s[1] >> 3)) % P61; }\n";
  const auto with = [](auto change) {
    subject_options declared = in_field_61;
    change(declared);
    return declared;
  };
  for (const auto& [text, declared, why] : std::vector<std::tuple<std::string, subject_options, std::string>>{
           {linear, with([](auto& it) { ++*it.max_key; }), "not below the prime"},
           {linear, with([](auto& it) { it.max_value.reset(); }), "its values"},
           {linear, with([](auto& it) { it.seed_bits = 127; }), "its coefficients are so far from uniform"},
           {sample_text("flawed.c", "short_coefficient"), in_field_61, "its coefficients are so far from uniform"},
           {sample_text("flawed.c", "multiplier_from_half_the_field"), in_field_61, "so far from uniform"},
           {sample_text("flawed.c", "also_hashes_strings"), in_field_61, "also hashes strings"},
           {"ON_INTEGERS { return (s[0] * x + s[1]) >> 32; }\n",
            {.max_key = 0xffff},
            "its values go up to 0xffffffff"}}) {
    const check::source_findings found = opened(text, declared).prove("2-independent");
    EXPECT_FALSE(found.proof) << why;
    EXPECT_THAT(found.notes, Contains(HasSubstr(why)));
  }
}

TEST(source_defect, is_an_input_on_which_the_compiled_function_is_wrong) {
  const check::source_findings found =
      opened(sample_text("flawed.c", "last_test_off_by_one"), in_field_61).prove("2-independent");
  EXPECT_FALSE(found.proof);
  check::source_defect defect = found.defect.value();
  defect.seed.resize(2);
  EXPECT_TRUE(defect.value == prime_61);
  EXPECT_TRUE(defect.right_value == (uint128{defect.seed[0] >> 3} * defect.key + (defect.seed[1] >> 3)) % prime_61);
  EXPECT_THAT(defect.location, testing::StartsWith("sample.c:"));
}

TEST(source_pair, refutes_with_a_sentence_and_no_stored_pair) {
  const check::outcome checked =
      opened(sample_text("string_hashes.c", "murmur3_32"), {.max_value = largest_of(32)}).check(claim::universal());
  ASSERT_EQ(checked.found, check::verdict::refuted);
  EXPECT_THAT(checked.shown->detector, HasSubstr("source"));
  EXPECT_THAT(checked.shown->reason, HasSubstr("cancel"));
  EXPECT_EQ(checked.shown->seen.hits, checked.shown->seen.draws);
}

TEST(library_constants, refute_without_the_source) {
  opened wyhash(sample_text("string_hashes.c", "wyhash_public"), {.key_bytes = length_range{16, 64}});
  wyhash.leave_only_the_library();
  const check::outcome checked = wyhash.check(claim::universal());
  ASSERT_EQ(checked.found, check::verdict::refuted);
  EXPECT_THAT(checked.shown->reason, HasSubstr("constant in the library"));
}

TEST(unread_source, gets_a_note_that_says_why) {
  for (const auto& [name, why] :
       std::map<std::string, std::string>{{"floating_point", "floating point, at sample.c:"},
                                          {"outside_call", "it calls getenv"},
                                          {"loop_on_data", "a loop whose length depends on the data"},
                                          {"huge_graph", "the limit of 500000 nodes"},
                                          {"long_start", "instructions"},
                                          {"only_for_gcc", "Clang cannot compile it"}}) {
    const check::source_findings found = opened(sample_text("flawed.c", name)).prove("universal");
    EXPECT_FALSE(found.proof) << name;
    EXPECT_THAT(found.notes, ElementsAre(testing::AllOf(HasSubstr("The source was not read"), HasSubstr(why))));
  }
}

TEST(large_source, gets_a_note_for_each_limit) {
  opened large("ON_INTEGERS { for (int i = 0; i < 4000; ++i) x = stirred(x + s[0]); return x; }\n");
  EXPECT_THAT(large.prove("universal").notes,
              ElementsAre(HasSubstr("limit of what the prover"), HasSubstr("limit of 20000 nodes")));
}

TEST(unread_source, is_still_searched_when_the_reader_is_missing) {
  opened weak("ON_INTEGERS { return stirred(s[0] ^ (x | 1)); }\n");
  setenv("KWISE_READER", "/no/such/program", 1);
  const check::outcome checked = weak.check(claim::universal());
  EXPECT_EQ(checked.found, check::verdict::refuted);
  EXPECT_THAT(checked.notes, Contains(HasSubstr("clang-16")));
}

TEST(checked_graph, agrees_with_the_compiler_on_the_rarer_parts_of_c) {
  c_subject subject(sample_text("constructs.c", "all"));
  lifted_source source(subject.path());
  EXPECT_NO_THROW(
      checked_graph(source, {kwise::detail::library_for(subject.path())}, subject.spec(), 8, word_stream(1)));
}

TEST(checked_graph, is_refused_if_the_compiled_function_is_another) {
  c_subject read("ON_INTEGERS { return s[0] + x; }\n");
  const c_subject compiled("ON_INTEGERS { return s[0] + x + (x == 0); }\n");
  lifted_source source(read.path());
  EXPECT_THROW(checked_graph(source, {kwise::detail::library_for(compiled.path())}, read.spec(), 8, word_stream(1)),
               unreadable);
}

}  // namespace
}  // namespace kwise::read
