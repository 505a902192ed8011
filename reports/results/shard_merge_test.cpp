#include "reports/results/shard_merge.hpp"

#include <gmock/gmock.h>

#include "reports/results/results_json.hpp"
#include "support/files.hpp"
#include "support/testing/refusal.hpp"

namespace kwise {
namespace {

using testing::ElementsAre;

named_results sample_results(const std::string& name) {
  return {name, parse_results(read_text(KWISE_SOURCE_DIR "/reports/results/samples/" + name, 1 << 20), name)};
}

/// Two shards from hosts with the same CPU. Both measured the caches in step 1; the second ran steps 2 and 4.
std::vector<named_results> sample_shards() {
  return {sample_results("shard_1_of_2.json"), sample_results("shard_2_of_2.json")};
}

std::string refusal_with_second(const std::function<void(results_file&)>& edit) {
  std::vector<named_results> shards = sample_shards();
  edit(shards[1].file);
  return refusal_of([&] { merge_results(shards); });
}

TEST(join_shards, gives_the_order_of_one_run_and_names_the_machine_of_each_time) {
  std::vector<named_results> shards = sample_shards();
  const results_file merged = sample_results("shards_merged.json").file;
  EXPECT_EQ(to_json(merge_results(shards)), to_json(merged));
  std::swap(shards[0], shards[1]);
  EXPECT_EQ(to_json(merge_results(shards)), to_json(merged));
  EXPECT_EQ(merged.context.machines.size(), 2U);
  EXPECT_EQ(parse_results(to_json(shards[0].file), ""), shards[0].file);
}

TEST(join_shards, on_one_host_keeps_the_ladder_that_the_next_step_built_on) {
  std::vector<named_results> shards = sample_shards();
  shards[0].file.context.machine = shards[1].file.context.machine;
  const results_file merged = merge_results(shards);
  const std::vector<result>& second = shards[1].file.results;
  EXPECT_THAT(merged.results, ElementsAre(second[0], second[1], shards[0].file.results[1], second[2]));
  EXPECT_TRUE(merged.context.machines.empty() && !merged.context.shard && merged.context.complete);
}

TEST(join_shards, names_what_does_not_fit) {
  using testing::HasSubstr;
  EXPECT_THAT(refusal_with_second([](results_file& file) { file.context.shard->index = 1; }),
              HasSubstr("shard_1_of_2.json and shard_2_of_2.json are both shard 1 of 2"));
  EXPECT_THAT(refusal_with_second([](results_file& file) { file.context.seed = 9; }), HasSubstr("seeds (1 and 9)"));
  EXPECT_THAT(refusal_with_second([](results_file& file) { file.context.commit = "f00"; }), HasSubstr("and f00)"));
  EXPECT_THAT(refusal_with_second([](results_file& file) { file.context.libraries["Boost"] = "1.74"; }),
              HasSubstr("different builds (libraries"));
  EXPECT_THAT(refusal_with_second([](results_file& file) { file.context.effort = "full"; }), HasSubstr("full effort"));
  EXPECT_THAT(refusal_with_second([](results_file& file) { file.context.shard->count = 3; }), HasSubstr("into 3"));
  EXPECT_THAT(refusal_with_second([](results_file& file) { file.context.shard->command = "x"; }), HasSubstr("and 'x'"));
  EXPECT_THAT(refusal_with_second([](results_file& file) { file.context.shard->plan = "0"; }),
              HasSubstr("other steps"));
  EXPECT_THAT(refusal_with_second([](results_file& file) { file.results.pop_back(); }), HasSubstr("other results"));
}

TEST(join_shards, a_missing_or_interrupted_shard_is_named_and_makes_the_whole_incomplete) {
  std::vector<named_results> shards = sample_shards();
  const auto gaps_with = [&](std::size_t second_index, std::size_t count) {
    shards[1].file.context.shard->index = second_index;
    for (named_results& each : shards) each.file.context.shard->count = count;
    const run_context merged = merge_results(shards).context;
    EXPECT_FALSE(merged.complete);
    EXPECT_THAT(merged.notes, testing::IsSupersetOf(shard_gaps(shards)));
    return shard_gaps(shards);
  };
  EXPECT_THAT(gaps_with(3, 3), ElementsAre("Shard 2 of 3 is missing."));
  EXPECT_THAT(gaps_with(3, 1'000'000), ElementsAre("Shards 2, 4 to 1000000 of 1000000 are missing."));
  shards[1].file.context.complete = false;
  EXPECT_THAT(gaps_with(2, 2), ElementsAre("Shard 2 of 2 was interrupted."));
}

TEST(join_shards, a_merged_file_is_damaged_if_a_time_names_no_machine_of_its_own) {
  for (const std::size_t machine : {0U, 3U}) {
    results_file merged = sample_results("shards_merged.json").file;
    merged.results.front().machine = machine;
    EXPECT_THAT(refusal_of([&] { parse_results(to_json(merged), "m"); }), testing::HasSubstr("damaged in result 1"));
  }
}

TEST(measure_the_same, holds_for_two_shards_only_if_they_are_one_shard_of_two_builds) {
  const std::vector<named_results> shards = sample_shards();
  results_file again = shards[0].file;
  EXPECT_FALSE(measure_the_same(shards[0].file, shards[1].file));
  EXPECT_FALSE(measure_the_same(shards[0].file, again));
  again.context.commit = "f00";
  EXPECT_TRUE(measure_the_same(shards[0].file, again));
}

}  // namespace
}  // namespace kwise
