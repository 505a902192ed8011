#include "bench/probes/resonance.hpp"

#include <gmock/gmock.h>

#include <kwise/detail/worst_case/testing/every_outcome.hpp>
#include <kwise/families/multiply_shift.hpp>
#include <map>

#include "bench/probes/probe_census.hpp"

namespace kwise {
namespace {

using detail::worst_case::for_each_outcome;

TEST(resonance, its_density_is_that_of_its_draws) {
  for (const resonance& aimed : {resonance{4, {{9, 24}}}, resonance{3, {{6, 8}, {5, 4}}}, resonance{1, {{3, 4}}}}) {
    std::map<std::vector<std::uint64_t>, double> odds;
    for_each_outcome([&](auto& source) { return aimed.draw(source); },
                     [&](const std::vector<std::uint64_t>& slopes, double share) { odds[slopes] += share; });
    double outcomes = 1;
    for (const slope_axis& axis : aimed.axes) outcomes *= static_cast<double>(1U << axis.bits);
    for (const auto& [slopes, share] : odds) ASSERT_NEAR(aimed.density(slopes), share * outcomes, 1e-9);
  }
}

TEST(resonance, the_estimator_has_the_mean_of_all_multipliers_and_less_variance) {
  constexpr unsigned slope_bits = 13;
  const resonance aimed{4, {{slope_bits, 96}}};
  std::vector<double> costs;  // of 64 consecutive keys in 128 slots
  for (std::uint64_t slope = 0; slope >> slope_bits == 0; ++slope) {
    const basic_multiply_shift<slope_bits + 1, 7> function(2 * slope + 1);
    std::vector<std::uint32_t> slots(128);
    for (std::uint64_t key = 0; key < 64; ++key) ++slots[function(key)];
    costs.push_back(settle_homes(slots).hit_probes - 1);
  }
  struct moments {
    double mean = 0;
    double square = 0;
    void add(double value, double odds) {
      mean += odds * value;
      square += odds * value * value;
    }
    [[nodiscard]] double variance() const { return square - mean * mean; }
  } unweighted, plain, steered;
  const auto weighted = [&](std::uint64_t slope) { return costs[slope] / (1 + aimed.density({&slope, 1})); };
  for (std::uint64_t slope = 0; slope < costs.size(); ++slope) {
    unweighted.add(costs[slope], 1.0 / (1 << slope_bits));
    plain.add(weighted(slope), 1.0 / (1 << slope_bits));
  }
  for_each_outcome([&](auto& source) { return aimed.draw(source)[0]; },
                   [&](std::uint64_t slope, double odds) { steered.add(weighted(slope), odds); });
  EXPECT_NEAR(plain.mean + steered.mean, unweighted.mean, 1e-9);
  EXPECT_LT(plain.variance() + steered.variance(), unweighted.variance() / 4);
}

}  // namespace
}  // namespace kwise
