#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "bench/gate/benchmark_program.hpp"
#include "cli/testing/command_run.hpp"

namespace kwise::cli {
namespace {

/// Two versions of a program whose times are made up.
class gate_on_programs : public testing::Test {
 protected:
  command_run gate(std::vector<std::string> flags) {
    flags.insert(flags.begin(), {"gate", version("the base"), version("the $(head"), "--json"});
    return command_run(std::move(flags));
  }

  static std::map<std::string, std::string> verdicts_in(const command_run& run) {
    std::map<std::string, std::string> verdicts;
    const nlohmann::json output = nlohmann::json::parse(run.out.str());
    for (const nlohmann::json& each : output["changes"]) verdicts[each["name"]] = each["verdict"];
    return verdicts;
  }

 private:
  std::string version(const char* name) {
    const std::filesystem::path path = folder_.path() / name;
    if (!exists(path)) std::filesystem::create_symlink(KWISE_BINARY_DIR "/tests/awkward_benchmarks", path);
    return path;
  }

  scratch_folder folder_;
};

TEST_F(gate_on_programs, every_benchmark_gets_its_verdict) {
  const command_run run = gate({"--filter", "^(same/|slower|faster|old|new|crash|error|starting)", "--budget", "1h"});
  EXPECT_EQ(run.code, exit_code::failed) << run.err.str();
  EXPECT_EQ(verdicts_in(run), (std::map<std::string, std::string>{{"same/manual_time", "unchanged"},
                                                                  {"slower/manual_time", "slower"},
                                                                  {"faster/manual_time", "faster"},
                                                                  {"old/manual_time", "vanished"},
                                                                  {"new/manual_time", "added"},
                                                                  {"error/iterations:1", "skipped"},
                                                                  {"crash/iterations:1", "failed"}}));
}

TEST_F(gate_on_programs, a_threshold_by_pattern_lets_a_slowdown_pass) {
  EXPECT_EQ(gate({"--filter", "slower", "--threshold", "^slow=15%", "--budget", "60m"}).code, exit_code::fine);
}

TEST_F(gate_on_programs, with_nothing_judged_it_has_no_answer_and_names_a_budget) {
  const command_run run = gate({"--filter", "slower", "--budget", "1ms"});
  EXPECT_EQ(run.code, exit_code::bad_input);
  EXPECT_EQ(verdicts_in(run).at("slower/manual_time"), "inconclusive");
  EXPECT_THAT(run.err.str(), testing::ContainsRegex("--budget [0-9]+s"));
}

TEST_F(gate_on_programs, a_part_passes_unless_strict_and_the_default_budget_is_announced) {
  const command_run run = gate({"--filter", "^(same/|error)"});
  EXPECT_EQ(run.code, exit_code::fine);
  EXPECT_THAT(run.err.str(), testing::AllOf(testing::HasSubstr("budget for 2 benchmarks is 30 s"),
                                            testing::HasSubstr("Judged 1 of 2")));
  EXPECT_EQ(gate({"--filter", "^(same/|error)", "--strict"}).code, exit_code::failed);
}

TEST_F(gate_on_programs, bad_times_are_refused) {
  for (const char* time : {"0", "-1", "soon", "inf", "1000h", ""}) {
    const command_run run = gate({"--budget", time});
    EXPECT_EQ(run.code, exit_code::bad_input) << time;
    EXPECT_THAT(run.err.str(), testing::HasSubstr("--budget")) << time;
  }
}

TEST(own_benchmarks, each_kind_runs_and_checks_its_result) {
  const benchmark_program program(KWISE_BINARY_DIR "/kwise", {.patience_seconds = 300});
  for (const char* name : {"flat/poly5/hit/9830", "flat/poly5/miss/9830", "flat/poly5/hit-batch/9830",
                           "flat/poly5/insert/9830", "flat/poly5/erase/9830", "poly5/hash-batch"}) {
    ASSERT_THAT(program.names(), testing::Contains(name));
    const trial ran = program.run(std::array{std::string(name)}, 0.001).trials[0];
    EXPECT_EQ(ran.status, trial_status::timed) << name << ": " << ran.message;
  }
}

}  // namespace
}  // namespace kwise::cli
