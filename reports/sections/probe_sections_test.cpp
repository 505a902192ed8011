#include "reports/sections/probe_sections.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <functional>

#include "reports/sections/probe_summary.hpp"

namespace kwise {
namespace {

using testing::HasSubstr;

class probe_sections : public testing::Test {
 protected:
  /// A mean for which Knuth gives 2, with a 95% interval of 1%.
  result& add(const label_set& labels, const char* metric, double value) {
    const label_set usual{
        {"experiment", "everyday"}, {"table", "flat"}, {"keys", "dense"}, {"slots", 4096}, {"load", 0.5}};
    return results_.emplace_back(result{.labels = with_labels(usual, labels),
                                        .metric = metric,
                                        .value = value,
                                        .bounds = interval{value * 0.99, value * 1.01},
                                        .expected = 2,
                                        .method = "of some draws"});
  }

  void add_sweep(const label_set& labels, const char* metric, const std::function<double(double)>& cost_at_bits) {
    for (int bits = 8; bits <= 18; bits += 2)
      add(with_labels(labels, {{"slots", 1 << bits}}), metric, cost_at_bits(bits));
  }

  void add_draws(const char* family, double median, double p99) {
    add({{"family", family}}, "hit_probes", 2);
    add({{"family", family}}, "hit_probes_median", median);
    add({{"family", family}}, "hit_probes_p99", p99);
    add({{"family", family}}, "hit_probes_worst", 2 * p99);
  }

  [[nodiscard]] selection all() const { return selection(results_); }

