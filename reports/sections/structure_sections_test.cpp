#include "reports/sections/structure_sections.hpp"

#include <gmock/gmock.h>

namespace kwise {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

result structure_count(const label_set& labels, std::string metric, double value, double expected) {
  return {.labels = with_labels({{"family", "poly5"}, {"keys", "dense"}, {"slots", 1024}, {"load", 0.5}}, labels),
          .metric = std::move(metric),
          .value = value,
          .bounds = interval{value * 0.99, value * 1.01},
          .expected = expected};
}

std::string only_structure_finding(const std::vector<result>& results) {
  const std::vector<section> sections = structure_sections(selection(results));
  return sections.size() == 1 ? sections[0].finding : "not one section";
}

result run_bar(const char* family, int length, double value, double expected) {
  return structure_count({{"experiment", "run_lengths"}, {"family", family}, {"length", length}}, "runs_per_slot",
                         value, expected);
}

result requested_count(const char* metric, double value, double expected) {
  return structure_count({{"experiment", "table_probes"}, {"table", "chained"}}, metric, value, expected);
}

TEST(structure_sections, are_absent_without_their_results) {
  const std::vector<result> others{structure_count({{"experiment", "knuth"}}, "hit_probes", 2, 2)};
  EXPECT_TRUE(structure_sections(selection(others)).empty());
}

TEST(structure_sections, name_the_families_that_leave_the_law_of_lengths) {
  std::vector<result> bars{run_bar("poly5", 1, 0.1, 0.1), run_bar("poly5", 2, 0.0507, 0.05),
                           run_bar("poly2", 1, 0.1, 0.1), run_bar("poly2", 2, 0.05, 0.05)};
  EXPECT_THAT(only_structure_finding(bars),
              AllOf(HasSubstr("not shown to leave Knuth's law; of the counts, all 4 are within 5%"),
                    Not(HasSubstr("furthest"))));
  bars.back() = run_bar("poly2", 2, 0.02, 0.05);
  EXPECT_THAT(only_structure_finding(bars),
              AllOf(HasSubstr("leave Knuth's law under poly2;"), HasSubstr("at length 2, 0.0200 against")));
}

TEST(structure_sections, keep_zero_off_a_logarithmic_axis_but_in_the_table) {
  const std::vector<result> bars{run_bar("poly2", 1, 0.1, 0.1), run_bar("poly2", 2, 0, 0.05)};
  const section shown = structure_sections(selection(bars)).at(0);
  EXPECT_EQ(shown.plot->series.at(0).points.size(), 1);
  EXPECT_EQ(shown.numbers.rows.size(), 2);
}

TEST(structure_sections, give_the_largest_perfect_table) {
  const auto space = [](int size, double value) {
    return structure_count({{"experiment", "perfect_hashing"}, {"table", "fks"}, {"size", size}}, "slots_per_key",
                           value, 2);
  };
  EXPECT_THAT(only_structure_finding({space(5000, 2.01), space(100, 2)}),
              AllOf(HasSubstr("At 5,000 keys"), HasSubstr("2.01 slots per key"), HasSubstr("all 2 are within 5%")));
  EXPECT_THAT(only_structure_finding({space(5000, 2), space(100, 2.9)}), HasSubstr("at size 100, 2.90 against 2.00"));
}

TEST(structure_sections, compare_probe_orders_at_the_highest_load) {
  const auto miss = [](const char* table, double load, double value, double expected) {
    return structure_count({{"experiment", "probe_orders"}, {"table", table}, {"load", load}}, "miss_probes", value,
                           expected);
  };
  std::vector<result> counts{miss("flat", 0.5, 2.5, 2.5), miss("flat", 0.75, 8.5, 8.5),
                             miss("double-hashing", 0.75, 4, 4)};
  EXPECT_THAT(only_structure_finding(counts),
              HasSubstr("8.50 with linear probing, 4.00 with double-hashing; of the counts, all 3 are within"));
  counts.back() = miss("double-hashing", 0.75, 5, 4);
  EXPECT_THAT(only_structure_finding(counts), HasSubstr("of double-hashing at load 0.75"));
}

TEST(structure_sections, take_a_lower_bound_as_an_excess_but_never_as_a_shortfall) {
  result count = requested_count("hit_probes", 1.1, 1.5);
  EXPECT_THAT(only_structure_finding({count}), HasSubstr("is lower"));
  count.caveat = result_caveat::lower_estimate;
  EXPECT_THAT(only_structure_finding({count}), HasSubstr("is unresolved"));
  count = requested_count("hit_probes", 400, 1.5);
  count.bounds.reset();
  EXPECT_THAT(only_structure_finding({count}), HasSubstr("is unresolved"));
  count.caveat = result_caveat::work_limit;
  EXPECT_THAT(only_structure_finding({count}), HasSubstr("≥ 400 against 1.50"));
}

TEST(structure_sections, do_not_trust_draws_that_merely_agree) {
  result tries = requested_count("tries", 1, 1.65);
  tries.bounds = interval{1, 1};
  EXPECT_THAT(only_structure_finding({tries}), HasSubstr("is unresolved"));
}

TEST(structure_sections, say_when_no_perfect_table_was_found) {
  EXPECT_THAT(only_structure_finding({requested_count("failed_tries", 64, 1)}), HasSubstr("64 functions in a row"));
}

}  // namespace
}  // namespace kwise
