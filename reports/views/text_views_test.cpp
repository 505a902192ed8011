#include "reports/views/text_views.hpp"

#include <gtest/gtest.h>

namespace kwise {
namespace {

TEST(text_views, terminal_columns_align_by_characters_and_drop_control_codes) {
  const text_table table{{"name", "ratio"}, {{{"2×"}, {"a\x1b[2J"}}, {{"longer"}}}};
  EXPECT_EQ(to_terminal(table), "name    ratio\n2×      a [2J\nlonger\n");
}

TEST(text_views, text_stays_text_in_markdown) {
  const text_table table{{"a|b"}, {{{"<img src=x>\n*[link](y)*"}}}};
  EXPECT_EQ(to_markdown(table), "| a\\|b |\n| --- |\n| \\<img src=x\\> \\*\\[link\\](y)\\* |\n");
}

}  // namespace
}  // namespace kwise
