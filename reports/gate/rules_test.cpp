#include "reports/gate/rules.hpp"

#include <gmock/gmock.h>

#include "support/testing/refusal.hpp"

namespace kwise {
namespace {

using testing::HasSubstr;

TEST(gate_rules, the_last_matching_pattern_beats_any_default) {
  gate_rules rules;
  EXPECT_EQ(rules.threshold_for("find"), 0.05);
  for (const char* text : {"find=10%", "slots=1024$=0.2", "1%"}) rules.thresholds.push_back(parse_threshold_rule(text));
  EXPECT_EQ(rules.threshold_for("insert"), 0.01);
  EXPECT_EQ(rules.threshold_for("my find slots=10240"), 0.1);
  EXPECT_EQ(rules.threshold_for("my find slots=1024"), 0.2);
}

TEST(gate_rules, refuses_a_threshold_that_could_be_misread) {
  const auto refusal = [](const char* text) { return refusal_of([&] { parse_threshold_rule(text); }); };
  EXPECT_THAT(refusal("5"), HasSubstr("could mean 5% or 500%"));
  EXPECT_THAT(refusal("-1%"), HasSubstr("negative"));
  EXPECT_THAT(refusal("find"), HasSubstr("must be a number"));
  EXPECT_THAT(refusal("a(=5%"), HasSubstr("'a(' is not one"));
  EXPECT_THAT(refusal(R"(a/\d+=5%)"), HasSubstr("[0-9]"));
  EXPECT_EQ(refusal(R"(a\\d=200%)"), "accepted");
}

TEST(gate_rules, a_pattern_may_be_negated_and_a_name_may_be_long) {
  const std::string name = std::string(200'000, 'a') + "z";
  EXPECT_TRUE(name_pattern("^(a|b)*z$", "--filter").matches(name));
  EXPECT_FALSE(name_pattern("-z", "--filter").matches(name));
  EXPECT_TRUE(name_pattern("-z", "--filter").matches("a"));
}

TEST(gate_rules, a_verdict_needs_the_whole_interval) {
  EXPECT_EQ(judge_ratio(interval{1.26, 2}, 0.25), change_verdict::slower);
  EXPECT_EQ(judge_ratio(interval{1.25, 2}, 0.25), change_verdict::inconclusive);
  EXPECT_EQ(judge_ratio(interval{0.8, 1.25}, 0.25), change_verdict::unchanged);
  EXPECT_EQ(judge_ratio(interval{0.5, 0.8}, 0.25), change_verdict::inconclusive);
  EXPECT_EQ(judge_ratio(interval{0.5, 0.79}, 0.25), change_verdict::faster);
  EXPECT_EQ(judge_ratio(std::nullopt, 0.25), change_verdict::inconclusive);
}

TEST(gate_rules, flags_decide_whether_vanished_and_inconclusive_fail) {
  const auto failing = [](const gate_rules& rules) {
    std::string marks;
    for (int verdict = 0; verdict <= static_cast<int>(change_verdict::unchanged); ++verdict) {
      marks += rules.fails({.verdict = static_cast<change_verdict>(verdict)}) ? 'x' : '.';
    }
    return marks;
  };
  EXPECT_EQ(failing({}), "xxxx......");
  EXPECT_EQ(failing({.fails_inconclusive = true, .allows_vanished = true}), "x.xxxx....");
}

}  // namespace
}  // namespace kwise
