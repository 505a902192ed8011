#include "bench/gate/listing.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "reports/gate/rules.hpp"

namespace kwise {
namespace {

/// `{}` in the banner and the footer stands for what `stamp` gives, which differs between runs.
std::vector<std::string> names_found(const std::vector<std::string>& names, const char* banner, const char* footer,
                                     const char* stamp = "{}") {
  int runs = 0;
  const listing_source list = [&](const std::string& filter) {
    const std::string now = fmt::format(fmt::runtime(stamp), 97 + ++runs);
    std::string text = fmt::format(fmt::runtime(banner), now);
    for (const std::string& name : names) text += name_pattern(filter, "").matches(name) ? name + '\n' : "";
    return text + fmt::format(fmt::runtime(footer), now);
  };
  return names_in_listing(list("."), list);
}

TEST(listing, leaves_out_what_the_program_prints_anyway) {
  const std::vector<std::string> names{"Load/1", "d/1", "a(b", "Load/1"};
  for (const char* banner : {"", "v1\n", "pid {}\n\nready\n", "Loading... ", "Load", "pid {0}\nseed {0}: "}) {
    for (const char* footer : {"", "bye\n", "done at {}", "\ndone at {}\nLoad/2\n"})
      EXPECT_EQ(names_found(names, banner, footer), names) << banner << '|' << footer;
  }
}

TEST(listing, asks_the_program_about_a_banner_that_varies_in_its_letters) {
  const std::vector<std::string> names{"find", "insert"};
  EXPECT_EQ(names_found(names, "seed {0}\nfile {0}: ", "", "{:c}"), names);
}

TEST(listing, keeps_a_name_where_only_an_empty_run_prints_something) {
  const listing_source list = [](const std::string& filter) { return filter == "^$" ? "Nothing to do\n" : "find\n"; };
  EXPECT_THAT(names_in_listing("find\n", list), testing::ElementsAre("find"));
}

TEST(listing, reads_the_formats_of_a_programs_own_reporter) {
  EXPECT_THAT(
      names_in_listing("hi {\n  \"benchmarks\": [\n    {\"name\": \"a\\\"\"},\n{\"name\": \"b\"}\n  ]\n}\nbye", {}),
      testing::ElementsAre("a\"", "b"));
  EXPECT_THAT(names_in_listing("hi\nname\n\"a\"\"\"\n\"b, c\"\nbye\n", {}), testing::ElementsAre("a\"", "b, c"));
}

}  // namespace
}  // namespace kwise
