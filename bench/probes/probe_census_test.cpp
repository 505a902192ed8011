#include "bench/probes/probe_census.hpp"

#include <gmock/gmock.h>

#include <kwise/flat_map.hpp>

#include "baselines/catalog/family_catalog.hpp"
#include "baselines/catalog/probe_counter.hpp"

namespace kwise {
namespace {

template <class Key>
table_costs counted_by_flat_map(const any_function& function, const key_set<Key>& keys, std::size_t slots) {
  probe_tally tally;
  flat_map<Key, char, any_function, std::allocator<std::pair<const Key, char>>, probe_counter> map(
      slots, function, {}, probe_counter{&tally});
  map.max_load_factor(1);
  const auto mean_probes = [&](const std::vector<Key>& searched, auto operation) {
    tally.probes = 0;
    for (const Key& key : searched) operation(key);
    return static_cast<double>(tally.probes) / static_cast<double>(searched.size());
  };
  const double build = mean_probes(keys.stored, [&](const Key& key) { map.try_emplace(key); });
  const double hit = mean_probes(keys.stored, [&](const Key& key) { EXPECT_TRUE(map.contains(key)); });
  EXPECT_EQ(build, hit);
  EXPECT_EQ(map.bucket_count(), slots);
  return {hit, mean_probes(keys.absent, [&](const Key& key) { EXPECT_FALSE(map.contains(key)); })};
}

TEST(probe_census, counts_exactly_what_flat_map_does) {
  word_stream words(1);
  for (const char* family : {"multiply-shift", "poly3", "poly2-m61", "xxh3"}) {
    for (const char* generator : {"dense", "random", "strings"}) {
      for (const auto& [slots, count] : {std::pair{2U, 1U}, {16U, 15U}, {64U, 50U}, {256U, 255U}, {8192U, 5000U}}) {
        const any_keys keys = generated_keys(generator)->take(count, find_family(family)->spec.max_key, words);
        probe_census census(slots);
        for (int draw = 0; draw < (slots < 1000 ? 8 : 1); ++draw) {
          const any_function function = find_family(family)->draw(words);
          const table_costs fast = census.costs_of(function, keys);
          const table_costs real =
              std::visit([&, size = slots](const auto& set) { return counted_by_flat_map(function, set, size); }, keys);
          ASSERT_EQ(fast.hit_probes, real.hit_probes) << family << ' ' << generator << ' ' << slots;
          ASSERT_EQ(fast.miss_probes, real.miss_probes) << family << ' ' << generator << ' ' << slots;
        }
      }
    }
  }
}

TEST(probe_census, follows_a_run_round_the_end_of_the_table) {
  std::vector<std::uint32_t> slots{1, 0, 0, 0, 1, 0, 0, 3};  // fills 7, 0, 1, 2, and 4
  const table_costs costs = settle_homes(slots);
  EXPECT_THAT(slots, testing::ElementsAre(4, 3, 2, 1, 2, 1, 1, 5));
  EXPECT_EQ(costs.hit_probes, (1 + 2 + 3 + 3 + 1) / 5.0);
  EXPECT_EQ(costs.miss_probes, 19 / 8.0);
  EXPECT_EQ(costs.longest_run, 4);
}

TEST(probe_census, reports_a_quadratic_cost_without_paying_it_or_overflowing) {
  constexpr std::uint32_t keys = 1 << 19;
  std::vector<std::uint32_t> slots(2 * keys);
  slots.back() = keys;
  const table_costs costs = settle_homes(slots);
  EXPECT_EQ(costs.hit_probes, (keys + 1) / 2.0);
  EXPECT_EQ(costs.longest_run, keys);
}

}  // namespace
}  // namespace kwise
