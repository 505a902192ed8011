#include "reports/sections/registered_sections.hpp"

#include <gmock/gmock.h>

namespace kwise {
namespace {

void add_registered_timing(std::vector<result>& results, const char* experiment, const char* operation, double ratio) {
  const label_set labels{{"experiment", experiment}, {"table", "mine"}, {"family", "own"},       {"role", "registered"},
                         {"keys", "random"},         {"size", 1000},    {"operation", operation}};
  for (const char* metric : {"time", "time_ratio"}) {
    results.push_back(
        {.labels = labels, .metric = metric, .value = ratio, .bounds = interval{ratio * 0.99, ratio * 1.01}});
  }
}

std::string finding_on_workloads(double hit, double miss, double erase) {
  std::vector<result> results;
  add_registered_timing(results, "registered-workloads", "hit", hit);
  add_registered_timing(results, "registered-workloads", "miss", miss);
  add_registered_timing(results, "registered-workloads", "erase", erase);
  return registered_table_sections(selection(results)).at(0).finding;
}

TEST(registered_sections, name_the_best_and_the_worst_of_the_clear_differences) {
  EXPECT_EQ(finding_on_workloads(0.5, 2, 3),
            "Of the times of mine, 2 of 3 are higher than Abseil's and 1 is lower; it does best in hit, with 0.500× "
            "Abseil's time; it does worst in erase, with 3.00× Abseil's time.");
  EXPECT_THAT(finding_on_workloads(0.8, 0.6, 1), testing::HasSubstr("2 are lower; it does best in miss, with 0.6"));
  EXPECT_THAT(finding_on_workloads(0.97, 1, 1.03), testing::HasSubstr("all 3 are within 5% of Abseil's"));
  EXPECT_THAT(finding_on_workloads(0.97, 1, 1.05), testing::HasSubstr("1 is unresolved"));
}

TEST(registered_sections, give_bytes_only_where_they_were_counted) {
  std::vector<result> results;
  add_registered_timing(results, "bench", "hit", 2);
  EXPECT_TRUE(registered_table_sections(selection(results)).empty());
  add_registered_timing(results, "registered-sizes", "hit", 2);
  EXPECT_THAT(registered_table_sections(selection(results)).back().finding, testing::HasSubstr("bytes are unknown"));
  results.push_back({.labels = results.back().labels, .metric = "bytes_per_key", .value = 40});
  EXPECT_THAT(registered_table_sections(selection(results)).back().finding, testing::HasSubstr("mine takes 40"));
}

}  // namespace
}  // namespace kwise
