// Keeps docs/internals/theorems.md and the suite in step.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <map>
#include <sstream>
#include <string>
#include <vector>

namespace kwise {
namespace {

struct ledger_row {
  std::string id;
  std::vector<std::string> evidence;
  std::vector<std::string> tests;
};

struct declared_test {
  bool is_property = false;
  bool must_be_in_ledger = false;
};

using test_index = std::map<std::string, declared_test>;

/// The non-empty pieces of `text` between any of `separators`.
std::vector<std::string> pieces_of(const std::string& text, const char* separators) {
  std::vector<std::string> pieces;
  for (std::size_t begin = text.find_first_not_of(separators); begin != std::string::npos;) {
    const std::size_t end = text.find_first_of(separators, begin);
    pieces.push_back(text.substr(begin, end - begin));
    begin = text.find_first_not_of(separators, end);
  }
  return pieces;
}

/// The rows `| F1 | statement | evidence | tests |`.
std::vector<ledger_row> read_ledger(std::istream&& page) {
  std::vector<ledger_row> rows;
  for (std::string line; std::getline(page, line);) {
    const std::vector<std::string> cells = pieces_of(line, "|");
    if (!line.starts_with("| ") || line.size() < 4 || line[3] < '0' || line[3] > '9') continue;
    rows.push_back({.id = pieces_of(cells[0], " ").front()});
    if (cells.size() != 4) continue;
    rows.back() = {rows.back().id, pieces_of(cells[2], ", "), pieces_of(cells[3], "`, ")};
  }
  return rows;
}

void index_tests(std::istream&& source, bool must_be_in_ledger, test_index& tests) {
  for (std::string line; std::getline(source, line);) {
    const std::string macro = line.substr(0, line.find('('));
    const bool is_property = macro == "RC_GTEST_PROP";
    if (!is_property && macro != "TEST" && macro != "TEST_F" && macro != "TEST_P" && macro != "TYPED_TEST") continue;
    for (std::string more; line.find('{') == std::string::npos && std::getline(source, more);) line += more;
    const std::vector<std::string> words = pieces_of(line, "(), ");
    tests[words.at(1) + "." + words.at(2)] = {is_property, must_be_in_ledger};
  }
}

test_index tests_in_the_tree() {
  const std::filesystem::path root = KWISE_SOURCE_DIR;
  test_index tests;
  for (const char* folder : {"impl", "baselines", "props", "bench"}) {
    for (const std::filesystem::path& file : std::filesystem::recursive_directory_iterator(root / folder)) {
      const bool is_theorem = file.parent_path().filename() == "theorems" && file.filename() != "ledger_test.cpp";
      if (file.string().ends_with("_test.cpp")) index_tests(std::ifstream(file), is_theorem, tests);
    }
  }
  return tests;
}

std::vector<std::string> disagreements(const std::vector<ledger_row>& rows, test_index tests) {
  std::vector<std::string> found;
  for (const ledger_row& row : rows) {
    if (row.evidence.empty() || row.tests.empty()) found.push_back(row.id + " needs a statement, evidence and a test");
    for (const std::string& kind : row.evidence) {
      if (kind != "enumerated" && kind != "property" && kind != "statistical" && kind != "example") {
        found.push_back(fmt::format("{} has the unknown evidence {}", row.id, kind));
      }
    }
    for (const std::string& name : row.tests) {
      const auto test = tests.find(name);
      if (test == tests.end() || name.find("DISABLED_") != std::string::npos) {
        found.push_back(fmt::format("{} names no running test: {}", row.id, name));
        continue;
      }
      test->second.must_be_in_ledger = false;
      if (test->second.is_property && std::ranges::count(row.evidence, "property") == 0) {
        found.push_back(fmt::format("{} does not say that this is a property: {}", row.id, name));
      }
    }
  }
  for (const auto& [name, test] : tests) {
    if (test.must_be_in_ledger) found.push_back("no statement names " + name);
  }
  return found;
}

std::vector<ledger_row> shipped_ledger() {
  return read_ledger(std::ifstream(KWISE_SOURCE_DIR "/docs/internals/theorems.md"));
}

TEST(ledger, lists_each_statement_once) {
  std::vector<std::string> wanted;
  for (const std::string& last : pieces_of("F5 U6 K6 D1 C3 P3 G1 R3 L4 N7 B4 T5", " ")) {
    for (char number = '1'; number <= last[1]; ++number) wanted.push_back({last[0], number});
  }
  std::vector<std::string> listed;
  for (const ledger_row& row : shipped_ledger()) listed.push_back(row.id);
  EXPECT_EQ(listed, wanted);
}

TEST(ledger, agrees_with_the_suite) {
  EXPECT_THAT(disagreements(shipped_ledger(), tests_in_the_tree()), testing::IsEmpty());
}

TEST(ledger, notices_each_way_to_fall_out_of_step) {
  test_index tests;
  index_tests(std::istringstream("TEST(a,\n  b) {\nRC_GTEST_PROP(a, c, ()) {\nTEST(a, d) {\n// TEST(a, e) {\n"), true,
              tests);
  const auto rows = read_ledger(std::istringstream(
      "| id | s | evidence | tests |\n| F1 | s | example | `a.b`, `a.c` |\n| F2 | s | proof | `a.e` |\n| F3 | s |\n"));
  EXPECT_THAT(disagreements(rows, tests),
              testing::ElementsAre("F1 does not say that this is a property: a.c", "F2 has the unknown evidence proof",
                                   "F2 names no running test: a.e", "F3 needs a statement, evidence and a test",
                                   "no statement names a.d"));
}

}  // namespace
}  // namespace kwise
