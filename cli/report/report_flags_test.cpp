#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cstdlib>
#include <kwise/word_stream.hpp>

#include "cli/testing/command_run.hpp"
#include "reports/results/selection.hpp"
#include "reports/sections/report.hpp"
#include "reports/views/testing/terminal_text.hpp"
#include "support/files.hpp"
#include "support/scratch_folder.hpp"

namespace kwise::cli {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

class report_on_your_own : public testing::Test {
 protected:
  report_on_your_own() { setenv("XDG_CACHE_HOME", folder.path().c_str(), 1); }

  command_run report(std::vector<std::string> flags) const {
    flags.insert(flags.begin(), {"report", "--effort", "quick", "--out", out});
    return command_run(flags);
  }

  std::string written(const char* name) const { return read_bytes(out / name, 1 << 26); }

  std::string keys(int count, const std::function<std::uint64_t(std::uint64_t)>& key) const {
    std::string text;
    for (int i = 0; i < count; ++i) text += fmt::format("{}\n", key(static_cast<std::uint64_t>(i)));
    return folder.file("ids.txt", text);
  }

  std::string hash(const std::string& name, const std::string& body) const {
    return folder.file(name, "uint64_t kwise_hash(const uint64_t* seed, uint64_t key) {" + body + "}");
  }

  scratch_folder folder;
  std::filesystem::path out = folder.path() / "out";
};

TEST_F(report_on_your_own, consecutive_keys_warn_against_the_linear_families_and_open_with_the_advice) {
  const command_run run = report({"--keys", keys(200, std::identity())});
  ASSERT_EQ(run.code, exit_code::fine) << run.err.str();
  EXPECT_THAT(run.out.str(), testing::StartsWith("Which family suits ids.txt\nUse "));
  for (const std::string& text : {run.out.str(), written("summary.md")})
    EXPECT_THAT(text,
                AllOf(HasSubstr("Avoid multiply-shift"), HasSubstr("Avoid poly2 "), Not(HasSubstr("Avoid poly5"))));

  // Ctrl-C may come after any result.
  results_file file = parse_results(written("results.json"), "results.json");
  while (file.results.size() > 7) {
    EXPECT_EQ(compose_report(file).chapters.front().title, "Your keys");
    file.results.resize(file.results.size() - 7);
  }
}

TEST_F(report_on_your_own, random_keys_raise_no_alarm_and_leave_out_the_families_that_they_exceed) {
  word_stream words(4);
  const std::string advice = report({"--keys", keys(200, [&](std::uint64_t) { return words(); })}).out.str();
  EXPECT_THAT(advice, AllOf(HasSubstr("no family showed a bad draw"), HasSubstr("poly2-m61, poly3-m61, poly4-m61")));
}

TEST_F(report_on_your_own, a_hash_is_checked_counted_and_timed_beside_the_others_and_its_name_stays_text) {
  std::filesystem::create_directory(folder.path() / "<");
  const std::string name = hash("</script>|.c", "return key;");
  const command_run run = report({"--family", name, "--claim", "universal", "--keys", keys(300, std::identity())});
  ASSERT_EQ(run.code, exit_code::fine) << run.err.str();
  EXPECT_THAT(unwrapped(run.out.str()),
              AllOf(testing::StartsWith("What was found about " + name), HasSubstr("This run found fault with " + name),
                    HasSubstr("has bad draws on ids.txt keys"), HasSubstr("Avoid ")));
  EXPECT_THAT(written("index.html"), AllOf(HasSubstr("&lt;/script&gt;|.c"), Not(HasSubstr("</script>|"))));
  EXPECT_THAT(written("summary.md"), Not(HasSubstr(">|.c")));

  const results_file file = parse_results(written("results.json"), "results.json");
  const selection all(file.results);
  EXPECT_EQ(all.where({{"family", name}, {"role", "claimed"}}).metric("refuted").size(), 1U);
  EXPECT_EQ(all.where({{"family", name}}).metric("hit_probes").first()->value, 150.5);
  for (const result* time : all.metric("time"))
    EXPECT_EQ(time->label("call").text(), time->label("family") == "own" ? "" : "indirect-twice");
  EXPECT_EQ(all.where({{"family", name}}).metric("time").size(), 5U);
}

TEST_F(report_on_your_own, bad_input_is_refused_before_any_measuring) {
  const std::string ids = keys(5000, [](std::uint64_t i) { return 3 * i; });
  const std::string fine = hash("fine.c", "return seed[0] * key;");
  const std::vector<std::pair<std::vector<std::string>, const char*>> cases{
      {{"--family", "ploy5"}, "poly5"},
      {{"--claim", "universal"}, "--family"},
      {{"--out-bits", "8"}, "--family"},
      {{"--family", fine, "--claim", "good"}, "cannot check the claim"},
      {{"--family", fine, "--key-bits", "8", "--keys", ids}, "cannot take the keys 'ids.txt'"},
      {{"--family", fine, "--key-bits", "32", "--keys", "strings"}, "choose integer keys"},
      {{"--family", hash("crash.c", "if (key == 14997) __builtin_trap(); return key;"), "--keys", ids}, "on key 14997"},
      {{"--keys", "stride:2^60"}, "overflows"},
      {{"results.json", "--keys", ids}, "--keys says what to measure"}};
  for (const auto& [flags, message] : cases) {
    const command_run run = report(flags);
    EXPECT_EQ(run.code, exit_code::bad_input) << message;
    EXPECT_THAT(run.err.str(), AllOf(HasSubstr(message), Not(HasSubstr("left:"))));
  }
  EXPECT_FALSE(std::filesystem::exists(out));
}

TEST_F(report_on_your_own, bench_times_a_hash_that_prints_and_every_family_beside_it_through_two_pointers) {
  const std::string name =
      hash("loud.c", "int puts(const char*); if (key % 64 == 0) puts(\"!\"); return seed[0] * key;");
  testing::internal::CaptureStdout();
  const command_run run({"bench", "--family", name + ",poly5", "--table", "flat,absl", "--size", "50", "--op",
                         "hash,hit", "--effort", "quick", "--json"});
  EXPECT_EQ(testing::internal::GetCapturedStdout(), "");
  const results_file file = run.results();
  const selection times = selection(file.results).metric("time");
  EXPECT_EQ(times.where({{"family", name}, {"call", "indirect-twice"}}).size(), 3U);
  EXPECT_EQ(times.where({{"family", "poly5"}, {"call", "indirect-twice"}}).size(), 3U);
  EXPECT_EQ(times.size(), 8U);
}

}  // namespace
}  // namespace kwise::cli
