#include "reports/sections/verdict_matrix.hpp"

#include <gmock/gmock.h>

#include "reports/sections/named_families.hpp"

namespace kwise {
namespace {

result checked_claim(const char* family, const char* claimed, const char* role, bool refuted) {
  return {.labels = {{"experiment", "check"},
                     {"family", family},
                     {"bits", 64},
                     {"claim", claimed},
                     {"role", role},
                     {"depth", 0.25}},
          .metric = "refuted",
          .value = refuted ? 1.0 : 0.0,
          .method = refuted ? "h(0) = h(1)" : "not-refuted"};
}

TEST(verdict_matrix, the_finding_follows_the_verdicts) {
  std::vector<result> results{checked_claim("poly2", "2-independent", "declared", false),
                              checked_claim("poly2", "3-independent", "above", true)};
  const auto matrix = [&] { return verdict_matrix_sections(selection(results)).at(0); };
  EXPECT_EQ(matrix().finding, "None of the 1 declared claims was refuted, and 1 of the 1 stronger claims fell.");
  EXPECT_EQ(matrix().numbers.rows.at(0).back().text, "h(0) = h(1)");
  EXPECT_THAT(matrix().method, testing::HasSubstr("depth 0.25"));

  results.push_back(checked_claim("other", "universal", "declared", true));
  results.push_back(checked_claim("cipher", "2-independent", "undeclared", false));
  EXPECT_EQ(
      matrix().finding,
      "The checker refuted 1 of the 2 declared claims (other as universal), and 1 of the 2 stronger claims fell; not "
      "refuted: cipher as 2-independent.");
  EXPECT_EQ(matrix().numbers.rows.at(1).at(2).heat, 1);
}

TEST(verdict_matrix, is_absent_without_checks) {
  const std::vector<result> results{{.labels = {{"experiment", "probes"}}, .metric = "hit_probes"}};
  EXPECT_TRUE(verdict_matrix_sections(selection(results)).empty());
}

TEST(named_families, tell_a_proof_and_a_defect_from_a_claim_that_merely_stands) {
  const label_set labels{{"experiment", "check"}, {"family", "mine.c"}, {"claim", "universal"}, {"role", "claimed"}};
  std::vector<result> results{{.labels = {{"experiment", "named"}, {"family", "mine.c"}}},
                              {.labels = labels, .metric = "refuted", .method = "proved"}};
  const auto finding = [&] { return named_family_sections(selection(results)).at(0).finding; };
  EXPECT_EQ(finding(), "This run found no fault with mine.c. It is proved universal.");
  results[1].method = "not-refuted";
  results.push_back({.labels = labels, .metric = "defect", .value = 1});
  EXPECT_THAT(finding(),
              testing::StartsWith("This run found fault with mine.c. It has a defect in its source, and is not"));
}

}  // namespace
}  // namespace kwise
