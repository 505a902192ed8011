// T1 to T3. A node of height h is an aligned block of 2^h slots, and is crowded if 3/4 as many keys have their home in
// it.
#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <algorithm>
#include <kwise/families/polynomial.hpp>
#include <kwise/formulas/balls_in_bins.hpp>

#include "props/testing/exact.hpp"
#include "props/testing/picks.hpp"
#include "props/testing/probed_table.hpp"
#include "props/testing/value_table.hpp"

namespace kwise {
namespace {

/// The nodes that the lemmas look at for a run: those of height i - 2, if 2^i <= its length < 2^(i + 1).
class nodes_for_run {
 public:
  nodes_for_run(const key_placement& placement, std::uint64_t run_length)
      : height_(detail::bit_width(run_length) - 3), keys_(placement.slots >> height_) {
    for (const std::uint64_t home : placement.homes) ++keys_[home >> height_];
  }

  /// Whether the node of `slot` is crowded, or one of those just before or after it.
  [[nodiscard]] bool crowded_near(std::uint64_t slot, std::uint64_t before, std::uint64_t after) const {
    for (std::uint64_t step = 0; step <= before + after; ++step) {
      // The node count is a power of two, so wrapping below 0 does no harm.
      if (4 * keys_[((slot >> height_) - before + step) % keys_.size()] >= std::uint64_t{3} << height_) return true;
    }
    return false;
  }

 private:
  unsigned height_;
  std::vector<std::uint64_t> keys_;
};

std::vector<probed_table::run> runs_of_4_or_more(const key_placement& placement) {
  std::vector<probed_table::run> runs = probe_flat_map(placement).runs();
  std::erase_if(runs, [](const probed_table::run& run) { return run.length < 4; });
  return runs;
}

RC_GTEST_PROP(crowded_nodes, one_of_the_first_four_nodes_of_a_run_is_crowded, ()) {
  const key_placement placement = pick_placement(2);
  const std::vector<probed_table::run> runs = runs_of_4_or_more(placement);
  RC_PRE(!runs.empty());
  for (const probed_table::run& run : runs)
    RC_ASSERT(nodes_for_run(placement, run.length).crowded_near(run.first, 0, 3));
}

RC_GTEST_PROP(crowded_nodes, one_of_twelve_nodes_around_any_slot_of_a_run_is_crowded, ()) {
  const key_placement placement = pick_placement(2);
  const std::vector<probed_table::run> runs = runs_of_4_or_more(placement);
  RC_PRE(!runs.empty());
  for (const probed_table::run& run : runs) {
    const nodes_for_run nodes(placement, run.length);
    for (std::uint64_t slot = run.first; slot < run.first + run.length; ++slot)
      RC_ASSERT(nodes.crowded_near(slot, 8, 3));
  }
}

/// A table of 256 slots with piles of keys, each given as its home and its size.
key_placement piles_of_keys(std::initializer_list<std::pair<std::uint64_t, std::size_t>> piles) {
  key_placement placement{256};
  for (const auto& [home, size] : piles) placement.homes.insert(placement.homes.end(), size, home);
  return placement;
}

TEST(crowded_nodes, the_fourth_node_is_needed) {
  // Nodes of 16 slots are crowded from 12 keys. Three piles of 11 reach from the end of one node to the fourth.
  const key_placement placement = piles_of_keys({{15, 11}, {16, 11}, {32, 11}, {48, 31}});
  ASSERT_EQ(probe_flat_map(placement).run_lengths(), std::vector<std::uint64_t>{64});
  EXPECT_FALSE(nodes_for_run(placement, 64).crowded_near(15, 8, 2));
  EXPECT_TRUE(nodes_for_run(placement, 64).crowded_near(15, 0, 3));
}

TEST(crowded_nodes, the_eighth_node_before_is_needed) {
  const key_placement placement = piles_of_keys({{15, 127}});
  ASSERT_TRUE(probe_flat_map(placement).full[141]);
  EXPECT_FALSE(nodes_for_run(placement, 127).crowded_near(141, 7, 3));
  EXPECT_TRUE(nodes_for_run(placement, 127).crowded_near(141, 8, 0));
}

exact_ratio chance_of_a_crowd(const value_table& family, unsigned height) {
  const std::vector<std::size_t> loads = family.bin_loads(family.keys(), std::uint64_t{1} << height);
  std::size_t crowded = 0;
  for (std::size_t keys = 0; keys < loads.size(); ++keys) crowded += 4 * keys >= 3U << height ? loads[keys] : 0;
  return exact_share(crowded, family.members());
}

/// `stronger` keeps its bound at each height, and `weaker` breaks that bound at some height.
void expect_crowd_bound(unsigned independence, const value_table& stronger, const value_table& weaker) {
  const exact_ratio load = exact_share(stronger.keys(), stronger.range());
  bool broken = false;
  for (unsigned height = 0; std::uint64_t{1} << height <= stronger.range(); ++height) {
    const exact_ratio bound = crowded_node_bound(independence, load, height);
    EXPECT_LE(chance_of_a_crowd(stronger, height), bound) << "height " << height;
    broken = broken || chance_of_a_crowd(weaker, height) > bound;
  }
  EXPECT_TRUE(broken);
}

TEST(crowded_nodes, are_as_rare_as_the_moment_bounds_say) {
  expect_crowd_bound(2, enumerate_family<polynomial<2, binary_field<6>>>(16),
                     enumerate_family<polynomial<1, binary_field<6>>>(16));
  expect_crowd_bound(4, enumerate_family<polynomial<4, binary_field<4>>>(6),
                     enumerate_family<polynomial<1, binary_field<4>>>(6));
}

RC_GTEST_PROP(crowded_nodes, the_bounds_fall_by_2_and_by_4_with_each_level, ()) {
  const exact_ratio load = exact_share(pick_number(1, 40), 60);
  const auto height = static_cast<unsigned>(pick_number(0, 40));
  RC_ASSERT(2 * crowded_node_bound(2, load, height + 1) == crowded_node_bound(2, load, height));
  RC_ASSERT(4 * crowded_node_bound(4, load, height + 1) <= crowded_node_bound(4, load, height));
  RC_ASSERT(crowded_node_bound(3, load, height) == crowded_node_bound(2, load, height));
}

template <std::size_t K>
void expect_one_degree_less_given_the_query() {
  constexpr std::uint64_t p = 7;
  std::vector<value_table> others_given_value(p, value_table(p - 1, p));
  for_every_outcome([&](outcome_odometer& source) {
    const auto function = polynomial<K, mersenne_field<3>>::draw(source);
    others_given_value[function(p - 1)].add(function);
  });
  for (const value_table& others : others_given_value) EXPECT_EQ(others.independence(), K - 1);
}

TEST(crowded_nodes, fixing_the_query_uses_up_one_degree_of_independence) {
  expect_one_degree_less_given_the_query<3>();
  expect_one_degree_less_given_the_query<5>();
}

}  // namespace
}  // namespace kwise
