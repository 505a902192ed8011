#include <gmock/gmock.h>

#include "cli/testing/command_run.hpp"
#include "reports/gate/testing/saved_runs.hpp"
#include "support/files.hpp"
#include "support/scratch_folder.hpp"

namespace kwise::cli {
namespace {

using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

class gate_of_files : public testing::Test {
 protected:
  std::string results(std::string_view name, std::vector<result> records) const {
    return folder.file(name, to_json(run_of("", std::move(records)).file));
  }

  [[nodiscard]] std::string place(std::string_view name) const { return folder.path() / name; }

  static exit_code code_of(std::vector<std::string> arguments) {
    arguments.insert(arguments.begin(), "gate");
    return command_run(arguments).code;
  }

  static std::string refusal(std::vector<std::string> arguments) {
    arguments.insert(arguments.begin(), "gate");
    const command_run run(arguments);
    return run.code == exit_code::bad_input && run.out.str().empty() ? run.err.str() : "accepted";
  }

  scratch_folder folder;
  label_set find{{"operation", "find"}};
  std::string base = results("base.json", {timing_of(find, 10), timing_of({}, 10)});
  std::string slow = results("slow.json", {timing_of(find, 20), timing_of({}, 10)});
  std::string theirs = KWISE_SOURCE_DIR "/reports/gate/samples/google_benchmark_1_7.json";
};

TEST_F(gate_of_files, the_exit_code_follows_the_verdicts_and_the_flags) {
  EXPECT_EQ(code_of({base, base, "--strict"}), exit_code::fine);
  EXPECT_EQ(code_of({base, slow}), exit_code::failed);
  EXPECT_EQ(code_of({slow, base}), exit_code::fine);
  EXPECT_EQ(code_of({"--threshold", "find=150%", base, slow, "--threshold", "2%"}), exit_code::fine);
  EXPECT_EQ(code_of({base, slow, "--filter=-find"}), exit_code::fine);
  EXPECT_EQ(code_of({base, slow, "--drift", "100%"}), exit_code::fine);
  EXPECT_EQ(code_of({base, slow, "--drift", "100%", "--strict"}), exit_code::failed);
  const std::string fewer = results("fewer.json", {timing_of(find, 10)});
  EXPECT_EQ(code_of({base, fewer}), exit_code::failed);
  EXPECT_EQ(code_of({base, fewer, "--allow-vanished"}), exit_code::fine);
  EXPECT_EQ(code_of({theirs, theirs}), exit_code::fine);
  EXPECT_EQ(code_of({theirs, theirs, "--strict"}), exit_code::failed);
  EXPECT_EQ(code_of({theirs, theirs, "--filter", "spin", "--clock", "real"}), exit_code::fine);
}

TEST_F(gate_of_files, one_repetition_is_held_to_a_limit) {
  const auto once = [&](const std::string& time) {
    return folder.file(time, R"({"benchmarks": [{"name": "a", "cpu_time": )" + time + "}]}");
  };
  EXPECT_EQ(code_of({once("10"), once("21")}), exit_code::failed);
  EXPECT_EQ(code_of({once("10"), once("19"), "--strict"}), exit_code::fine);
  for (const char* limit : {"1.5", "1.5x", "150%"})
    EXPECT_EQ(code_of({once("10"), once("19"), "--limit", limit}), exit_code::failed);
  EXPECT_THAT(command_run({"gate", once("10"), once("19")}).out.str(), HasSubstr("a limit and not a test"));
  EXPECT_THAT(refusal({once("10"), once("19"), "--limit", "50%"}), HasSubstr("above 1"));
  EXPECT_THAT(refusal({base, slow, "--limit", "3"}), HasSubstr("--limit does not apply"));
}

TEST_F(gate_of_files, writes_several_outputs_and_keeps_standard_output_to_one) {
  const command_run run({"gate", base, slow, "--csv", "-", "--markdown", place("new/a.md"), "--junit", place("a.xml"),
                         "--github-benchmark", place("a.json"), "--threshold", "fnid=1%"});
  EXPECT_THAT(run.out.str(), testing::AllOf(StartsWith("name,verdict,"), Not(HasSubstr("Warning"))));
  EXPECT_THAT(run.err.str(), testing::AllOf(HasSubstr("weak evidence"), HasSubstr("'fnid'"), Not(HasSubstr("\x1b"))));
  EXPECT_THAT(read_text(place("new/a.md"), 9999), StartsWith("### The gate fails: 1 slower, 1 unchanged."));
  EXPECT_THAT(read_text(place("a.xml"), 9999), HasSubstr(R"(failures="1")"));
  EXPECT_THAT(read_text(place("a.json"), 9999), HasSubstr(R"("value": 20)"));
  EXPECT_THAT(command_run({"gate", base, slow, "--json"}).out.str(), StartsWith(R"({"format": 1, "passed": false)"));
}

TEST_F(gate_of_files, refuses_an_output_that_would_be_lost_or_destroy_something) {
  std::filesystem::create_symlink(base, place("link"));
  EXPECT_THAT(refusal({base, slow, "--csv", place("link")}), HasSubstr("would overwrite an input"));
  EXPECT_THAT(refusal({base, slow, "--csv", place("a"), "--junit", place("./a")}), HasSubstr("the output of --junit"));
  EXPECT_THAT(refusal({base, slow, "--csv", "-", "--json"}), HasSubstr("both write to standard output"));
  EXPECT_THAT(refusal({base, slow, "--csv", folder.path()}), HasSubstr("needs the name of a file"));
  EXPECT_THAT(refusal({base, slow, "--csv", base + "/a.csv"}), HasSubstr("cannot write"));
}

TEST_F(gate_of_files, a_bad_file_never_passes) {
  const std::string ours = read_text(base, 9999);
  for (const auto& [text, words] : std::vector<std::pair<std::string, std::string>>{
           {"\n", "is empty"},
           {ours.substr(0, ours.size() - 9), "cut short"},
           {read_text(theirs, 99999).substr(0, 900), "cut short"},
           {"name,iterations\nfind,5\n", "not a whole results file"},
           {R"({"format": 2})", "upgrade kwise"},
           {R"({"context": {"json_schema_version": 2}, "runs": []})", "upgrade kwise"},
           {to_json({}), "nothing to compare"},
           {read_text(theirs, 99999), "two of one kind"},
           {"#!/bin/sh\n", "two programs or two results files"}}) {
    const std::string bad = folder.file("bad", text);
    EXPECT_THAT(refusal({base, bad, "--allow-vanished"}), HasSubstr(words));
    EXPECT_THAT(refusal({bad, base}), HasSubstr(words));
  }
  EXPECT_THAT(refusal({base, place("absent")}), HasSubstr("cannot read"));
  EXPECT_THAT(refusal({base, slow, "--filter", "insert"}), HasSubstr("nothing to compare"));
}

TEST_F(gate_of_files, refuses_flags_that_do_not_apply) {
  const std::string program = folder.file("program", "#!/bin/sh\n");
  EXPECT_THAT(refusal({program}), HasSubstr("is a program"));
  EXPECT_THAT(refusal({program, program, "--drift", "0"}), HasSubstr("--drift does not apply to two programs"));
  EXPECT_THAT(refusal({base, "--threshold", "1%"}), HasSubstr("--threshold does not apply to a baseline"));
  EXPECT_THAT(refusal({base, slow, "--budget", "5"}), HasSubstr("--budget does not apply to two files"));
  EXPECT_THAT(refusal({base, slow, "--update"}), HasSubstr("--update does not apply to two files"));
  EXPECT_THAT(refusal({base, slow, "--clock", "cpu"}), HasSubstr("--clock does not apply"));
  EXPECT_THAT(refusal({theirs, theirs, "--clock", "wall"}), HasSubstr("unknown clock"));
}

}  // namespace
}  // namespace kwise::cli
