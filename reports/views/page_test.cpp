#include "reports/views/page.hpp"

#include <gmock/gmock.h>

#include "reports/views/palette.hpp"
#include "reports/views/testing/browser.hpp"

namespace kwise {
namespace {

const std::string awkward_name = R"(</script><b id='x'>"|=1+1\ &amp;<script>errors.push('ran')</script>)";

document awkward_document() {
  const chart plot{
      .x = {awkward_name, axis_scale::powers_of_two},
      .y = {"ns", axis_scale::logarithmic},
      .series = {{awkward_name, "poly5", series_style::measured, {{256, 2, interval{-1, 3}}, {1024, 40}, {2048, 0}}},
                 {"theory", "", series_style::theory, {{256, 1}, {1024, std::nan("")}}}},
      .bands = {{awkward_name, 0, 512}}};
  const text_table wide{std::vector<std::string>(12, awkward_name),
                        {std::vector<table_cell>(12, {awkward_name + " [1, 2]", 0.5})}};
  const bar_chart bars{
      awkward_name, {awkward_name, "worst"}, {{awkward_name, awkward_name, {{2}, {900, {}, awkward_name}}}}};
  const section folded{.title = "folded", .remarks = {awkward_name}, .commands = {awkward_name}, .is_folded = true};
  return {awkward_name,
          awkward_name,
          {awkward_name},
          {{awkward_name,
            {{awkward_name, awkward_name, awkward_name, plot, wide, {awkward_name}, {awkward_name}, bars},
             {"table", "finding", "", std::nullopt, wide},
             folded}},
           {awkward_name, {{.title = "appended"}}, chapter_role::appendix}}};
}

TEST(html_page, draws_its_chart_on_a_phone_and_keeps_text_as_text) {
  const std::string answer = ask_browser(to_html(awkward_document()), 360, R"(
      const canvas = page.document.querySelector('canvas');
      const inked = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.some((byte) => byte);
      const name = page.document.querySelector('.finding').textContent;
      return [`errors ${errors.length}`, `points ${canvas.dataset.points}`, `inked ${inked}`,
              `injected ${!!page.document.getElementById('x')}`, `name length ${name.length}`,
              `same in chart ${page.Chart.getChart(canvas).data.datasets[0].label === name}`,
              `overflows ${page.document.documentElement.scrollWidth > 360}`,
              `loads ${page.document.querySelectorAll('[src], link').length}`,
              `cut bars ${page.document.querySelectorAll('.bar.cut').length}`,
              `folded ${[...page.document.querySelectorAll('details:not([open]) > section')].map((each) => each.id)}`,
             ].join(', ');)");
  EXPECT_EQ(answer, "errors 0, points 3, inked true, injected false, name length " +
                        std::to_string(awkward_name.size()) +
                        ", same in chart true, overflows false, loads 0, cut bars 1, folded folded,appended");
}

TEST(palette, a_subject_keeps_its_look_and_no_two_share_one) {
  palette looks;
  const std::vector<std::string> subjects{"poly2", "poly3", "poly4", "poly5", "worst2", "absl", "mine", "yours"};
  for (const std::string& a : subjects) {
    for (const std::string& b : subjects) EXPECT_EQ(looks.look_of(a) == looks.look_of(b), a == b);
  }
}

}  // namespace
}  // namespace kwise
