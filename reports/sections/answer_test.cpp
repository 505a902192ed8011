#include "reports/sections/answer.hpp"

#include <gmock/gmock.h>

#include "reports/sections/mean_ratios.hpp"
#include "reports/sections/priced_draw_sections.hpp"
#include "reports/sections/structure_times.hpp"
#include "reports/sections/time_by_size.hpp"

namespace kwise {
namespace {

using testing::HasSubstr;

/// Made-up timings, against an Abseil that takes 2 ns.
class made_up_timings {
 public:
  /// Each interval reaches this factor either way.
  explicit made_up_timings(double noise = 1.05) : noise_(noise) {}

  made_up_timings& add(const label_set& labels, double nanoseconds) {
    for (const auto& [metric, value] : {std::pair("time", nanoseconds), std::pair("time_ratio", nanoseconds / 2)}) {
      results_.push_back({.labels = with_labels({{"table", "flat"}, {"operation", "hit"}, {"keys", "dense"}}, labels),
                          .metric = metric,
                          .unit = "ns",
                          .value = value,
                          .bounds = interval{value / noise_, value * noise_}});
    }
    return *this;
  }

  made_up_timings& exact(const label_set& labels, const char* metric, double value) {
    results_.push_back({.labels = with_labels({{"table", "flat"}}, labels), .metric = metric, .value = value});
    return *this;
  }

  made_up_timings& peer(const char* table, double usual, double worst) {
    const label_set labels{{"experiment", "answer"}, {"table", table}, {"family", "own"}};
    return add(with_labels(labels, {{"case", "random"}}), usual).add(with_labels(labels, {{"case", "worst"}}), worst);
  }

  /// At load 0.5, a random function makes 1.5 probes.
  made_up_timings& family(const char* name, int independence, double usual, double worst, double probes) {
    for (const char* experiment : {"answer", "priced"}) {
      const label_set labels{{"experiment", experiment},     {"slots", 1024}, {"load", 0.5}, {"family", name},
                             {"independence", independence}, {"draws", 100}};
      const label_set bad = with_labels(labels, {{"case", "worst"}, {"draw", "worst"}});
      add(with_labels(labels, {{"case", "random"}, {"draw", "median"}}), usual);
      add(bad, worst).exact(bad, "hit_probes", probes);
    }
    return *this;
  }

  /// A slow spell lengthens every contender's time in some rounds, and cancels in the ratios.
  made_up_timings& with_a_slow_spell() {
    for (result& each : results_) {
      if (each.metric == "time") each.bounds = interval{each.value, 3 * each.value};
    }
    return *this;
  }

  [[nodiscard]] section answer() const { return answer_sections(all()).at(0); }
  [[nodiscard]] selection all() const { return selection(results_); }

 private:
  double noise_;
  std::vector<result> results_;
};

made_up_timings usual_choices(double noise) {
  made_up_timings timings(noise);
  timings.peer("absl", 2, 50).peer("boost", 1.6, 1.6).family("poly2", 2, 2.28, 58, 193).family("poly4", 4, 4, 9, 1.7);
  return timings.family("poly5", 5, 5, 5, 1.7).family("narrow5", 0, 3, 3, 1.7);
}

TEST(answer, recommends_the_quicker_bounded_family_and_names_what_the_others_risk) {
  const section answer = usual_choices(1.02).exact({{"table", "boost"}}, "searched", 70).answer();
  EXPECT_THAT(
      answer.finding,
      HasSubstr(
          "with narrow5: its expected cost is bounded on any keys, and a hit takes 3.00 ns on random keys (1.50×"));
  EXPECT_THAT(answer.remarks.at(0),
              HasSubstr("Abseil takes 25.0× its usual time and Boost takes within 5% of its usual time (70 key sets"));
  EXPECT_THAT(answer.remarks.at(1), HasSubstr("among 100 drawn functions, poly2 had unlucky ones"));
  EXPECT_THAT(answer.remarks.at(2), HasSubstr("Boost takes 0.800× Abseil's time"));
}

TEST(answer, a_slow_spell_that_hit_every_contender_does_not_change_the_recommendation) {
  EXPECT_THAT(usual_choices(1.02).with_a_slow_spell().answer().finding, HasSubstr("with narrow5"));
}

TEST(answer, in_a_noisy_run_the_counts_still_show_the_risk_and_nothing_is_called_the_same) {
  const made_up_timings timings = usual_choices(30);
  const section answer = timings.answer();
  EXPECT_THAT(answer.finding, testing::AllOf(HasSubstr("with poly5"), HasSubstr("narrow5 is quicker is unresolved")));
  EXPECT_THAT(answer.remarks, testing::Each(testing::Not(HasSubstr("within"))));
  std::vector<bool> marked;
  marked.reserve(answer.bars.groups.size());
  for (const bar_group& group : answer.bars.groups) marked.push_back(group.bars.at(1).is_alarming);
  EXPECT_THAT(marked, testing::ElementsAre(false, false, true, false, false, false));
  EXPECT_EQ(answer.numbers.rows[2][3].text, "58.0 ns, 193 probes");

  const section priced = draw_price_sections(timings.all()).at(0);
  EXPECT_THAT(priced.finding, HasSubstr("made 193 probes a hit, where a random function makes 1.50, and took 58.0 ns"));
  EXPECT_EQ(priced.numbers.rows[0][1].text, "2.28 ns; worst draw 58.0 ns, 193 probes");
  EXPECT_GT(priced.numbers.rows[0][1].heat, 0);
  EXPECT_EQ(priced.numbers.rows[1][1].heat, 0) << "a slow time with few probes is the machine's doing";
}

TEST(price_by_level, compares_at_cache_levels_and_explains_only_a_fall_that_it_saw) {
  const auto priced_with = [](double noise) {
    made_up_timings timings(noise);
    timings.exact({{"level", "L1"}}, "level_size", 1e5).exact({{"level", "memory"}}, "level_size", 1e9);
    for (const auto& [size, ours, abseil] : {std::tuple(300, 8.0, 2.0), {600, 2.0, 2.0}, {900'000, 2.4, 20.0}}) {
      const label_set labels{{"experiment", "sizes"}, {"size", size}, {"family", "own"}, {"table", "absl"}};
      timings.add(labels, abseil).exact(labels, "bytes_per_key", 30);
      timings.add(with_labels(labels, {{"table", "flat"}, {"family", "poly5"}}), ours);
    }
    return price_by_level_sections(timings.all()).at(0);
  };
  EXPECT_THAT(priced_with(1.05).finding, HasSubstr("2.00× Abseil's time in L1 and 1.20× Abseil's time in memory"));
  EXPECT_THAT(priced_with(1.05).remarks.at(0), HasSubstr("The price shrinks"));
  EXPECT_THAT(priced_with(1.6).remarks.at(0), HasSubstr("unresolved"));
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
  EXPECT_EQ(sections[1].numbers.rows[0][2].text, "2.00× [1.93, 2.07]");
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
            "Hashing, as flat + poly5, is shown to beat array from 4 keys.");
}

}  // namespace
}  // namespace kwise
