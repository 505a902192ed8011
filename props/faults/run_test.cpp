#include <gmock/gmock.h>
#include <sys/wait.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <string>

#include "support/scratch_folder.hpp"

namespace kwise {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;

struct script_result {
  int status;
  std::string output;
};

script_result run_faults(const fs::path& root, const std::string& arguments, const std::string& environment = "") {
  const std::string command = environment + " bash '" + (root / "props/faults/run").string() + "' " + arguments;
  FILE* const pipe = popen((command + " 2>&1").c_str(), "r");
  std::string output;
  for (int byte = std::fgetc(pipe); byte != EOF; byte = std::fgetc(pipe)) output += static_cast<char>(byte);
  const int status = pclose(pipe);
  return {WEXITSTATUS(status), output};
}

TEST(planted_faults, all_still_apply_to_the_source) {
  const script_result result = run_faults(KWISE_SOURCE_DIR, "--check");
  EXPECT_EQ(result.status, 0) << "update props/faults/faults.txt:\n" << result.output;
  EXPECT_GE(std::ranges::count(result.output, '\n') - 1, 25);
}

/// A tree with one header, and a compiler that turns that header, a line of shell, into the test program.
class fault_runner : public testing::Test {
 protected:
  void SetUp() override {
    write("impl/code.hpp", "exit 0 # twice twice");
    write("impl/code_test.cpp", "");
    write("cmake/test_main.cpp", "");
    write("compiler", R"(
      while [ $# -gt 0 ]; do
        case $1 in -o) output=$2 ;; -MF) echo 'x.o: impl/code.hpp' >"$2" ;; *.o) object=${object:-$1} ;; esac
        shift
      done
      if [ "$output" = program ]; then
        { echo '#!/bin/sh'; echo 'echo "[ RUN      ] a.b"'; cat "$object"; } >program; chmod +x program
      else
        sh -n impl/code.hpp && cp impl/code.hpp "$output"
      fi)");
    write("props/faults/faults.txt", "");
    fs::copy(fs::path(KWISE_SOURCE_DIR) / "props/faults/run", root_ / "props/faults");
  }

  void write(const fs::path& file, const std::string& text) const {
    fs::create_directories((root_ / file).parent_path());
    std::ofstream(root_ / file) << text << '\n';
  }

  void expect_verdict(const std::string& from, const std::string& to, int status, const std::string& verdict,
                      const std::string& arguments = "") const {
    write("props/faults/faults.txt",
          "fault: only\nfile: impl/code.hpp\nfrom: " + from + "\nto: " + to + "\ntest: impl/code_test.cpp");
    const script_result result = run_faults(root_, arguments, "CXX='sh " + (root_ / "compiler").string() + "'");
    EXPECT_EQ(result.status, status) << result.output;
    EXPECT_THAT(result.output, HasSubstr(verdict));
  }

 private:
  scratch_folder folder_;
  fs::path root_ = folder_.path();
};

TEST_F(fault_runner, names_the_test_that_catches_a_fault) {
  expect_verdict("exit 0", "echo '[  FAILED  ] a.b (0 ms)' && exit 1", 0, "caught by a.b\n");
  expect_verdict("exit 0", "exit 134", 0, "caught by a.b, which crashed");
}

TEST_F(fault_runner, fails_on_a_survivor) { expect_verdict("exit 0", "true", 1, "SURVIVED"); }

TEST_F(fault_runner, fails_on_a_fault_that_does_not_compile) { expect_verdict("exit 0", "(", 1, "DOES NOT COMPILE"); }

TEST_F(fault_runner, fails_on_text_that_is_absent_or_ambiguous) {
  expect_verdict("exit 7", "exit 1", 1, "NO LONGER APPLIES");
  expect_verdict("twice", "once", 1, "NO LONGER APPLIES", "--check");
}

TEST_F(fault_runner, does_not_count_a_test_that_fails_anyway) {
  write("impl/code.hpp", "exit 1");
  expect_verdict("exit 1", "exit 2", 1, "fails without any fault");
}

TEST_F(fault_runner, refuses_an_unknown_name_and_a_malformed_list) {
  expect_verdict("exit 0", "exit 1", 2, "no fault is called other", "other");
  expect_verdict("exit 0", "exit 1\nstray", 2, "cannot read this line");
}

}  // namespace
}  // namespace kwise
