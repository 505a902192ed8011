#include "bench/plans/structure_report.hpp"

#include <gmock/gmock.h>

#include "bench/probes/testing/recorded.hpp"
#include "reports/sections/structure_sections.hpp"

namespace kwise {
namespace {

TEST(structure_report, fills_every_section_with_a_chart_or_a_table) {
  const recorded file(structure_report_steps({.level = effort::quick}));
  EXPECT_THAT(file.context.notes, testing::IsEmpty());
  const std::vector<section> sections = structure_sections(selection(file.results));
  EXPECT_EQ(sections.size(), 7);
  for (const section& each : sections) EXPECT_GE(each.numbers.rows.size(), 2) << each.title;
}

}  // namespace
}  // namespace kwise
