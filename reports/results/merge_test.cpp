#include "reports/results/merge.hpp"

#include <gmock/gmock.h>

#include "support/testing/refusal.hpp"

namespace kwise {
namespace {

named_results one_result(const char* name, const char* cpu, result_kind kind, double value) {
  return {name, {{.cpu = cpu}, {{.labels = {{"family", name}}, .metric = "cost", .value = value, .kind = kind}}}};
}

TEST(merge_results, counts_join_from_any_machine_and_the_context_is_that_of_the_times) {
  const results_file merged = merge_results(std::vector{one_result("a", "x", result_kind::count, 1),
                                                        one_result("a", "x", result_kind::count, 1),
                                                        one_result("b", "y", result_kind::timing, 2)});
  EXPECT_EQ(merged.results.size(), 2U);
  EXPECT_EQ(merged.context.cpu, "y");
}

TEST(merge_results, keeps_apart_the_times_of_two_hosts_even_if_their_cpus_have_one_name) {
  std::vector parts{one_result("a", "x", result_kind::timing, 1), one_result("b", "x", result_kind::timing, 1)};
  EXPECT_TRUE(merge_results(parts).context.machines.empty());
  parts[1].file.context.machine = "another host";
  const named_results merged{"merged", merge_results(parts)};
  named_results third = one_result("c", "x", result_kind::timing, 1);
  third.file.context.machine = "another host";
  const auto on = [](std::size_t machine) { return testing::Field(&result::machine, machine); };
  EXPECT_THAT(merge_results(std::vector{third, merged}).results, testing::ElementsAre(on(1), on(2), on(1)));
}

TEST(merge_results, refuses_times_from_two_builds_and_two_values_for_one_measurement) {
  std::vector parts{one_result("a", "x", result_kind::timing, 1), one_result("b", "x", result_kind::timing, 1)};
  parts[1].file.context.compiler = "another";
  EXPECT_THAT(refusal_of([&] { merge_results(parts); }),
              testing::HasSubstr("a and b hold times from different builds"));
  EXPECT_THAT(refusal_of([] {
                merge_results(std::vector{one_result("a", "x", result_kind::count, 1),
                                          one_result("a", "x", result_kind::count, 2)});
              }),
              testing::HasSubstr("different values of cost"));
}

TEST(measure_the_same, holds_if_two_files_disagree_or_share_most_of_their_measurements) {
  const auto file_of = [](std::string_view names, double value) {
    results_file file;
    for (const char name : names) file.results.push_back({.metric = std::string(1, name), .value = value});
    return file;
  };
  EXPECT_TRUE(measure_the_same(file_of("ab", 1), file_of("ab", 1)));
  EXPECT_TRUE(measure_the_same(file_of("ab", 1), file_of("abc", 1)));
  EXPECT_TRUE(measure_the_same(file_of("abc", 1), file_of("cde", 2)));
  EXPECT_FALSE(measure_the_same(file_of("abc", 1), file_of("cde", 1)));
  EXPECT_FALSE(measure_the_same(file_of("ab", 1), file_of("cd", 2)));
}

}  // namespace
}  // namespace kwise
