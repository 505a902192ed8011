// The floating-point routes: against the exact ones at small sizes, and against identities and 60 digits at 2^30.
#include <gtest/gtest.h>

#include <boost/multiprecision/cpp_int.hpp>
#include <cmath>
#include <kwise/formulas.hpp>
#include <numbers>

namespace kwise {
namespace {

using boost::multiprecision::cpp_rational;

constexpr std::uint64_t huge_table = std::uint64_t{1} << 30;

testing::AssertionResult agree(double found, double wanted, double tolerance = 1e-11) {
  if (std::abs(found - wanted) <= tolerance * std::abs(wanted)) return testing::AssertionSuccess();
  return testing::AssertionFailure() << found << " is off " << wanted << " by " << found - wanted;
}

testing::AssertionResult agree(double found, const cpp_rational& exact) {
  return agree(found, exact.convert_to<double>());
}

TEST(formula_accuracy, costs_in_doubles_are_the_exact_ones) {
  for (const std::uint64_t m : {2U, 7U, 300U}) {
    for (const std::uint64_t n : {std::uint64_t{1}, m / 2, m * 7 / 8, m - 1}) {
      SCOPED_TRACE(testing::Message() << "m = " << m << ", n = " << n);
      EXPECT_TRUE(agree(linear_probing_hit_probes(m, n), linear_probing_hit_probes<cpp_rational>(m, n)));
      EXPECT_TRUE(agree(linear_probing_miss_probes(m, n), linear_probing_miss_probes<cpp_rational>(m, n)));
      EXPECT_TRUE(agree(knuth_q(4, m, n), knuth_q<cpp_rational>(4, m, n)));
      EXPECT_TRUE(agree(uniform_probing_hit_probes(m, n), uniform_probing_hit_probes<cpp_rational>(m, n)));
      EXPECT_TRUE(agree(parking_probability(m, n), parking_probability<cpp_rational>(m, n)));
    }
  }
}

TEST(formula_accuracy, laws_in_doubles_are_the_exact_ones) {
  constexpr std::uint64_t m = 64;
  for (const std::uint64_t n : {0U, 1U, 32U, 58U, 62U, 63U}) {
    cpp_rational tail = 0;
    for (std::uint64_t k = n + 2; k-- > 0;) {
      SCOPED_TRACE(testing::Message() << "n = " << n << ", k = " << k);
      const auto exact = run_length_probability<cpp_rational>(m, n, k);
      tail += exact;
      EXPECT_TRUE(agree(run_length_probability(m, n, k), exact));
      EXPECT_TRUE(agree(miss_length_probability(m, n, k), tail));
      for (const std::uint64_t width : {0U, 1U, 40U, 64U}) {
        EXPECT_TRUE(agree(binomial_probability(m, n, k, width), binomial_probability<cpp_rational>(m, n, k, width)));
      }
    }
  }
}

TEST(formula_accuracy, knuths_q_keeps_its_identities_at_2_to_the_30) {
  constexpr auto m = static_cast<double>(huge_table);
  EXPECT_TRUE(agree(linear_probing_miss_probes(huge_table, huge_table - 1), (m + 1) / 2));
  // Ramanujan's expansion of Q_0(m, m - 1).
  const double root = std::sqrt(std::numbers::pi * m / 2);
  EXPECT_TRUE(agree(knuth_q(0, huge_table, huge_table - 1), root - 1.0 / 3 + root / (12 * m) - 4 / (135 * m)));
}

TEST(formula_accuracy, the_run_length_law_gives_the_miss_cost_at_2_to_the_30) {
  for (const std::uint64_t n : {huge_table / 2, huge_table / 8 * 7}) {
    double total = 0;
    double probes = 0;
    for (std::uint64_t k = 6000; k-- > 0;) {
      total += run_length_probability(huge_table, n, k);
      probes += static_cast<double>(k + 1) * total;
      if (k == 0 || k == 50 || k == 900) {
        EXPECT_TRUE(agree(miss_length_probability(huge_table, n, k), total)) << k;
      }
    }
    EXPECT_TRUE(agree(total, empty_slot_probability(huge_table, n)));
    EXPECT_TRUE(agree(probes, linear_probing_miss_probes(huge_table, n)));
  }
}

TEST(formula_accuracy, the_long_tail_of_a_nearly_full_table_adds_up) {
  for (const std::uint64_t empty_slots : {2U, 3U, 1000U, 40000U, 1U << 20, 1U << 24}) {
    const std::uint64_t n = huge_table - empty_slots;
    EXPECT_TRUE(agree(miss_length_probability(huge_table, n, 0), empty_slot_probability(huge_table, n))) << n;
  }
  constexpr std::uint64_t m = 30000;
  for (const std::uint64_t n : {m - 2, m - 100, m - 1000}) {
    double tail = 0;
    for (std::uint64_t k = n + 1; k-- > 0;) {
      tail += run_length_probability(m, n, k);
      EXPECT_TRUE(k % 7000 != 0 || agree(miss_length_probability(m, n, k), tail)) << n << ", " << k;
    }
  }
}

TEST(formula_accuracy, nothing_cancels_at_2_to_the_30) {
  // The formulas as they are written, in 60-digit decimal arithmetic.
  constexpr std::uint64_t m = huge_table;
  EXPECT_TRUE(agree(linear_probing_miss_probes(m, m - 40000), 152411933.1906754));
  EXPECT_TRUE(agree(linear_probing_hit_probes(m, m - m / 1024), 512.0014572674337));
  EXPECT_TRUE(agree(run_length_probability(m, m - 40000, m / 2), 1.6041807464005393e-18));
  EXPECT_TRUE(agree(run_length_probability(m, m - 2, m - 3), 1.2604080488977573e-10));
  EXPECT_TRUE(agree(run_length_probability(m, m / 2, 1000), 1.3598318874225879e-89));
  EXPECT_TRUE(agree(binomial_probability(m, m, m / 2 + 50000, m / 2), 2.3128573639088325e-07));
  EXPECT_TRUE(agree(binomial_probability(m, m, 12), 7.680129304347968e-10));
  EXPECT_TRUE(agree(uniform_probing_hit_probes(m, 200), 1.0000000926666075));
  EXPECT_TRUE(agree(uniform_probing_hit_probes(m, m / 2), 1.38629435961701));
  EXPECT_TRUE(agree(uniform_probing_hit_probes(m, m), 20.371631102069436));
  EXPECT_TRUE(agree(parking_probability(m, m), 2.531597227474348e-09));
  EXPECT_TRUE(agree(chernoff_bound(0x1p40, 0x1p-20), 0.6065307561180472));
}

TEST(formula_arguments, a_meaningless_one_is_refused) {
  EXPECT_THROW(knuth_q(0, 0, 0), std::domain_error);
  EXPECT_THROW(linear_probing_hit_probes(8, 0), std::domain_error);
  EXPECT_THROW(linear_probing_miss_probes(8, 8), std::domain_error);
  EXPECT_THROW(linear_probing_build_probes(8, 9), std::domain_error);
  EXPECT_THROW(linear_probing_miss_limit(1.0), std::domain_error);
  EXPECT_THROW(uniform_probing_hit_limit(std::nan("")), std::domain_error);
  EXPECT_THROW(uniform_probing_hit_probes(8, 9), std::domain_error);
  EXPECT_THROW(harmonic_difference(2, 1), std::domain_error);
  EXPECT_THROW(run_length_probability(8, 8, 1), std::domain_error);
  EXPECT_THROW(binomial_probability(8, 4, 1, 9), std::domain_error);
  EXPECT_THROW(bin_variance(8, 1.5), std::domain_error);
  EXPECT_THROW(chebyshev_bound(1.0, 0), std::domain_error);
  EXPECT_THROW(crowded_node_bound(2, 0.75, 3), std::domain_error);
  EXPECT_THROW(stored_key_chain_length(8, 0), std::domain_error);
}

TEST(formula_arguments, an_empty_table_has_the_obvious_values) {
  EXPECT_EQ(linear_probing_miss_probes(8, 0), 1);
  EXPECT_EQ(linear_probing_build_probes(8, 0), 0);
  EXPECT_EQ(uniform_probing_hit_limit(0.0), 1);
  EXPECT_EQ(parking_probability(8, 0), 1);
  EXPECT_EQ(expected_colliding_pairs(8, 0), 0);
}

}  // namespace
}  // namespace kwise
