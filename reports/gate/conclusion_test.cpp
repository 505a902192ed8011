#include "reports/gate/conclusion.hpp"

#include <gmock/gmock.h>

#include "reports/gate/data_outputs.hpp"
#include "reports/gate/text_outputs.hpp"

namespace kwise {
namespace {

using testing::HasSubstr;

const change unjudged_change{.name = "unjudged", .ratio = 10};
const change bounded_change{.name = "bounded", .ratio = 1, .bounds = interval{0.9, 1.0791, 0.995}, .seconds = 1.5};

TEST(gate_conclusion, a_pass_says_what_was_ruled_out) {
  const gate_outcome outcome{.evidence = gate_evidence::paired_runs, .changes = {bounded_change}};
  EXPECT_EQ(status_of(outcome, {}), gate_status::passes);
  EXPECT_THAT(conclusion(outcome, {}), HasSubstr("No benchmark is more than 8.0% slower, at 99%."));
}

TEST(gate_conclusion, with_nothing_judged_no_format_passes) {
  const gate_outcome outcome{.changes = {unjudged_change, {.verdict = change_verdict::added}},
                             .remedy = "Give --budget 9s."};
  EXPECT_EQ(status_of(outcome, {}), gate_status::blind);
  EXPECT_EQ(status_of(outcome, {.fails_inconclusive = true}), gate_status::blind);
  EXPECT_THAT(to_json(outcome, {}), HasSubstr(R"("passed": false)"));
  EXPECT_THAT(to_junit(outcome, {}), HasSubstr(R"(errors="1")"));
  EXPECT_THAT(to_markdown(outcome, {}), testing::AllOf(HasSubstr("no answer"), HasSubstr("budget 9s")));
}

TEST(gate_conclusion, every_format_says_how_much_was_judged) {
  const gate_outcome outcome{.changes = {unjudged_change, bounded_change}};
  EXPECT_EQ(status_of(outcome, {}), gate_status::passes_in_part);
  EXPECT_EQ(status_of(outcome, {.fails_inconclusive = true}), gate_status::fails);
  const std::string terminal = to_terminal(outcome, {}, colouring::plain);
  EXPECT_THAT(terminal.substr(0, terminal.find('\n')), HasSubstr("Judged 1 of 2"));
  for (const std::string& text :
       {terminal.substr(terminal.rfind("\nThe")), to_markdown(outcome, {}), to_junit(outcome, {})})
    EXPECT_THAT(text, HasSubstr("passes in part, having judged 1 of 2"));
}

TEST(gate_conclusion, junit_has_times_and_its_text_as_content) {
  EXPECT_THAT(to_junit({.changes = {bounded_change}}, {.fails_inconclusive = true}),
              testing::ContainsRegex(R"(name="bounded" time="1.500"><failure [^>]*>inconclusive[^<]*</failure>)"));
}

}  // namespace
}  // namespace kwise
