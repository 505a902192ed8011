#include "bench/probes/draw_costs.hpp"

#include <algorithm>

#include "bench/probes/parallel_rounds.hpp"
#include "bench/probes/probe_census.hpp"
#include "reports/results/recording.hpp"
#include "support/statistics.hpp"

namespace kwise {

std::vector<double> build_costs(const family_entry& family, const any_keys& keys, std::size_t slots,
                                const word_stream& draws, std::size_t count) {
  const unsigned threads = threads_for(slots);
  std::vector<probe_census> censuses;
  for (unsigned thread = 0; thread < threads; ++thread) censuses.emplace_back(slots);
  std::vector<double> costs(count);
  run_rounds(count, threads, [&](std::size_t draw, unsigned thread) {
    word_stream words = draws.fork(draw);
    costs[draw] = censuses[thread].stored_costs_of(family.draw_for_slots(words, slots), keys).hit_probes;
  });
  throw_if_interrupted();
  return costs;
}

std::size_t draw_at_quantile(std::span<const double> costs, double q) {
  return static_cast<std::size_t>(std::ranges::find(costs, quantile({costs.begin(), costs.end()}, q)) - costs.begin());
}

}  // namespace kwise
