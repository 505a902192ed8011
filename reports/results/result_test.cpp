#include "reports/results/result.hpp"

#include <gtest/gtest.h>

namespace kwise {
namespace {

TEST(result, an_estimate_shows_its_interval_and_caveat) {
  EXPECT_EQ(format_estimate({.value = 1.5, .bounds = interval{1.48, 1.52}}), "1.50 [1.48, 1.52]");
  EXPECT_EQ(format_estimate({.value = 7}), "7");
  EXPECT_EQ(format_estimate({.value = 7.25, .caveat = result_caveat::work_limit}), "≥ 7.25");
}

}  // namespace
}  // namespace kwise