  std::vector<result> results_;
};

TEST_F(probe_sections, cope_with_any_part_of_a_run) {
  add_draws("random", 2, 2.1);
  add_draws("poly5", 2, 2.1);
  add_sweep({{"experiment", "worst_case"}, {"family", "worst2"}}, "query_probes", [](double bits) { return bits; });
  add_sweep({{"experiment", "growth"}, {"family", "poly3"}}, "hit_probes", [](double bits) { return bits; });
  add({{"experiment", "knuth"}, {"family", "poly2"}}, "hit_probes", 2);
  add({{"experiment", "bad_keys"}, {"family", "poly3"}}, "hit_probes", 2);
  for (const auto make : {theory_table_sections, probe_growth_sections, draw_distribution_sections, probe_heat_sections,
                          bad_key_sections, knuth_curve_sections}) {
    EXPECT_FALSE(make(all()).empty());
    EXPECT_TRUE(make(all().metric("none")).empty());
    for (std::size_t cut = 1; cut < results_.size(); ++cut) {
      for (const auto part : {std::span(results_).first(cut), std::span(results_).last(cut)}) {
        for (const section& each : make(selection(part))) EXPECT_THAT(each.finding, testing::EndsWith("."));
      }
    }
  }
}

TEST_F(probe_sections, the_theory_table_tells_roots_from_logarithms_from_constants) {
  const label_set worst4{{"experiment", "worst_case"}, {"family", "worst4"}, {"load", 0.75}};
  add_sweep({{"experiment", "worst_case"}, {"family", "worst2"}}, "query_probes",
            [](double bits) { return std::exp2(bits / 2); });
  add_sweep(worst4, "query_probes", [](double bits) { return 3 + bits / 2; });
  add_sweep(worst4, "hit_probes", [](double bits) { return 2 + bits / 1000; });
  const section table = theory_table_sections(all()).at(0);
  EXPECT_THAT(table.finding, HasSubstr("in 3 of 3 measured cells"));
  EXPECT_THAT(table.numbers.rows[0][1].text, HasSubstr("grows as n^0.50"));
  EXPECT_THAT(table.numbers.rows[1][1].text, HasSubstr("not measured"));
  EXPECT_THAT(table.numbers.rows[2][1].text, HasSubstr("gains 0.50"));
  EXPECT_THAT(table.numbers.rows[2][2].text, HasSubstr("gains under 5%"));

  add_sweep({{"experiment", "growth"}, {"family", "poly5"}, {"load", 0.75}}, "hit_probes",
            [](double bits) { return bits; });
  add_sweep({{"experiment", "growth"}, {"family", "multiply-add-shift"}}, "hit_probes", [](double) { return 2; });
  EXPECT_THAT(theory_table_sections(all()).at(0).finding,
              HasSubstr("in 3 of 5 measured cells; it leaves the build at k = 2 unresolved; the build at k = 5 grew, "
                        "against the theory."));
}

TEST_F(probe_sections, a_cost_that_cannot_be_seen_to_grow_is_not_taken_to_be_constant) {
  add_sweep({{"experiment", "growth"}, {"family", "poly5"}, {"load", 0.75}}, "hit_probes", [](double) { return 2; });
  EXPECT_THAT(theory_table_sections(all()).at(0).finding, HasSubstr("in 1 of 1"));
  results_.back().bounds = interval{1.5, 2.5};
  EXPECT_THAT(theory_table_sections(all()).at(0).finding, HasSubstr("leaves the build at k = 5 unresolved"));
}

TEST_F(probe_sections, a_worst_case_is_called_built_to_be_bad_even_at_one_size) {
  add({{"experiment", "worst_case"}, {"family", "worst2"}}, "query_probes", 14.7);
  EXPECT_THAT(probe_growth_sections(all()).at(0).finding,
              testing::AllOf(HasSubstr("built to be bad"), HasSubstr("takes 14.7")));
}

TEST_F(probe_sections, the_distribution_names_a_tail_only_if_it_stands_out) {
  add_draws("random", 2, 2.10);
  add_draws("poly5", 2, 2.16);
  EXPECT_THAT(draw_distribution_sections(all()).at(0).finding, testing::Not(HasSubstr("hides the risk")));
  add_draws("multiply-shift", 1.05, 16);
  EXPECT_THAT(
      draw_distribution_sections(all()).at(0).finding,
      HasSubstr("hides the risk: multiply-shift takes 1.05 probes at the median draw and 16.0 at the 99th percentile"));
  add_draws("poly2", 1.05, 15.9);
  EXPECT_THAT(draw_distribution_sections(all()).at(0).finding,
              HasSubstr("Under poly5 that percentile is 1.03× a random function's"));
}

TEST_F(probe_sections, the_heat_table_shades_only_clear_differences_and_marks_lower_estimates) {
  add({{"family", "poly5"}}, "hit_probes", 2.025);  // outside its own interval, as one cell in twenty is
  add({{"family", "poly5"}, {"keys", "grid"}}, "hit_probes", 2);
  EXPECT_THAT(probe_heat_sections(all()).at(0).finding, HasSubstr("all 2 are within 5%"));
  add({{"family", "poly2"}, {"keys", "grid"}}, "hit_probes", 4).caveat = result_caveat::lower_estimate;
  const section heat = probe_heat_sections(all()).at(0);
  EXPECT_THAT(heat.finding, HasSubstr("1 is higher; the highest is ≥ 4"));
  EXPECT_EQ(heat.numbers.rows[0][1].heat, 0);
  EXPECT_EQ(heat.numbers.rows[1][1].text, "");
  EXPECT_THAT(heat.numbers.rows[1][2].text, testing::StartsWith("≥ 4"));
  EXPECT_GT(heat.numbers.rows[1][2].heat, 0);
}

TEST_F(probe_sections, a_point_off_knuths_curve_is_reported) {
  add({{"experiment", "knuth"}, {"family", "poly2"}}, "hit_probes", 2.01);
  EXPECT_THAT(knuth_curve_sections(all()).at(0).finding, HasSubstr("formula holds: of the means, 1 of 1 is within 5%"));
  add({{"experiment", "knuth"}, {"family", "poly3"}}, "hit_probes", 1.8);
  EXPECT_THAT(knuth_curve_sections(all()).at(0).finding,
              HasSubstr("1 is lower; the furthest is 0.900× Knuth's value for a hit under poly3"));
}

TEST_F(probe_sections, the_search_for_bad_keys_reports_either_way) {
  add({{"experiment", "bad_keys"}, {"family", "poly3"}}, "hit_probes", 3);
  add({{"experiment", "bad_keys"}, {"family", "poly4"}}, "hit_probes", 2);
  add({{"experiment", "bad_keys"}, {"family", "poly5"}}, "hit_probes", 2.1);
  const std::vector<section> sections = bad_key_sections(all());
  EXPECT_THAT(sections.at(0).finding, HasSubstr("the furthest is 1.50× Knuth's value for a hit under poly3"));
  EXPECT_EQ(sections.at(0).remarks.at(0),
            "Knuth's formula holds: of poly4's means, 1 of 1 is within 5% of its values.");
  EXPECT_THAT(sections.at(1).finding, HasSubstr("unresolved"));
  EXPECT_EQ(sections.at(1).numbers.rows[0][5].text, "1.05× [1.04, 1.06]");
}

TEST_F(probe_sections, the_summary_heads_with_shared_labels_and_keeps_control_characters_out) {
  add({{"family", "a\x1b[2J"}, {"slots", 256}}, "hit_probes", 1.5);
  add({{"family", "a\x1b[2J"}}, "hit_probes", 1.75);
  const std::string text = probe_summary(all());
  EXPECT_THAT(text, testing::StartsWith("family a [2J, keys dense, load 0.5, table flat\n"));
  EXPECT_THAT(text, testing::ContainsRegex("hit_probes +2\\^12 +1.750 .* 2.000 +0.875× .*of some draws"));
}

}  // namespace
}  // namespace kwise
