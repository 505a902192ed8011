#include "reports/sections/stress_findings.hpp"

#include <gmock/gmock.h>

#include "reports/sections/named_families.hpp"

namespace kwise {
namespace {

using testing::HasSubstr;

class made_up_searches {
 public:
  made_up_searches& keys(const char* family, const char* origin, double ratio, double noise = 1.01) {
    const char* const verdict = ratio / noise >= 2 ? "confirmed" : ratio * noise < 2 ? "below" : "unresolved";
    const label_set labels{{"experiment", "stress"}, {"family", family}, {"slots", 1024},
                           {"load", 0.75},           {"limit", 2},       {"origin", origin},
                           {"verdict", verdict},     {"keys", origin},   {"pattern", "multiples of 8"}};
    results.push_back(
        {.labels = labels, .metric = "cost_ratio", .value = ratio, .bounds = interval{ratio / noise, ratio * noise}});
    results.push_back({.labels = labels, .metric = "searched", .value = 40});
    results.push_back({.labels = labels, .metric = "command", .method = std::string("kwise stress ") + family});
    return *this;
  }

  std::vector<result> results;
};

TEST(stress_findings, tell_hurt_from_unresolved_from_nothing_found_and_give_a_command_for_each_finding) {
  made_up_searches searches;
  searches.keys("a", "everyday", 600).keys("b", "everyday", 1).keys("b", "sought", 30);
  searches.keys("c", "everyday", 1).keys("c", "sought", 3, 2).keys("d", "everyday", 1).keys("d", "sought", 1);
  const section shown = stress_sections(selection(searches.results)).at(0);
  EXPECT_THAT(shown.finding, testing::AllOf(HasSubstr("for 2 of these 4"), HasSubstr("for 1 of them an everyday")));
  EXPECT_THAT(shown.remarks, testing::ElementsAre("For c, that is unresolved.", HasSubstr("for d, among 80 or more")));
  EXPECT_THAT(shown.commands, testing::ElementsAre("kwise stress a", "kwise stress b"));
  EXPECT_EQ(shown.numbers.rows[0][1].text, "multiples of 8: 600× [594, 606]");
  EXPECT_GT(shown.numbers.rows[1][2].heat, 0);
  EXPECT_EQ(shown.numbers.rows[2][2].heat, 0) << "it is above 1, but not shown to pass the limit";
}

TEST(stress_findings, tell_of_a_rare_bad_seed_where_the_median_is_fine) {
  for (const double worst : {3.1, 318.0}) {
    made_up_searches searches;
    const label_set labels = searches.keys("a", "everyday", 1).results[0].labels;
    searches.results.push_back({.labels = labels, .metric = "hit_probes_worst", .value = worst});
    searches.results.push_back(
        {.labels = with_labels(labels, {{"origin", "control"}}), .metric = "hit_probes_worst", .value = 2.9});
    EXPECT_THAT(stress_sections(selection(searches.results)).at(0).remarks.back(),
                HasSubstr(worst > 100 ? "318 probes a hit under a" : "No such keys"));
  }
}

TEST(stress_findings, are_a_fault_of_a_named_family) {
  made_up_searches searches;
  searches.keys("mine.c", "everyday", 600)
      .results.push_back({.labels = {{"experiment", "named"}, {"family", "mine.c"}}});
  EXPECT_THAT(
      named_family_sections(selection(searches.results)).at(0).finding,
      testing::StartsWith("This run found fault with mine.c. It costs 600× the probes of random keys, on mult"));
}

}  // namespace
}  // namespace kwise
