#include "bench/plans/answer_steps.hpp"

#include <algorithm>
#include <array>

#include "bench/keys/key_file.hpp"
#include "bench/plans/stress_steps.hpp"
#include "bench/probes/cost_sample.hpp"
#include "bench/probes/draw_costs.hpp"
#include "bench/timing/comparison.hpp"
#include "bench/timing/priced_draws.hpp"

namespace kwise {
namespace {

std::shared_ptr<const key_source> sought_keys(key_list keys) {
  return std::make_shared<key_file>("sought", std::move(keys), "integers");
}

class answer_experiment {
 public:
  answer_experiment(const run_settings& settings, recorder& sink)
      : settings_(settings),
        search_(report_stress_request(settings)),
        slots_(search_.slots),
        sink_(sink),
        timing_{.labels = {{"experiment", "answer"}, {"load", search_.load}},
                .operations = {operation::hit},
                .keys = generated_keys("random"),
                .size = search_.keys(),
                .slots = slots_,
                .settings = settings,
                .least_rounds = settings.by_effort<std::size_t>(9, 51, 151)} {
    search_.priced = false;  // the one comparison here prices them all
  }

  void run() && {
    for (const std::string peer : {"absl", "boost"}) {
      if (std::ranges::count(timed_table_names(), peer) != 0) add_peer(peer);
    }
    for (const char* family : {"multiply-add-shift", "poly2", "poly3", "poly4", "poly5", "narrow5"})
      add_family(timed_family(family));
    run_comparison(timing_, sink_);
  }

 private:
  void add(contender who, const char* which_case, std::shared_ptr<const key_source> keys = nullptr) {
    who.labels["case"] = which_case;
    who.own_keys = std::move(keys);
    timing_.contenders.push_back(std::move(who));
  }

  void add_peer(const std::string& table) {
    const contender who = find_contender(table, own_hash);
    add(who, "random");
    add(who, "worst", sought_keys(stress_peer_in_report(table, search_, sink_)));
  }

  void add_family(const family_entry& family) {
    contender who = find_contender("flat", family.name);
    who.labels["independence"] = independence_of(family);
    add(who, "random");

    // The search finds keys that hurt the median draw. Consecutive ids bring out the rare draws.
    const std::array key_sets{generated_keys("dense"), sought_keys(stress_family_in_report(family, search_, sink_))};
    const auto draws_on_each = settings_.by_effort<std::size_t>(250, 2500, 10'000);
    const word_stream draws = word_stream(settings_.seed).fork("answer").fork(family.name);
    std::vector<double> costs;
    for (const auto& keys : key_sets) {
      const any_keys stored = keys->take(timing_.size, UINT64_MAX, word_stream(settings_.seed));
      const std::vector<double> more = build_costs(family, stored, slots_, draws, draws_on_each);
      costs.insert(costs.end(), more.begin(), more.end());
    }
    const std::size_t worst = draw_at_quantile(costs, 1);
    add(with_fixed_draw(who, draws.fork(worst % draws_on_each)), "worst", key_sets[worst / draws_on_each]);
    sink_.add({.labels = with_labels(
                   with_labels(timing_.labels, timing_.contenders.back().labels),
                   {{"keys", key_sets[worst / draws_on_each]->name()}, {"slots", slots_}, {"draws", draws_on_each}}),
               .metric = "hit_probes",
               .unit = "probes",
               .value = costs[worst],
               .expected = knuth_costs(slots_, timing_.size).hit_probes,
               .method = "the worst draw"});
  }

  run_settings settings_;
  stress_request search_;
  std::size_t slots_;
  recorder& sink_;
  comparison timing_;
};

}  // namespace

step answer_step(const run_settings& settings) {
  return {"seeking and timing each choice's worst case", settings.by_effort(3.0, 12.0, 70.0),
          [settings](recorder& sink) { answer_experiment(settings, sink).run(); }, "answer", cache_role::reads};
}

}  // namespace kwise
