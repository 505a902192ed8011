#include "cli/report/report_folder.hpp"

#include <gmock/gmock.h>

#include <sstream>

#include "reports/results/results_json.hpp"
#include "support/files.hpp"
#include "support/scratch_folder.hpp"
#include "support/testing/refusal.hpp"

namespace kwise::cli {
namespace {

results_file results_of_seed(std::uint64_t seed) { return {.context = {.seed = seed}}; }

TEST(report_folder, never_overwrites_an_input_by_any_of_its_names) {
  for (const char* name : {"results.json", "results.previous.json"}) {
    const scratch_folder folder;
    const std::string present = to_json(results_of_seed(1));
    for (const char* each : {"results.json", "results.previous.json", "merged.json"})
      folder.file(each, present + each[8]);
    std::filesystem::create_symlink(folder.path() / name, folder.path() / "link");
    std::ostringstream err;
    report_folder(folder.path(), {folder.path() / "link"}).write_results(results_of_seed(2), err);
    for (const char* each : {"results.json", "results.previous.json", "merged.json"}) {
      EXPECT_EQ(read_bytes(folder.path() / each, 1000), present + each[8]);
    }
    EXPECT_EQ(read_bytes(folder.path() / "merged.2.json", 1000), to_json(results_of_seed(2)));
    EXPECT_THAT(err.str(), testing::HasSubstr("merged.2.json"));
  }
  const scratch_folder folder;
  EXPECT_THAT(refusal_of([&] { report_folder(folder.path(), {folder.file("summary.md", "{}")}); }),
              testing::HasSubstr("would overwrite its input"));
}

TEST(report_folder, shards_that_are_sent_to_one_folder_do_not_replace_each_other) {
  const scratch_folder folder;
  std::ostringstream err;
  for (const std::size_t index : {1U, 2U, 3U}) {
    report_folder(folder.path(), {}).write_results({.context = {.shard = shard_record{index, 3}}}, err);
  }
  std::size_t index = 0;
  for (const char* name : {"results.json", "shard-2-of-3.json", "shard-3-of-3.json"}) {
    EXPECT_EQ(parse_results(read_bytes(folder.path() / name, 1000), name).context.shard.value().index, ++index);
  }
}

}  // namespace
}  // namespace kwise::cli
