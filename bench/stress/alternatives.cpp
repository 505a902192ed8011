#include "bench/stress/alternatives.hpp"

#include <algorithm>

#include "bench/machine/paired_times.hpp"
#include "bench/stress/family_target.hpp"
#include "bench/stress/stress_records.hpp"

namespace kwise::detail {
namespace {

struct alternative {
  const family_entry* family;
  contender table;
  double first_time = 0;
  std::vector<hit_times> rounds;
};

/// Whether a theorem bounds its expected probes on any keys. Two families have one without being 5-independent.
bool has_probing_guarantee(const family_entry& family) {
  const claim& claimed = family.spec.claimed;
  return (claimed.kind == claim_kind::independent && claimed.order >= 5) || family.name == "tabulation" ||
         family.name == "narrow5";
}

bool is_unhurt(const family_entry& family, const key_list& keys, const stress_request& request) {
  constexpr std::size_t draws = 100;
  const family_target target(family, request, word_stream(request.settings.seed).fork("stress").fork("alternatives"));
  const std::vector<double> control = target.random_sample(draws);
  const std::vector<double> probes = target.sample(keys, draws);
  return judge_ratios(ratios_to(control, probes), request.limit).verdict == stress_verdict::below &&
         quantile(probes, 0.99) < request.limit * quantile(control, 0.99);
}

/// Every family that takes the keys, by one rough timing.
std::vector<alternative> quickest_first(const key_list& keys, const table_setup& setup) {
  const auto* const integers = std::get_if<integer_list>(&keys);
  std::vector<alternative> all;
  for (const family_entry& family : family_catalog()) {
    if (integers != nullptr && std::ranges::max(*integers) > family.spec.max_key) continue;
    const contender table = find_contender("flat", family.name);
    const std::optional<hit_times> times = time_hits(table, keys, setup);
    if (times && !times->hit_work_limit) all.push_back({&family, table, times->on_keys});
  }
  std::ranges::sort(all, {}, &alternative::first_time);
  return all;
}

}  // namespace

void record_alternatives(const finalist& worst, const stress_request& request, const label_set& labels,
                         recorder& sink) {
  constexpr std::size_t of_each_kind = 2;
  word_stream words = word_stream(request.settings.seed).fork("stress").fork("alternative times");
  std::vector<alternative> unhurt;
  for (alternative& each : quickest_first(worst.keys, {words.fork("first"), request.slots})) {
    const auto is_same_kind = [&](const alternative& other) {
      return has_probing_guarantee(*other.family) == has_probing_guarantee(*each.family);
    };
    if (static_cast<std::size_t>(std::ranges::count_if(unhurt, is_same_kind)) == of_each_kind) continue;
    if (is_unhurt(*each.family, worst.keys, request)) unhurt.push_back(std::move(each));
  }
  for (std::size_t round = 0; round < rounds_for(request.settings); ++round) {
    for (const std::size_t i : turn_order(unhurt.size(), words)) {
      if (const auto times = time_hits(unhurt[i].table, worst.keys, {words.fork(round), request.slots}))
        unhurt[i].rounds.push_back(*times);
    }
  }
  for (const alternative& each : unhurt) {
    if (each.rounds.empty()) continue;
    const label_set own{{"keys", worst.labels.at("keys")},
                        {"alternative", each.family->name},
                        {"guarantee", has_probing_guarantee(*each.family) ? "yes" : "no"}};
    result time = time_result(with_labels(labels, own), "time", each.rounds, &hit_times::on_keys);
    time.metric = "alternative_time";
    sink.add(std::move(time));
  }
}

}  // namespace kwise::detail
