#include "reports/sections/shard_sections.hpp"

#include <gmock/gmock.h>

namespace kwise {
namespace {

/// A section on everything that it is shown, and one on the counts.
std::vector<section> sections_that_sum(const selection& all) {
  const auto sum_of = [](const selection& results) {
    int sum = 0;
    for (const result* each : results) sum += static_cast<int>(each->value);
    return std::to_string(sum);
  };
  return {{.title = "counts", .finding = sum_of(all.metric("probes"))}, {.title = "all", .finding = sum_of(all)}};
}

TEST(sections_by_machine, a_section_sees_every_count_but_the_times_of_one_machine) {
  const results_file file{{.machines = {{.machine = "a"}, {.machine = "b"}}},
                          {{.metric = "probes", .value = 1},
                           {.metric = "time", .value = 10, .kind = result_kind::timing, .machine = 1},
                           {.metric = "time", .value = 100, .kind = result_kind::timing, .machine = 2}}};
  std::vector<std::string> shown;
  for (const section& each : sections_by_machine(file, sections_that_sum))
    shown.push_back(each.title + " " + each.finding);
  EXPECT_THAT(shown, testing::ElementsAre("all (machine 1) 11", "all (machine 2) 101", "counts 1"));
}

}  // namespace
}  // namespace kwise
