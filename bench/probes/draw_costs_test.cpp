#include "bench/probes/draw_costs.hpp"

#include <gmock/gmock.h>

#include <algorithm>

#include "bench/probes/probe_census.hpp"

namespace kwise {
namespace {

TEST(draw_costs, a_draw_can_be_made_again_from_its_number) {
  const family_entry& family = *find_family("multiply-shift");
  const word_stream draws(5);
  const any_keys keys = generated_keys("dense")->take(128, family.spec.max_key, draws);
  const std::vector<double> costs = build_costs(family, keys, 256, draws, 200);
  word_stream words = draws.fork(draw_at_quantile(costs, 1));
  EXPECT_EQ(probe_census(256).costs_of(family.draw(words), keys).hit_probes, std::ranges::max(costs));
}

TEST(draw_costs, a_quantile_names_its_draw) {
  const std::vector<double> costs{3, 9, 1, 2, 4};
  EXPECT_EQ(draw_at_quantile(costs, 0.5), 0U);
  EXPECT_EQ(draw_at_quantile(costs, 0.8), 4U);
}

}  // namespace
}  // namespace kwise
