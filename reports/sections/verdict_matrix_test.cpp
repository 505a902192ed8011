#include "reports/sections/verdict_matrix.hpp"

#include <gmock/gmock.h>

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

}  // namespace
}  // namespace kwise
