#include <gtest/gtest.h>

#include <kwise/detail/worst_case/four_independent.hpp>
#include <kwise/detail/worst_case/split_tree.hpp>
#include <kwise/detail/worst_case/testing/exact_independence.hpp>
#include <kwise/detail/worst_case/two_independent.hpp>
#include <kwise/word_stream.hpp>

namespace kwise::detail::worst_case {
namespace {

std::uint64_t miss_probes_by_insertion(const placement& placed) {
  const std::size_t slots = placed.keys_at_home.size();
  std::vector<bool> is_full(slots);
  const auto next_empty = [&](std::size_t slot) {
    while (is_full[slot % slots]) ++slot;
    return slot;
  };
  for (std::size_t home = 0; home < slots; ++home) {
    for (std::uint32_t key = 0; key < placed.keys_at_home[home]; ++key) is_full[next_empty(home) % slots] = true;
  }
  return next_empty(placed.query_slot) - placed.query_slot + 1;
}

TEST(split_tree, a_search_costs_what_it_does_in_the_finished_table) {
  word_stream words(1);
  random_choices choices(words);
  const four_independent skewed(512);
  const two_independent pooled(64);
  for (std::uint64_t trial = 0; trial < 600; ++trial) {
    for (partial_placement placed : {partial_placement{split_tree(16, trial % 16), choices.below(16)},
                                     skewed.start(choices, trial % skewed.strata()), pooled.start(choices)}) {
      const std::uint64_t probes = placed.tree.miss_probes(placed.query_slot, choices);
      ASSERT_EQ(probes, miss_probes_by_insertion(placed.complete(choices))) << trial;
    }
  }
}

TEST(split_tree, keys_stay_independent_whatever_a_search_has_looked_at) {
  const auto search_then_finish = [](exact_choices& choices) {
    partial_placement placed{split_tree(8, 4), choices.below(8)};
    placed.tree.miss_probes(placed.query_slot, choices);
    return placed.complete(choices);
  };
  EXPECT_EQ(exact_independence(search_then_finish, 4), 4U);
}

TEST(split_tree, keys_that_were_never_split_are_independent) {
  const auto finish = [](exact_choices& choices) {
    return partial_placement{split_tree(4, 3), choices.below(4)}.complete(choices);
  };
  EXPECT_EQ(exact_independence(finish, 4), 4U);
}

}  // namespace
}  // namespace kwise::detail::worst_case
