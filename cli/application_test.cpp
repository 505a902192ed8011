#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "cli/commands.hpp"
#include "cli/testing/command_run.hpp"

namespace kwise::cli {
namespace {

using testing::HasSubstr;

TEST(application, bad_usage_is_refused_before_any_work_with_its_cause_and_fix) {
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases{
      {{}, "Subcommands"},
      {{"bnech"}, "did you mean 'bench'"},
      {{"bench", "--famly", "poly5"}, "did you mean '--family'"},
      {{"list", "extra"}, "unexpected argument 'extra'"},
      {{"list", "--seed", "-1"}, "--seed must be a whole number"},
      {{"report", "--effort", "ful"}, "did you mean 'full'"},
      {{"bench", "--family", "ploy5"}, "did you mean 'poly5'"},
      {{"bench", "--family", "worst2"}, "kwise probes worst2"},
      {{"bench", "--table", "chaind"}, "did you mean 'chained'"},
      {{"bench", "--table", "uniform-probing"}, "only counted"},
      {{"bench", "--op", "hits"}, "did you mean 'hit'"},
      {{"bench", "--slots", "0"}, "power of two"},
      {{"bench", "--slots", "1000"}, "try 512"},
      {{"bench", "--slots", "1024", "--load", "1"}, "load below 1"},
      {{"bench", "--load", "0"}, "above 0"},
      {{"bench", "--size", "0"}, "no keys"},
      {{"bench", "--size", "9..3"}, "must rise"},
      {{"bench", "--slots", "2^50"}, "is free"},
      {{"bench", "--keys", "macs", "--size", "2^20"}, "fewer than"},
      {{"bench", "--keys", "stride:2^50", "--size", "4,2^16"}, "overflows 64 bits"},
      {{"bench", "--keys", "stride:2^50", "--size", "4,2^12", "--family", "poly5-m61"}, "the family takes keys up to"},
      {{"bench", "--large-values", "--family", "poly3"}, "not built for large values"},
      {{"report", "no-such-file.json"}, "cannot read no-such-file.json"},
      {{"report", "--out", "/dev/null/report"}, "cannot write in"},
  };
  for (const auto& [arguments, message] : cases) {
    const command_run run(arguments);
    EXPECT_EQ(run.code, exit_code::bad_input) << message;
    EXPECT_THAT(run.err.str(), HasSubstr(message));
    EXPECT_THAT(run.err.str(), testing::Not(HasSubstr(" left: "))) << message;
    EXPECT_EQ(run.out.str(), "");
  }
}

TEST(application, every_command_has_help_with_an_example) {
  for (const auto& each : all_commands()) {
    const command_run run({each->help().name, "--help"});
    EXPECT_EQ(run.code, exit_code::fine);
    EXPECT_THAT(run.out.str(), HasSubstr("Example:\n  kwise " + each->help().name));
  }
}

TEST(kwise_list, gives_each_familys_claim_and_domain) {
  const auto families = nlohmann::json::parse(command_run({"list", "--json"}).out.str()).at("families");
  const auto mersenne =
      std::ranges::find_if(families, [](const auto& family) { return family.at("name") == "poly3-m61"; });
  ASSERT_NE(mersenne, families.end());
  EXPECT_EQ(mersenne->at("claim"), "3-independent");
  EXPECT_EQ(mersenne->at("keys"), "< 2^61 - 1");
  EXPECT_THAT(command_run({"list"}).out.str(), testing::ContainsRegex("worst4 +4-independent"));
}

}  // namespace
}  // namespace kwise::cli
