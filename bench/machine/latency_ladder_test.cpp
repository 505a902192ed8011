#include "bench/machine/latency_ladder.hpp"

#include <gmock/gmock.h>

#include <set>

namespace kwise {
namespace {

using testing::ElementsAre;
using testing::FieldsAre;

constexpr double kib = 1024;

/// From 4 KiB upwards: 4, 6, 8, 12, ...
std::vector<ladder_rung> ladder_of(const std::vector<double>& nanoseconds) {
  std::vector<ladder_rung> ladder;
  for (std::size_t i = 0; i < nanoseconds.size(); ++i)
    ladder.push_back({std::ldexp(i % 2 == 0 ? 4 : 6, static_cast<int>(i / 2)) * kib, nanoseconds[i]});
  return ladder;
}

// Measured on a virtual machine whose L3 is shared: that level is a slope, and memory slows further with TLB misses.
const std::vector<double> shared_host{1.3,   1.3,   1.3,   1.3,   1.3,   1.3,   1.4,   1.5,   4.2,  4.2,  4.2,
                                      4.2,   4.3,   4.3,   4.9,   8.4,   13.2,  16.0,  17.2,  24.7, 25.5, 82.4,
                                      135.9, 146.5, 148.5, 157.7, 161.2, 178.3, 205.7, 226.5, 335.4};

TEST(latency_ladder, finds_three_caches_and_memory_on_a_shared_host) {
  const std::vector<memory_level> levels = find_levels(ladder_of(shared_host));
  EXPECT_THAT(levels, ElementsAre(FieldsAre(48 * kib, 1.3), FieldsAre(512 * kib, 4.2), FieldsAre(4096 * kib, 16.0),
                                  FieldsAre(131072 * kib, 146.5)));
  for (std::size_t level = 0; level < levels.size(); ++level) {
    EXPECT_EQ(levels[level].is_main_memory(), level == 3);
    const double bytes = 17 * static_cast<double>(slots_within(levels, level, 17));
    EXPECT_LE(bytes, levels[level].up_to_bytes);
    EXPECT_GT(bytes, level == 0 ? 0 : 2 * levels[level - 1].up_to_bytes);
  }
}

TEST(latency_ladder, an_interrupted_rung_makes_no_level) {
  std::vector<double> noisy = shared_host;
  noisy[2] = noisy[3] = noisy[4] = 40;
  EXPECT_EQ(find_levels(ladder_of(noisy)).size(), 4U);
  EXPECT_THAT(find_levels(ladder_of({2, 2, 2, 2})), ElementsAre(FieldsAre(12 * kib, 2)));
}

TEST(latency_ladder, the_chase_is_one_cycle_through_every_line) {
  word_stream words(1);
  for (const std::size_t count : {1U, 2U, 1000U}) {
    const std::vector<std::uint32_t> next = draw_cycle(count, words);
    std::set<std::uint32_t> visited;
    for (std::uint32_t line = 0; visited.insert(line).second;) line = next[line];
    EXPECT_EQ(visited.size(), count);
  }
}

}  // namespace
}  // namespace kwise
