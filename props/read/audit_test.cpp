#include "props/read/testing/audit.hpp"

#include <gmock/gmock.h>

#include "props/read/checked_graph.hpp"

namespace kwise::read {
namespace {

using testing::HasSubstr;

TEST(prover_audit, finds_nothing_false_in_its_first_mutants) {
  const auto all = shuffled_mutants();
  EXPECT_GT(all.size(), 2000);
  std::map<audit_outcome, int> counts;
  // Most mutants are no family at all, so this goes on until the audit has had proofs to check.
  for (const auto& [sample, changed] : std::span(all).first(100)) {
    if (counts[audit_outcome::same_function] == 2) break;
    const audit_result result = audit(sample, changed, 0.1);
    EXPECT_NE(result.outcome, audit_outcome::wrong) << sample.name << ": " << changed.line << ": " << result.detail;
    ++counts[result.outcome];
  }
  EXPECT_GT(counts[audit_outcome::not_recognised], 0);
  EXPECT_EQ(counts[audit_outcome::same_function], 2);
}

TEST(prover_audit, sees_a_planted_false_proof) {
  c_subject flawed(sample_text("flawed.c", "last_test_off_by_one"), in_field_61);
  const graph code = flawed.on_integers();
  const recognition near = recognise(code, shape_of(flawed.spec()), word_stream(1), defect_search_choice::skip);
  EXPECT_THAT(fault_of_match(flawed, code, near.match.value(), 1), HasSubstr("leaves its family"));

  c_subject toy(sample_text("families.c", "toy_multiply_shift"), {.max_key = 63, .max_value = 7, .seed_bits = 8});
  const graph toy_code = toy.on_integers();
  family_match match = recognise(toy_code, shape_of(toy.spec()), word_stream(1)).match.value();
  EXPECT_EQ(fault_of_match(toy, toy_code, match, 1), "");
  match.universality = 1;
  EXPECT_THAT(fault_of_match(toy, toy_code, match, 1), HasSubstr("exact count"));
  match.universality = 0;
  match.independence = 1;
  EXPECT_THAT(fault_of_match(toy, toy_code, match, 1), HasSubstr("exact count"));
}

}  // namespace
}  // namespace kwise::read
