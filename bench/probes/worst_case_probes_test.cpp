#include "bench/probes/worst_case_probes.hpp"

#include <gmock/gmock.h>

#include "bench/probes/testing/recorded.hpp"
#include "support/input_error.hpp"

namespace kwise {
namespace {

recorded worst_case_run(const char* family, std::size_t slots, std::size_t draws,
                        mean_estimator estimator = mean_estimator::best_known) {
  return recorded(worst_case_steps({find_worst_case(family), slots, draws, {.level = effort::quick}, estimator}));
}

TEST(worst_case_probes, stratified_means_agree_with_plain_ones) {
  for (const char* family : {"worst2", "worst3", "worst4"}) {
    const recorded stratified = worst_case_run(family, 256, 3000);
    const recorded plain = worst_case_run(family, 256, 3000, mean_estimator::plain);
    for (const char* metric : {"query_probes", "hit_probes", "miss_probes", "longest_run"}) {
      EXPECT_THAT(stratified[metric].method, testing::StartsWith("stratified"));
      EXPECT_TRUE(agrees_with(stratified[metric], plain[metric].value, standard_error_of(plain[metric]))) << family;
    }
  }
}

TEST(worst_case_probes, only_worst2s_query_key_pays_the_square_root) {
  const recorded run = worst_case_run("worst2", 1 << 14, 30);
  EXPECT_NEAR(run["query_probes"].value / 128, 5.0 / 24, 0.02);
  EXPECT_LT(run["miss_probes"].value, 3.5);
}

TEST(worst_case_probes, worst3_adds_a_quarter_probe_for_each_doubling) {
  const result small = worst_case_run("worst3", 1 << 8, 1000)["hit_probes"];
  const result large = worst_case_run("worst3", 1 << 12, 500)["hit_probes"];
  EXPECT_TRUE(agrees_with(large, small.value + 4 * 0.25, standard_error_of(small)));
  EXPECT_LT(standard_error_of(large), 0.1);
}

TEST(worst_case_probes, only_worst4s_query_key_is_slower_than_knuth_says) {
  const recorded run = worst_case_run("worst4", 1 << 16, 100);
  EXPECT_GT(run["query_probes"].value - 5 * standard_error_of(run["query_probes"]),
            run["query_probes"].expected.value());
  EXPECT_TRUE(agrees_with(run["hit_probes"], run["hit_probes"].expected.value()));
  EXPECT_NEAR(run["miss_probes"].value, run["miss_probes"].expected.value(), 0.5);
}

TEST(worst_case_probes, sweeps_unless_a_size_is_given) {
  EXPECT_THAT(sweep_slots({}), testing::ElementsAre(1 << 8, 1 << 10, 1 << 12, 1 << 14, 1 << 16, 1 << 18));
  EXPECT_EQ(sweep_slots({.level = effort::full}).back(), 1U << 22);
  EXPECT_EQ(worst_case_steps({find_worst_case("worst3")}).size(), 6U);
  EXPECT_THROW(worst_case_steps({find_worst_case("worst2"), 4}), input_error);
}

}  // namespace
}  // namespace kwise
