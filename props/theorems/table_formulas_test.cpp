// The formulas for C1, P1, R1 and R2. props/tables holds the real tables to the same values.
#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <kwise/families/polynomial.hpp>
#include <kwise/fields/prime_field.hpp>
#include <kwise/formulas/collisions.hpp>
#include <kwise/formulas/peterson.hpp>

#include "props/testing/exact.hpp"
#include "props/testing/picks.hpp"
#include "props/testing/value_table.hpp"

namespace kwise {
namespace {

TEST(table_formulas, chains_and_colliding_pairs_are_exact_under_2_independence) {
  constexpr std::uint64_t m = 7;
  const value_table family = enumerate_family<polynomial<2, prime_field<m>>>();
  std::uint64_t pairs = 0;
  for (std::uint64_t n = 0; n < m; ++n) {
    // Key n meets the keys before it, first as an absent key and then as a stored one.
    std::uint64_t met = 0;
    for (std::uint64_t key = 0; key < n; ++key) met += family.collisions(key, n);
    pairs += met;
    EXPECT_EQ(exact_share(met, family.members()), absent_key_chain_length<exact_ratio>(m, n));
    EXPECT_EQ(exact_share(met, family.members()) + 1, stored_key_chain_length<exact_ratio>(m, n + 1));
    EXPECT_EQ(exact_share(pairs, family.members()), expected_colliding_pairs<exact_ratio>(m, n + 1));
    EXPECT_EQ(exact_share(2 * met, family.members()) + 1, stored_key_chain_length<exact_ratio>(m, n + 1, 2));
    EXPECT_EQ(exact_share(2 * pairs, family.members()), expected_colliding_pairs<exact_ratio>(m, n + 1, 2));
  }
}

RC_GTEST_PROP(table_formulas, petersons_miss_adds_up_the_chances_of_each_probe, ()) {
  const std::uint64_t m = pick_number(1, 80);
  const std::uint64_t n = pick_number(0, m - 1);
  exact_ratio probes = 1;
  exact_ratio all_full_so_far = 1;
  for (std::uint64_t probed = 0; probed < n; ++probed) {
    all_full_so_far *= exact_share(n - probed, m - probed);
    probes += all_full_so_far;
  }
  RC_ASSERT(probes == uniform_probing_miss_probes<exact_ratio>(m, n));
  RC_ASSERT(probes <= uniform_probing_miss_limit(exact_share(n, m)));
}

RC_GTEST_PROP(table_formulas, petersons_hit_is_the_mean_of_the_misses_that_inserted_the_keys, ()) {
  const std::uint64_t m = pick_number(2, 80);
  const std::uint64_t n = pick_number(1, m - 1);
  exact_ratio probes = 0;
  for (std::uint64_t stored = 0; stored < n; ++stored) probes += uniform_probing_miss_probes<exact_ratio>(m, stored);
  RC_ASSERT(probes / n == uniform_probing_hit_probes<exact_ratio>(m, n));
  const double limit = uniform_probing_hit_limit(static_cast<double>(n) / static_cast<double>(m));
  RC_ASSERT(uniform_probing_hit_probes(m, n) <= limit);
  RC_ASSERT(uniform_probing_hit_probes(m << 24, n << 24) > 0.9999 * limit);
}

}  // namespace
}  // namespace kwise
