#include "baselines/catalog/probe_counter.hpp"

#include <gtest/gtest.h>

namespace kwise {
namespace {

TEST(probe_tally, counts_each_cache_line_once_an_operation) {
  alignas(64) const char memory[256]{};
  probe_tally tally;
  tally.counts_lines = true;
  tally.touch(memory, 64);
  tally.touch(memory + 60, 8);
  tally.touch(memory + 192, 1);
  EXPECT_EQ(tally.take_lines(), 3U);
  EXPECT_EQ(tally.take_lines(), 0U);
}

}  // namespace
}  // namespace kwise
