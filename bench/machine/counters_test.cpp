#include "bench/machine/counters.hpp"

#include <gmock/gmock.h>
#include <linux/perf_event.h>
#include <sys/mman.h>

namespace kwise {
namespace {

// Page faults are counted by the kernel, so this runs on machines without hardware counters too.
TEST(event_counters, count_the_events_between_two_readings) {
  const counted_event faults{"faults", PERF_TYPE_SOFTWARE, PERF_COUNT_SW_PAGE_FAULTS};
  const event_counters counters({&faults, 1});
  if (!counters.why_absent().empty()) GTEST_SKIP() << counters.why_absent();
  constexpr std::size_t pages = 200;
  const counter_readings before = counters.read();
  for (std::size_t page = 0; page < pages; ++page) {
    void* const fresh = mmap(nullptr, 1, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    *static_cast<volatile char*>(fresh) = 1;
    munmap(fresh, 1);
  }
  EXPECT_THAT(events_per_operation(before, counters.read(), pages),
              testing::ElementsAre(testing::FieldsAre("faults", testing::AllOf(testing::Ge(1), testing::Lt(4)))));
}

TEST(event_counters, say_so_when_there_are_none) {
  const counted_event unknown{"unknown", PERF_TYPE_SOFTWARE, 1 << 20};
  const event_counters counters({&unknown, 1});
  EXPECT_THAT(counters.why_absent(), testing::StartsWith("No hardware counters were read"));
  EXPECT_TRUE(counters.read().empty());
}

}  // namespace
}  // namespace kwise
