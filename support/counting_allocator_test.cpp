#include "support/counting_allocator.hpp"

#include <gtest/gtest.h>

#include <cstdint>
#include <vector>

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

}  // namespace
}  // namespace kwise
