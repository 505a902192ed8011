#include "reports/sections/answer.hpp"

#include <gmock/gmock.h>

#include "reports/sections/mean_ratios.hpp"
#include "reports/sections/structure_times.hpp"
#include "reports/sections/time_by_size.hpp"
#include "reports/sections/timing_terms.hpp"

namespace kwise {
namespace {

using testing::HasSubstr;

/// Made-up timings, each within 5%, against an Abseil that takes 2 ns.
class made_up_timings {
 public:
  made_up_timings& add(const label_set& labels, double nanoseconds) {
    for (const auto& [metric, value] : {std::pair("time", nanoseconds), std::pair("time_ratio", nanoseconds / 2)}) {
      results_.push_back({.labels = with_labels({{"table", "flat"}, {"operation", "hit"}, {"keys", "dense"}}, labels),
                          .metric = metric,
                          .unit = "ns",
                          .value = value,
                          .bounds = interval{value * 0.95, value * 1.05}});
    }
    return *this;
  }

  made_up_timings& price(const char* family, int independence, double typical, double worst) {
    const label_set labels{
        {"experiment", "priced"}, {"slots", 1024}, {"family", family}, {"independence", independence}, {"draws", 100}};
    return add(with_labels(labels, {{"draw", "median"}}), typical).add(with_labels(labels, {{"draw", "worst"}}), worst);
  }

  section answer() {
    add({{"experiment", "priced"}, {"slots", 1024}, {"table", "absl"}, {"family", "own"}}, 2);
    results_.push_back({.labels = {{"level", "L1"}}, .metric = "level_size", .value = 1e5});
    return answer_sections(all()).at(0);
  }

  [[nodiscard]] selection all() const { return selection(results_); }

 private:
  std::vector<result> results_;
};

std::string pick_for_these_keys(const section& answer) { return answer.numbers.rows.end()[-2][1].text; }

TEST(answer, names_the_price_of_the_guarantee_and_the_greatest_risk) {
  const section answer =
      made_up_timings().price("poly2", 2, 2, 60).price("poly3", 3, 3, 3.1).price("poly5", 5, 5, 5).answer();
  EXPECT_THAT(answer.finding, HasSubstr("2.50× Abseil's time in L1 (poly5)"));
  EXPECT_THAT(answer.finding, HasSubstr("2-independent poly2, whose worst draw in L1 was 30× slower"));
  EXPECT_EQ(answer.numbers.rows[2][1].text, "3.00 ns, no slower on its worst draw");
  EXPECT_EQ(pick_for_these_keys(answer), "poly3");
  EXPECT_EQ(answer.numbers.rows.back()[1].text, "poly5");
}

TEST(answer, picks_the_cheap_family_if_it_showed_no_risk_and_the_stronger_one_in_a_tie) {
  const section safe = made_up_timings().price("poly2", 2, 2, 2).price("poly5", 5, 5, 5).answer();
  EXPECT_EQ(pick_for_these_keys(safe), "poly2");
  EXPECT_THAT(safe.finding, HasSubstr("no family's worst draw was slower"));
  EXPECT_EQ(pick_for_these_keys(made_up_timings().price("poly4", 4, 4.8, 4.8).price("poly5", 5, 5, 5).answer()),
            "poly5");
}

TEST(timing_terms, a_difference_inside_its_interval_is_shown_as_none) {
  const result inside{.value = 1.04, .bounds = interval{0.99, 1.1}};
  const result outside{.value = 1.04, .bounds = interval{1.01, 1.1}};
  EXPECT_EQ(ratio_cell(&inside).text, "no difference [0.990, 1.10]");
  EXPECT_EQ(ratio_cell(&outside).text, "1.04× [1.01, 1.10]");
  EXPECT_EQ(ratio_in_words(inside), "Abseil's time (no measurable difference)");
  EXPECT_EQ(ratio_in_words({.value = 900, .caveat = result_caveat::work_limit}), "at least 900× Abseil's time");
}

TEST(time_by_size, the_finding_follows_the_ratios_at_both_ends_and_the_mean_is_geometric) {
  made_up_timings timings;
  for (const auto& [size, nanoseconds] : {std::pair(1024, 16.0), std::pair(4096, 1.0)}) {
    timings.add({{"experiment", "bench"}, {"family", "poly5"}, {"size", size}}, nanoseconds);
  }
  const std::vector<section> sections = time_by_size_sections(timings.all());
  ASSERT_EQ(sections.size(), 2U);
  EXPECT_EQ(sections[0].finding,
            "flat + poly5 takes 8.00× Abseil's time at 2^10 keys, and 0.500× Abseil's time at 2^12 keys.");
  EXPECT_EQ(sections[1].numbers.rows[0][2].text, "2.00× [1.90, 2.10]");
}

TEST(structure_times, hashing_wins_from_where_it_stays_measurably_ahead) {
  made_up_timings timings;
  for (const auto& [size, scan] : {std::pair(1, 9.0), std::pair(2, 5.1), std::pair(4, 7.0), std::pair(8, 14.0)}) {
    const label_set labels{{"experiment", "crossover"}, {"size", size}, {"family", "none"}};
    timings.add(with_labels(labels, {{"family", "poly5"}}), 5)
        .add(with_labels(labels, {{"table", "array"}}), scan)
        .add(with_labels(labels, {{"table", "direct"}}), 1);
  }
  EXPECT_EQ(structure_time_sections(timings.all()).at(0).finding,
            "flat + poly5 beats array from n = 4, does not overtake direct.");
}

}  // namespace
}  // namespace kwise
