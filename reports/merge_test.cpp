#include "reports/merge.hpp"

#include <gmock/gmock.h>

#include "reports/testing/refusal.hpp"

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

TEST(merge_results, refuses_times_from_two_machines_and_two_values_for_one_measurement) {
  EXPECT_THAT(refusal_of([] {
                merge_results(std::vector{one_result("a", "x", result_kind::timing, 1),
                                          one_result("b", "y", result_kind::timing, 1)});
              }),
              testing::HasSubstr("a and b hold times from different machines"));
  EXPECT_THAT(refusal_of([] {
                merge_results(std::vector{one_result("a", "x", result_kind::count, 1),
                                          one_result("a", "x", result_kind::count, 2)});
              }),
              testing::HasSubstr("different values of cost"));
}

}  // namespace
}  // namespace kwise
