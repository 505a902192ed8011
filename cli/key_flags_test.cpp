#include "cli/key_flags.hpp"

#include <gmock/gmock.h>

#include <cstdio>
#include <sstream>

#include "support/scratch_folder.hpp"
#include "support/testing/refusal.hpp"

namespace kwise::cli {
namespace {

using testing::HasSubstr;

key_flags key_flags_from(const std::vector<std::pair<std::string, std::string>>& arguments) {
  key_flags keys;
  for (const flag& declared : keys.flags()) {
    for (const auto& [name, value] : arguments) {
      if (name != declared.name) continue;
      if (auto* const* values = std::get_if<std::vector<std::string>*>(&declared.target)) {
        (*values)->push_back(value);
      } else {
        *std::get<std::optional<std::string>*>(declared.target) = value;
      }
    }
  }
  return keys;
}

/// What is said about files, and then the sources' names or the error.
std::string key_sources_from(const std::vector<std::pair<std::string, std::string>>& arguments) {
  std::ostringstream said;
  try {
    for (const auto& source : key_flags_from(arguments).sources(said)) said << '<' << source->name() << '>';
  } catch (const input_error& error) {
    said << error.what();
  }
  return said.str();
}

TEST(key_flags, takes_repeated_and_listed_generators_once_each) {
  EXPECT_EQ(key_sources_from({}), "");
  EXPECT_EQ(key_sources_from({{"--keys", "dense,stride:4k"}, {"--keys", "random"}, {"--keys", "dense"}}),
            "<dense><stride:4096><random>");
}

TEST(key_flags, says_how_a_file_was_read) {
  const scratch_folder folder;
  const std::string path = folder.file("a,b.csv", "n,id\n1,10\n2,10\n3,11\n");
  EXPECT_EQ(key_sources_from({{"--keys", path}, {"--key-type", "hex"}, {"--column", "id"}}),
            "a,b.csv: 2 keys, read as byte strings in hex, from column 2 of 2, below the header 'id' on line 1; 1 "
            "duplicate dropped\n<a,b.csv>");
}

TEST(key_flags, reads_standard_input) {
  const scratch_folder folder;
  ASSERT_NE(std::freopen(folder.file("piped", "1\n2\n").c_str(), "r", stdin), nullptr);
  EXPECT_EQ(key_sources_from({{"--keys", "-"}}),
            "stdin: 2 keys, read as decimal integers; 0 duplicates dropped\n<stdin>");
}

TEST(key_flags, refuses_mistakes_with_the_fix) {
  const scratch_folder folder;
  EXPECT_THAT(key_sources_from({{"--keys", "dnese"}}), HasSubstr("did you mean 'dense'"));
  EXPECT_THAT(key_sources_from({{"--keys", "no-such.txt"}}), HasSubstr("cannot read no-such.txt"));
  EXPECT_THAT(key_sources_from({{"--keys", "a.txt"}, {"--key-type", "txt"}}), HasSubstr("did you mean 'text'"));
  EXPECT_THAT(key_sources_from({{"--keys", "dense"}, {"--column", "2"}}),
              HasSubstr("--column says how to read a key file"));
  EXPECT_THAT(key_sources_from({{"--keys", "dense"}, {"--keys", folder.file("dense", "1")}}),
              HasSubstr("both be labelled"));
}

TEST(key_flags, a_command_may_want_one_key_set) {
  std::ostringstream said;
  EXPECT_EQ(key_flags_from({}).source(said), nullptr);
  EXPECT_EQ(key_flags_from({{"--keys", "grid"}}).source(said)->name(), "grid");
  EXPECT_THAT(refusal_of([&] {
                (void)key_flags_from({{"--keys", "grid,dense"}}).source(said);
              }),
              HasSubstr("one key set"));
}

}  // namespace
}  // namespace kwise::cli
