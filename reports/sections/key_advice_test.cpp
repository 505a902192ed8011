#include "reports/sections/key_advice.hpp"

#include <gmock/gmock.h>

#include "reports/sections/time_by_size.hpp"
#include "reports/sections/time_tables.hpp"

namespace kwise {
namespace {

using testing::HasSubstr;

/// Made-up results on 1,000 keys, for which Knuth's value is 1.5. Times are within 5%.
class made_up_keys {
 public:
  made_up_keys() {
    add({}, "key_count", 1000, 0);
    counted("random", 0, 1.7, 3000);
  }

  made_up_keys& counted(const char* family, int independence, double worst, double draws, int size = 1000) {
    const label_set labels{{"family", family}, {"size", size}};
    add(labels, "hit_probes", 1.5, 0.01).expected = 1.5;
    add(labels, "hit_probes_median", 1.5, 0.01);
    add(labels, "hit_probes_worst", worst, 0);
    add(with_labels(labels, {{"independence", independence}, {"guarantee", "some"}}), "draws", draws, 0);
    return *this;
  }

  made_up_keys& family(const char* name, int independence, double worst, double nanoseconds, double draws = 3000) {
    add({{"family", name}, {"table", "flat"}, {"operation", "hit"}, {"size", 1000}}, "time", nanoseconds, 0.05);
    return counted(name, independence, worst, draws);
  }

  result& add(const label_set& labels, const char* metric, double value, double margin) {
    return results.emplace_back(result{.labels = with_labels({{"experiment", "your-keys"}, {"keys", "ids"}}, labels),
                                       .metric = metric,
                                       .value = value,
                                       .bounds = interval{value * (1 - margin), value * (1 + margin)}});
  }

  [[nodiscard]] std::string advice() const { return key_advice_sections(selection(results)).at(0).finding; }

  std::vector<result> results;
};

TEST(key_advice, picks_the_quickest_family_that_has_no_bad_draws) {
  EXPECT_THAT(made_up_keys().family("cheap", 2, 1.8, 2).family("strong", 5, 1.7, 4).advice(),
              testing::AllOf(testing::StartsWith("Use cheap for ids"),
                             testing::EndsWith("Its 3,000 draws could miss a bad one that is rarer than 1 in 1,001; if "
                                               "that matters, or the keys may change, use strong.")));
  EXPECT_THAT(made_up_keys().family("cheap", 2, 40, 2).family("strong", 5, 1.7, 4).advice(),
              testing::AllOf(HasSubstr("Use strong"), HasSubstr("one draw can still be unlucky")));
  EXPECT_THAT(made_up_keys().family("cheap", 2, 40, 2).advice(), HasSubstr("No family can be picked"));
}

TEST(key_advice, a_small_gain_does_not_buy_a_weaker_guarantee) {
  EXPECT_THAT(made_up_keys().family("cheap", 2, 1.7, 2).family("close", 3, 1.7, 2.3).family("slow", 5, 1.7, 4).advice(),
              HasSubstr("Use close"));
}

TEST(key_advice, a_family_whose_counts_are_unresolved_is_not_picked) {
  made_up_keys keys;
  keys.family("cheap", 2, 1.7, 2).family("strong", 5, 1.7, 4);
  for (result& each : keys.results) {
    if (each.metric == "hit_probes" && each.label("family") == "cheap") each.bounds = interval{1, 2};
  }
  EXPECT_THAT(keys.advice(), HasSubstr("Use strong"));
}

TEST(key_advice, says_how_little_a_few_draws_show) {
  EXPECT_THAT(made_up_keys().family("cheap", 2, 1.7, 2, 20).advice(), HasSubstr("rarer than 1 in 7."));
  EXPECT_THAT(made_up_keys().family("cheap", 2, 1.7, 2, 3).advice(), HasSubstr("3 draws are too few"));
}

TEST(key_advice, a_bad_draw_on_the_first_keys_counts_against_a_family) {
  made_up_keys keys;
  keys.family("cheap", 2, 1.7, 2).family("strong", 5, 1.7, 4).counted("random", 0, 1.7, 9000, 250);
  EXPECT_THAT(keys.counted("cheap", 2, 40, 9000, 250).advice(), HasSubstr("Use strong"));
}

TEST(key_advice, costly_misses_count_against_a_family) {
  made_up_keys keys;
  keys.family("cheap", 2, 1.7, 2).family("strong", 5, 1.7, 4);
  keys.add({{"family", "cheap"}, {"size", 1000}}, "miss_probes", 3, 0.01).expected = 2.5;
  EXPECT_THAT(keys.advice(), HasSubstr("Use strong"));
}

TEST(key_advice, ranks_only_times_that_were_called_alike) {
  made_up_keys keys;
  keys.family("cheap", 2, 1.7, 1).counted("mine.c", 0, 1.7, 3000);
  const label_set hit{{"table", "flat"}, {"operation", "hit"}, {"size", 1000}, {"call", "indirect-twice"}};
  keys.add(with_labels(hit, {{"family", "mine.c"}}), "time", 3, 0.05);
  keys.add(with_labels(hit, {{"family", "cheap"}}), "time", 5, 0.05);
  EXPECT_THAT(keys.advice(), HasSubstr("Use mine.c"));
}

TEST(timing_sections, never_set_a_family_behind_two_pointers_beside_its_inlined_self) {
  made_up_keys both;
  for (const label_set& how :
       {label_set{{"experiment", "bench"}}, label_set{{"experiment", "your-hash"}, {"call", "indirect-twice"}}}) {
    const label_set labels = with_labels(how, {{"family", "poly5"}});
    both.add(with_labels(labels, {{"table", "flat"}, {"operation", "hit"}, {"size", 9}}), "time", 2, 0.05);
    both.add(with_labels(labels, {{"table", "none"}, {"operation", "hash"}}), "time", 2, 0.05);
  }
  for (const auto make : {time_by_size_sections, hashing_sections}) {
    const std::vector<section> sections = make(selection(both.results));
    ASSERT_EQ(sections.size(), 2U);
    EXPECT_THAT(sections[0].title, testing::Not(HasSubstr("pointer")));
    EXPECT_THAT(sections[1].title, HasSubstr("through two pointers"));
  }
}

}  // namespace
}  // namespace kwise
