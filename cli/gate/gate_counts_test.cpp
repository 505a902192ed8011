#include "cli/gate/gate_counts.hpp"

#include <gmock/gmock.h>

#include <csignal>
#include <map>
#include <sstream>

#include "bench/counts/count_sheet.hpp"
#include "reports/results/results_json.hpp"
#include "support/files.hpp"
#include "support/scratch_folder.hpp"
#include "support/testing/refusal.hpp"

namespace kwise::cli {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class counts_gate : public testing::Test {
 protected:
  /// Counts `counts`, each plus the seed.
  plan fake_steps(std::uint64_t seed) {
    plan steps;
    for (const auto& [metric, count] : counts) {
      steps.push_back({metric, 0, [this, metric = metric, sum = count + seed](recorder& sink) {
                         count_sheet({}, sink).add(metric, "things", sum);
                         if (is_interrupted) std::raise(SIGINT);
                       }});
    }
    return steps;
  }

  /// The names of the counts that fail. It notes in `added` those that were let through as new.
  std::vector<std::string> run(gate_counts gate, bool updates) {
    *std::get<bool*>(gate.flags().at(0).target) = updates;
    std::ostringstream text;
    std::vector<std::string> failing;
    for (const change& each : gate.run(path, rules, common, {text, text}).changes) {
      if (rules.fails(each)) failing.push_back(each.name);
      if (each.verdict == change_verdict::added) added.push_back(each.name);
    }
    return failing;
  }

  std::vector<std::string> check() { return run(gate_counts(std::bind_front(&counts_gate::fake_steps, this)), false); }
  void update() { run(gate_counts(std::bind_front(&counts_gate::fake_steps, this)), true); }
  [[nodiscard]] std::string text() const { return read_bytes(path, 1 << 20); }

  scratch_folder folder;
  std::string path = folder.path() / "new" / "counts.json";
  std::map<std::string, std::uint64_t> counts{{"bytes", 100}, {"probes", 4'000'000'000}};
  std::vector<std::string> added;
  bool is_interrupted = false;
  gate_rules rules;
  common_flags common;
};

TEST_F(counts_gate, passes_on_the_baseline_of_this_project) {
  path = KWISE_SOURCE_DIR "/baselines/counts.json";
  EXPECT_THAT(run(gate_counts(), false), IsEmpty()) << "if that is meant, run: ./run gate " << path << " --update";
  EXPECT_THAT(added, IsEmpty());
}

TEST_F(counts_gate, a_baseline_from_before_a_family_was_added_still_passes) {
  const std::string current = KWISE_SOURCE_DIR "/baselines/counts.json";
  results_file older = parse_results(read_bytes(current, 1 << 20), current);
  const auto dropped =
      std::erase_if(older.results, [](const result& count) { return count.label("family") == "narrow5"; });
  ASSERT_GT(dropped, 0U);
  path = folder.file("older.json", to_json(older));
  EXPECT_THAT(run(gate_counts(), false), IsEmpty());
  EXPECT_THAT(added, testing::AllOf(testing::SizeIs(dropped), testing::Each(HasSubstr("narrow5"))));
}

TEST_F(counts_gate, a_baseline_has_one_count_to_a_line_and_names_no_machine) {
  update();
  EXPECT_EQ(text(), R"({"format": 1,
"context": {"seed":1},
"results": [
{"labels":{"experiment":"counts"},"metric":"bytes","unit":"things","value":101,"kind":"count"},
{"labels":{"experiment":"counts"},"metric":"probes","unit":"things","value":4000000001,"kind":"count"}
]}
)");
}

TEST_F(counts_gate, a_count_that_moves_by_one_or_is_new_or_has_vanished_fails_until_it_is_recorded) {
  update();
  const std::vector<std::function<void()>> edits{[&] { ++counts["probes"]; }, [&] { --counts["probes"]; },
                                                 [&] { counts.erase("probes"); }, [&] { counts["probes"] = 1; }};
  for (const auto& edit : edits) {
    const std::string before = text();
    edit();
    EXPECT_THAT(check(), ElementsAre(HasSubstr("probes")));
    EXPECT_EQ(text(), before);
    update();
    EXPECT_THAT(check(), IsEmpty());
  }
}

TEST_F(counts_gate, update_leaves_a_current_baseline_as_it_was_saved) {
  update();
  const std::string saved = "\xef\xbb\xbf" + text() + "\r\n";
  write_file(path, saved);
  update();
  EXPECT_EQ(text(), saved);
}

TEST_F(counts_gate, update_loses_no_count_to_ctrl_c_or_to_a_filter) {
  update();
  const std::string before = text();
  ++counts["bytes"];
  is_interrupted = true;
  EXPECT_THROW(update(), interrupted);
  is_interrupted = false;
  rules.filter.emplace("probes", "--filter");
  EXPECT_THAT(refusal_of([&] { update(); }), HasSubstr("takes no --filter"));
  EXPECT_EQ(text(), before);
  EXPECT_THAT(check(), IsEmpty());
}

TEST_F(counts_gate, a_file_that_is_no_baseline_neither_passes_nor_is_overwritten) {
  EXPECT_THAT(refusal_of([&] { check(); }), HasSubstr("make it with --update"));
  for (const std::string& content : {to_json({}), to_json({.results = {{.metric = "hit_probes"}}}),
                                     std::string("notes"), to_json({}).substr(0, 30)}) {
    path = folder.file("other", content);
    EXPECT_THAT(refusal_of([&] { check(); }), HasSubstr(path));
    EXPECT_THAT(refusal_of([&] { update(); }), HasSubstr("remove the file first"));
    EXPECT_EQ(text(), content);
  }
}

TEST_F(counts_gate, measures_at_the_seed_of_the_baseline) {
  common.settings.seed = 7;
  update();
  common = {};
  EXPECT_THAT(check(), IsEmpty());
  common.settings.seed = 8;
  EXPECT_THAT(refusal_of([&] { check(); }), HasSubstr("counts of seed 7"));
}

}  // namespace
}  // namespace kwise::cli
