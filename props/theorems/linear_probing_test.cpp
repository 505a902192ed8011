// L1 to L4, on the real flat_map under any function.
#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <algorithm>
#include <kwise/formulas/runs.hpp>

#include "props/testing/every_outcome.hpp"
#include "props/testing/picks.hpp"
#include "props/testing/probed_table.hpp"

namespace kwise {
namespace {

key_placement with_keys(const key_placement& placement, std::span<const std::size_t> numbers) {
  key_placement chosen{placement.slots};
  for (const std::size_t number : numbers) chosen.homes.push_back(placement.homes[number]);
  return chosen;
}

RC_GTEST_PROP(linear_probing, full_slots_ignore_insertion_order, ()) {
  const key_placement placement = pick_placement();
  const key_placement reordered = with_keys(placement, pick_order(placement.homes.size()));
  RC_ASSERT(probe_flat_map(placement).full == probe_flat_map(reordered).full);
}

RC_GTEST_PROP(linear_probing, total_probes_ignore_insertion_order, ()) {
  const key_placement placement = pick_placement();
  const probed_table table = probe_flat_map(placement);
  const probed_table reordered = probe_flat_map(with_keys(placement, pick_order(placement.homes.size())));
  RC_ASSERT(table.build_probes == reordered.build_probes);
  RC_ASSERT(table.hit_probes == reordered.build_probes);
  RC_ASSERT(table.hit_probes == table.displacement + placement.homes.size());
}

RC_GTEST_PROP(linear_probing, erasing_leaves_the_table_that_a_fresh_build_gives, ()) {
  const key_placement placement = pick_placement();
  const std::vector<std::size_t> order = pick_order(placement.homes.size());
  const std::size_t erasures = pick_number(0, order.size());
  const probed_table erased = probe_flat_map(placement, std::span(order).first(erasures));
  const probed_table fresh = probe_flat_map(with_keys(placement, std::span(order).subspan(erasures)));
  RC_ASSERT(erased.full == fresh.full);
  RC_ASSERT(erased.hit_probes == fresh.build_probes);
  RC_ASSERT(erased.miss_probes == fresh.miss_probes);
}

TEST(linear_probing, every_single_erasure_in_a_small_table_leaves_a_fresh_one) {
  for_every_outcome([](outcome_odometer& source) {
    key_placement placement{8, {source.below(8), source.below(8), source.below(8), source.below(8)}};
    const std::size_t victim = source.below(4);
    const probed_table erased = probe_flat_map(placement, {&victim, 1});
    placement.homes.erase(placement.homes.begin() + static_cast<std::ptrdiff_t>(victim));
    const probed_table fresh = probe_flat_map(placement);
    ASSERT_TRUE(erased.full == fresh.full && erased.hit_probes == fresh.hit_probes);
  });
}

RC_GTEST_PROP(linear_probing, the_runs_give_the_cost_of_a_miss, ()) {
  const key_placement placement = pick_placement();
  const probed_table table = probe_flat_map(placement);
  // Exact in doubles, as the divisor is a power of two.
  RC_ASSERT(static_cast<double>(table.total_miss_probes()) / static_cast<double>(placement.slots) ==
            miss_probes_of_runs(placement.slots, table.run_lengths()));
}

RC_GTEST_PROP(linear_probing, the_runs_bound_the_cost_of_the_build, ()) {
  const key_placement placement = pick_placement();
  const probed_table table = probe_flat_map(placement);
  RC_ASSERT(table.build_probes >= placement.homes.size());
  RC_ASSERT(table.build_probes <= most_build_probes(table.run_lengths()));
}

RC_GTEST_PROP(linear_probing, any_runs_can_be_built_at_either_bound, ()) {
  const probed_table table = probe_flat_map(pick_placement());
  key_placement spread{table.full.size()};
  key_placement piled = spread;
  for (const auto& [first, length] : table.runs()) {
    for (std::uint64_t i = 0; i < length; ++i) spread.homes.push_back((first + i) % spread.slots);
    piled.homes.insert(piled.homes.end(), length, first);
  }
  const probed_table cheapest = probe_flat_map(spread);
  const probed_table dearest = probe_flat_map(piled);
  RC_ASSERT(cheapest.full == table.full && dearest.full == table.full);
  RC_ASSERT(cheapest.build_probes == spread.homes.size());
  RC_ASSERT(dearest.build_probes == most_build_probes(table.run_lengths()));
}

}  // namespace
}  // namespace kwise
