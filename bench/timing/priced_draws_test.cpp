#include "bench/timing/priced_draws.hpp"

#include <gtest/gtest.h>

#include "bench/timing/worst_case_times.hpp"
#include "reports/results/selection.hpp"

namespace kwise {
namespace {

TEST(priced_draws, each_rank_is_counted_and_timed_in_both_tables) {
  results_file file;
  recorder sink(file);
  price_draws(
      {{"multiply-add-shift"}, {"multiply-add-shift"}, generated_keys("dense"), 256, 300, {.level = effort::quick}},
      sink);
  const selection all(file.results);
  const auto probes = [&](const char* draw) { return all.where({{"draw", draw}}).metric("hit_probes").first()->value; };
  EXPECT_LT(probes("median"), probes("p99"));
  EXPECT_LE(probes("p99"), probes("worst"));
  EXPECT_EQ(all.where({{"operation", "hit"}, {"independence", 2}}).metric("time_ratio").size(), 6U);
  EXPECT_EQ(std::ranges::count(file.results, result_kind::count, &result::kind), 0)
      << "counts must not follow the caches";
}

TEST(worst_case_times, each_family_is_timed_beside_random_values_in_both_tables) {
  for (const worst_case_entry& family : worst_case_catalog()) {
    results_file file;
    recorder sink(file);
    worst_case_time_step(family, 256, {.level = effort::quick}).run(sink);
    const selection ratios = selection(file.results).metric("time_ratio");
    EXPECT_EQ(
        ratios.where({{"family", family.name}, {"operation", family.name == "worst3" ? "insert" : "query"}}).size(),
        2U);
    EXPECT_EQ(ratios.where({{"family", "random"}}).size(), 2U);
  }
}

}  // namespace
}  // namespace kwise
