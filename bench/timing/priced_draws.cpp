#include "bench/timing/priced_draws.hpp"

#include <algorithm>

#include "bench/probes/draw_costs.hpp"
#include "bench/timing/comparison.hpp"

namespace kwise {

contender with_fixed_draw(contender who, const word_stream& words) {
  const auto fix = [&words]<class Key>(table_factory<Key>& factory) {
    if (!factory) return;
    factory = [factory, words](table_setup setup) {
      setup.words = words;
      return factory(setup);
    };
  };
  fix(who.with_integers);
  fix(who.with_strings);
  return who;
}

unsigned independence_of(const family_entry& family) {
  return family.spec.claimed.kind == claim_kind::independent ? family.spec.claimed.order : 0;
}

void price_draws(const pricing_request& request, recorder& sink) {
  comparison timing{.labels = {{"experiment", "priced"}, {"load", 0.5}},
                    .contenders = {yardstick()},
                    .operations = {operation::insert, operation::hit},
                    .keys = request.keys,
                    .size = request.slots / 2,
                    .slots = request.slots,
                    .settings = request.settings,
                    .max_key = shared_max_key(request.families),
                    .kind_of_bytes = result_kind::timing};
  const any_keys keys = comparison_keys(timing);

  std::vector<std::pair<std::string_view, double>> ranks{{"median", 0.5}, {"p99", 0.99}, {"worst", 1}};
  if (request.draws < 100) ranks.erase(ranks.begin() + 1);
  for (const std::string& name : request.families) {
    const family_entry& family = timed_family(name);
    const word_stream draws = word_stream(request.settings.seed).fork("priced").fork(name).fork(request.slots);
    const std::vector<double> costs = build_costs(family, keys, request.slots, draws, request.draws);
    for (const auto& [rank, q] : ranks) {
      const std::size_t draw = draw_at_quantile(costs, q);
      const label_set labels{
          {"family", name}, {"draw", rank}, {"draws", request.draws}, {"independence", independence_of(family)}};
      sink.add({.labels = with_labels(with_labels(timing.labels, labels),
                                      {{"table", "flat"}, {"keys", request.keys->name()}, {"slots", request.slots}}),
                .metric = "hit_probes",
                .unit = "probes",
                .value = costs[draw],
                .kind = result_kind::timing,  // exact, but at a size that follows the measured caches
                .method = "one draw"});
      for (const char* table : {"flat", "absl"}) {
        if (table == std::string_view("absl") && std::ranges::count(request.families_in_abseil, name) == 0) continue;
        contender& who = timing.contenders.emplace_back(with_fixed_draw(find_contender(table, name), draws.fork(draw)));
        who.labels = with_labels(who.labels, labels);
      }
    }
  }
  run_comparison(timing, sink);
}

}  // namespace kwise
