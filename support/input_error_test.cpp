#include "support/input_error.hpp"

#include <gmock/gmock.h>

#include <vector>

namespace kwise {
namespace {

TEST(unknown_name, suggests_the_nearest_name) {
  const std::vector<std::string> known{"poly2", "poly5", "tabulation", "xxh3"};
  const char* const cases[][2] = {
      {"ploy5", "poly5"}, {"XXH3", "xxh3"}, {"tab", "tabulation"}, {"tabulaton", "tabulation"}};
  for (const auto& [typed, meant] : cases) {
    EXPECT_THAT(unknown_name("family", typed, known).what(), testing::HasSubstr("mean '" + std::string(meant) + "'?"));
  }
}

TEST(unknown_name, lists_the_choices_if_there_are_any) {
  const std::vector<std::string> known{"flat", "chained"};
  EXPECT_STREQ(unknown_name("table", "flt", known).what(),
               "unknown table 'flt'; did you mean 'flat'? The choices are: flat, chained");
  EXPECT_STREQ(unknown_name("table", "flt", {}).what(), "unknown table 'flt'");
}

}  // namespace
}  // namespace kwise
