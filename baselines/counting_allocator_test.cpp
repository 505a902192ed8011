#include "baselines/counting_allocator.hpp"

#include <gtest/gtest.h>

#include <cstdint>
#include <vector>

#include "baselines/probe_counter.hpp"

namespace kwise {
namespace {

TEST(counting_allocator, counts_what_was_asked_for_and_not_the_rounding_to_huge_pages) {
  const allocation_tally before = thread_allocations;
  {
    const std::vector<int, counting_allocator<int>> small(10);
    const std::vector<char, counting_allocator<char>> large((2 << 20) + 1);
    EXPECT_EQ(thread_allocations.live_bytes - before.live_bytes, 40U + (2 << 20) + 1);
    EXPECT_EQ(reinterpret_cast<std::uintptr_t>(large.data()) % (2 << 20), 0U);
  }
  EXPECT_EQ(thread_allocations.live_bytes, before.live_bytes);
  EXPECT_EQ(thread_allocations.allocations, before.allocations + 2);
}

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
