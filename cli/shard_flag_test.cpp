#include "cli/shard_flag.hpp"

#include <gmock/gmock.h>

#include <csignal>

#include "cli/report/report_flags.hpp"
#include "cli/testing/command_run.hpp"
#include "reports/results/merge.hpp"
#include "reports/results/selection.hpp"
#include "support/files.hpp"
#include "support/scratch_folder.hpp"

namespace kwise::cli {
namespace {

using testing::HasSubstr;

command_run small_bench(const std::vector<std::string>& more) {
  std::vector<std::string> arguments{"bench", "--table", "flat",     "--size", "50,200,900",
                                     "--op",  "hit",     "--effort", "quick",  "--json"};
  arguments.insert(arguments.end(), more.begin(), more.end());
  return command_run(arguments);
}

/// The run, but for the values of its times.
std::vector<result> with_times_blanked(std::vector<result> results) {
  for (result& each : results) {
    if (each.kind == result_kind::timing) each = {.labels = each.labels, .metric = each.metric};
  }
  return results;
}

TEST(kwise_shards, of_a_bench_on_two_hosts_merge_into_the_whole_run_with_the_hosts_apart) {
  const scratch_folder folder;
  const results_file first = small_bench({"--family", "poly2", "--shard", "1/2"}).results();
  results_file second = small_bench({"--shard", "2/2", "--family", "poly2"}).results();
  EXPECT_EQ(second.context.machine, first.context.machine);
  second.context.machine = "another host";
  for (const results_file& shard : {first, second}) {
    const selection times = selection(shard.results).metric("time");
    EXPECT_FALSE(times.empty());
    EXPECT_EQ(times.where({{"table", "flat"}}).distinct("size"), times.where({{"table", "absl"}}).distinct("size"));
  }

  const std::string first_path = folder.file("1.json", to_json(first));
  const command_run merged(
      {"report", folder.file("2.json", to_json(second)), first_path, "--out", folder.path(), "--json"});
  EXPECT_THAT(merged.err.str(), HasSubstr("Merged 2 shards into one report, keeping the times of 2 machines apart"));
  EXPECT_EQ(with_times_blanked(merged.results().results),
            with_times_blanked(small_bench({"--family", "poly2"}).results().results));
  EXPECT_THAT(read_bytes(folder.path() / "summary.md", 1 << 20),
              testing::AllOf(testing::ContainsRegex("Hits, random keys .*machine 1"), HasSubstr("machine 2"),
                             testing::Not(HasSubstr("Hits, random keys\n"))));

  const auto messages_with = [&](const std::string& other) {
    return command_run({"report", first_path, other, "--out", folder.path()}).err.str();
  };
  EXPECT_THAT(messages_with(first_path), HasSubstr("both shard 1 of 2"));
  EXPECT_THAT(messages_with(folder.file("3.json", small_bench({"--family", "poly3", "--shard", "2/2"}).out.str())),
              HasSubstr("different plans ('bench --table flat --family poly2"));
  EXPECT_THAT(command_run({"report", first_path, "--out", folder.path()}).err.str(),
              HasSubstr("Shard 2 of 2 is missing"));
}

TEST(kwise_shards, of_the_reports_counting_steps_merge_into_the_counts_of_one_run) {
  const run_settings settings{.seed = 5, .level = effort::quick};
  report_flags subjects;
  std::ostringstream text;
  plan steps = subjects.steps(settings, text);
  std::erase_if(steps, [seen = 0](const step& each) mutable {
    return !each.title.starts_with("probes") || each.expected_seconds > 0.01 || ++seen % 16 != 0;
  });
  shard_flag shard;
  std::optional<std::string>& choice = *std::get<std::optional<std::string>*>(shard.after("report", {}).back().target);
  const results_file whole = shard.run(steps, settings, {text, text});
  std::vector<named_results> parts;
  for (const char* each : {"3/3", "1/3", "2/3"}) {
    choice = each;
    parts.push_back({each, parse_results(to_json(shard.run(steps, settings, {text, text})), each)});
    EXPECT_FALSE(parts.back().file.results.empty());
  }
  EXPECT_EQ(merge_results(parts).results, whole.results);
}

TEST(kwise_shards, know_a_file_of_keys_by_its_content_and_not_by_its_folder) {
  const auto command_with = [](std::string_view content) {
    const scratch_folder folder;
    std::vector<std::string> keys{folder.file("ids.txt", content)};
    shard_flag shard;
    *std::get<std::optional<std::string>*>(shard.after("bench", {{"--keys", "", "", &keys}}).back().target) = "1/2";
    std::ostringstream text;
    return shard.run({}, {}, {text, text}).context.shard.value().command;
  };
  EXPECT_EQ(command_with("1\n2\n"), command_with("1\n2\n"));
  EXPECT_NE(command_with("1\n2\n"), command_with("1\n3\n"));
}

TEST(kwise_shards, a_shard_that_is_interrupted_within_a_step_still_merges) {
  const auto record = [](recorder& sink) { sink.add({.metric = "kept"}); };
  const plan steps{{"first", 1, record},
                   {"second", 1,
                    [&](recorder& sink) {
                      record(sink);
                      std::raise(SIGINT);
                      throw_if_interrupted();
                    }},
                   {"third", 1, record}};
  shard_flag shard;
  *std::get<std::optional<std::string>*>(shard.after("report", {}).back().target) = "1/1";
  std::ostringstream text;
  EXPECT_THAT(shard.run(steps, {}, {text, text}).context.shard.value().steps,
              testing::ElementsAre(shard_step{1, 1}, shard_step{2, 1}, shard_step{3, 0}));
}

TEST(kwise_shards, the_report_keeps_each_timed_experiment_whole_and_still_splits_evenly) {
  report_flags subjects;
  std::ostringstream text;
  const plan steps = subjects.steps({}, text);
  for (const step& each : steps) {
    EXPECT_FALSE((each.title.starts_with("timing") || each.title.starts_with("pricing")) && each.group.empty())
        << each.title;
    EXPECT_FALSE(each.title.starts_with("pricing") && each.caches != cache_role::reads) << each.title;
  }
  for (std::size_t index = 1; index <= 2; ++index) EXPECT_NEAR(take_shard(steps, {index, 2}, "").share, 0.5, 0.03);
}

}  // namespace
}  // namespace kwise::cli
