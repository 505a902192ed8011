#include <gtest/gtest.h>

#include "reports/sections/fuzz/results.hpp"

namespace kwise {
namespace {

TEST(report, the_fuzz_target_passes_on_its_kept_inputs) {
  EXPECT_EQ(failures_on_kept_inputs(fuzz_results, KWISE_SOURCE_DIR "/reports/sections/fuzz/results"), "");
}

}  // namespace
}  // namespace kwise
