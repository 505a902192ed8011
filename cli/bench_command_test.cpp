#include <gmock/gmock.h>

#include "cli/testing/command_run.hpp"
#include "reports/results/selection.hpp"

namespace kwise::cli {
namespace {

TEST(kwise_bench, every_time_has_its_ratio_to_abseil_and_an_interval) {
  const results_file file =
      command_run({"bench", "--table", "flat,absl", "--family", "poly2", "--slots", "1024", "--load", "0.5", "--op",
                   "hash,miss", "--op", "hit-batch", "--effort", "quick", "--json"})
          .results();
  const selection all(file.results);
  for (const result* time : all.metric("time")) {
    const result* const ratio = all.where(time->labels).metric("time_ratio").first();
    ASSERT_NE(ratio, nullptr);
    EXPECT_TRUE(time->bounds.value().contains(time->value) && ratio->bounds.value().contains(ratio->value));
    EXPECT_GE(ratio->bounds->confidence, 0.95);
  }
  const auto tables_timed = [&](const char* operation) {
    return all.metric("time").where({{"operation", operation}}).size();
  };
  EXPECT_EQ(tables_timed("hash"), 2U);
  EXPECT_EQ(tables_timed("miss"), 3U);
  EXPECT_EQ(all.where({{"table", "absl-prefetch"}, {"operation", "hit-batch"}}).metric("time").size(), 1U);
  // 1024 slots of 16 bytes, and 1024 + 32 tags rounded up to a cache line.
  EXPECT_EQ(all.where({{"table", "flat"}}).metric("bytes_per_key").first()->value, (1024 * 16 + 1088) / 512.0);
}

TEST(kwise_bench, says_what_it_left_out_and_what_it_called_through_a_pointer) {
  const command_run run(
      {"bench", "--table", "chained,direct", "--family", "poly3", "--size", "20", "--op", "hit", "--effort", "quick"});
  EXPECT_EQ(run.code, exit_code::fine);
  EXPECT_THAT(run.out.str(), testing::HasSubstr("chained + poly3 (through a pointer)"));
  EXPECT_THAT(run.err.str(), testing::HasSubstr("direct with none was not timed on keys above"));
}

}  // namespace
}  // namespace kwise::cli
