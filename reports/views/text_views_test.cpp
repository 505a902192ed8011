#include "reports/views/text_views.hpp"

#include <gmock/gmock.h>

#include <iterator>
#include <sstream>

#include "reports/views/testing/terminal_text.hpp"
#include "reports/views/wrapping.hpp"

namespace kwise {
namespace {

TEST(text_views, terminal_columns_align_by_characters_and_drop_control_codes) {
  const text_table table{{"name", "ratio"}, {{{"2×"}, {"a\x1b[2J"}}, {{"longer"}}}};
  EXPECT_EQ(to_terminal(table), "name    ratio\n2×      a [2J\nlonger\n");
}

TEST(text_views, a_section_of_any_shape_fits_the_terminal_and_loses_no_character) {
  for (const std::size_t columns : {1U, 2U, 3U, 5U, 12U}) {
    for (const std::string& cell : {std::string("×"), std::string("× 1.42 [1.38, 1.47] and some more words"),
                                    std::string(250, 'w') + "×", std::string(120, ' ') + "[×"}) {
      const std::vector<table_cell> row(columns, {cell});
      const std::string text = to_terminal(
          {.title = cell, .finding = cell, .numbers = {std::vector<std::string>(columns, "h"), {row, row}}});
      EXPECT_LE(widest_line(text), terminal_columns) << text;
      EXPECT_GE(std::ranges::count(text, '\x97'), 2 + 2 * columns) << "the second byte of ×\n" << text;
    }
  }
}

TEST(text_views, a_line_breaks_at_a_space_outside_an_interval) {
  const std::string start(90, 'w');
  EXPECT_EQ(wrapped(start + " [1.38, 1.47] end", "  "), start + "\n  [1.38, 1.47] end\n");
}

TEST(text_views, a_summary_keeps_to_its_words_and_leaves_out_what_is_folded) {
  const section open{.title = "open",
                     .finding = "a finding",
                     .numbers = {{"name"}, std::vector(100, std::vector<table_cell>{{"a cell"}})}};
  document report{.chapters = {{"story", {{.title = "folded", .is_folded = true}, open}},
                               {"behind", {{.title = "appended"}}, chapter_role::appendix}}};
  for (const std::size_t sections : {2U, 10U, 1000U}) {
    report.chapters[0].sections.resize(sections, open);
    std::istringstream summary(to_summary(report, "rest.md"));
    EXPECT_THAT(summary.str(),
                testing::AllOf(testing::HasSubstr("a finding\n\n| name |"), testing::HasSubstr("(rest.md)"),
                               testing::Not(testing::ContainsRegex("folded|appended"))))
        << sections;
    EXPECT_LE(std::distance(std::istream_iterator<std::string>(summary), {}), most_summary_words);
  }
  EXPECT_THAT(to_markdown(report), testing::AllOf(testing::HasSubstr("folded"), testing::HasSubstr("appended")));
}

TEST(text_views, a_summary_keeps_only_the_intervals_of_what_is_unresolved) {
  const section ratios{.numbers = {{"a", "b"}, {{{"2× [1.9, 2.1]"}, {"unresolved: 2× [0.9, 4]"}}}}};
  EXPECT_THAT(to_summary({.chapters = {{"story", {ratios}}}}, "rest.md"),
              testing::HasSubstr("| 2× | unresolved: 2× \\[0.9, 4\\] |"));
}

TEST(text_views, text_stays_text_in_markdown) {
  const text_table table{{"a|b"}, {{{"<img src=x>\n*[link](y)*"}}}};
  EXPECT_EQ(to_markdown(table), "| a\\|b |\n| --- |\n| \\<img src=x\\> \\*\\[link\\](y)\\* |\n");
}

}  // namespace
}  // namespace kwise
