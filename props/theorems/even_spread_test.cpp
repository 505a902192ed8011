// F2, on the real chained_map with every set of up to half of a small universe.
#include <gtest/gtest.h>

#include <bit>
#include <kwise/functions/division_method.hpp>
#include <kwise/tables/chained_map.hpp>

#include "baselines/catalog/probe_counter.hpp"

namespace kwise {
namespace {

constexpr std::uint64_t small_universe = 12;

/// The steps of one search for each absent key: one for the bucket, and one for each node. Bit i of `stored` stands for
/// the key i * stride.
std::uint64_t steps_of_all_misses(std::uint64_t slots, std::uint64_t stored, std::uint64_t stride) {
  probe_tally tally;
  chained_map<std::uint64_t, bool, division_method, std::allocator<std::pair<const std::uint64_t, bool>>, probe_counter>
      map(slots, division_method(slots), {}, probe_counter{&tally});
  map.max_load_factor(small_universe);
  for (std::uint64_t i = 0; i < small_universe; ++i) {
    if ((stored >> i & 1) != 0) map.try_emplace(i * stride, true);
  }
  tally.probes = 0;
  std::uint64_t misses = 0;
  for (std::uint64_t i = 0; i < small_universe; ++i) {
    if ((stored >> i & 1) == 0) misses += map.contains(i * stride) ? 0 : 1;
  }
  EXPECT_EQ(misses + map.size(), small_universe);
  return misses + tally.probes;
}

TEST(fixed_functions, an_even_spread_makes_a_random_miss_cheap) {
  for (const std::uint64_t m : {2U, 3U, 4U, 6U}) {
    for (std::uint64_t stored = 0; stored < 1U << small_universe; ++stored) {
      const auto n = static_cast<std::uint64_t>(std::popcount(stored));
      if (2 * n > small_universe) continue;
      // The mean is at most 1 + n / m, half of what the theorem allows.
      ASSERT_LE(steps_of_all_misses(m, stored, 1) * m, (m + n) * (small_universe - n)) << stored << " mod " << m;
    }
  }
}

TEST(fixed_functions, an_uneven_spread_does_not) {
  // The multiples of 4 mod 4, with n = 6: a miss costs 7 where 2 + 2 n / m is 5.
  EXPECT_EQ(steps_of_all_misses(4, 0b111111, 4), 7U * 6);
}

}  // namespace
}  // namespace kwise
