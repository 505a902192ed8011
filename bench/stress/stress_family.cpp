#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "bench/keys/vetting.hpp"
#include "bench/machine/paired_times.hpp"
#include "bench/stress/alternatives.hpp"
#include "bench/stress/family_target.hpp"
#include "bench/stress/request_checks.hpp"
#include "bench/stress/stress_records.hpp"

namespace kwise {
namespace detail {
namespace {

constexpr std::size_t most_family_slots = std::size_t{1} << 24;

double domain_size(std::uint64_t max_key, const stress_request& request) {
  if (!request.strings) return static_cast<double>(max_key) + 1;
  return std::pow(256, std::min<std::size_t>(request.lengths.max, 8));
}

class family_stress {
 public:
  /// `own` is null for a family of the catalog.
  family_stress(const family_entry& family, const user_family* own, const stress_request& request, recorder& sink)
      : family_(family),
        own_(own),
        request_(request),
        sink_(sink),
        labels_(with_labels(stress_labels(request),
                            {{"family", family.name}, {"home", family.home.end == home_end::top ? "top" : "low"}})),
        words_(word_stream(request.settings.seed).fork("stress")) {
    if (family.home.skipped_bits != 0) labels_["skipped_bits"] = family.home.skipped_bits;
  }

  key_list run() {
    require_room();
    const family_target searched(family_, request_, words_.fork("search"));
    std::vector<finalist> finalists =
        search_for_keys({searched, request_, family_.spec.max_key, words_.fork("keys")}, labels_, sink_);

    const family_target fresh(family_, request_, words_.fork("fresh"));
    const std::vector<double> control = fresh.random_sample(seeds_for(integer_list(request_.keys())));
    record_probe_sample(sink_, control_labels(labels_), control, request_);
    std::vector<judged_ratio> judged;
    for (const finalist& each : finalists) {
      const std::vector<double> probes = fresh.sample(each.keys, seeds_for(each.keys));
      judged.push_back(judge_ratios(ratios_to(control, probes), request_.limit));
      const label_set labels = with_labels(labels_, each.labels);
      sink_.add(cost_ratio_result(labels, judged.back(),
                                  fmt::format("a hit's probes, median of {} fresh seeds", probes.size())));
      record_probe_sample(sink_, labels, probes, request_);
    }

    const std::size_t worst = costliest_of(judged);
    finalist& costliest = finalists[worst];
    if (request_.priced) price(finalists);
    if (request_.priced && request_.alternatives && judged[worst].verdict == stress_verdict::confirmed)
      record_alternatives(costliest, request_, labels_, sink_);
    return std::move(costliest.keys);
  }

 private:
  void require_room() const {
    require_sensible(request_, most_family_slots);
    const double values =
        std::ldexp(static_cast<double>(family_.spec.max_value) + 1, -static_cast<int>(family_.home.skipped_bits));
    if (values < static_cast<double>(request_.slots)) {
      throw input_error(
          fmt::format("{} has too few values to reach {} slots, so all keys would hurt it; choose fewer --slots",
                      family_.name, request_.slots));
    }
    if (domain_size(family_.spec.max_key, request_) < static_cast<double>(request_.keys())) {
      throw input_error(
          fmt::format("{} takes fewer than the {} keys needed; choose fewer --slots", family_.name, request_.keys()));
    }
    if (!request_.strings) return;
    try {
      word_stream words = words_;
      family_.draw(words)(std::string(request_.lengths.min, 'a'));
    } catch (const std::domain_error& error) {
      throw input_error(error.what());
    }
  }

  /// By the nominal cost of a key, so that a run repeats exactly. A 99th percentile takes a hundred.
  [[nodiscard]] std::size_t seeds_for(const key_list& keys) const {
    constexpr double nanoseconds_for_a_set = 8e8;
    const subject_cost cost = own_ != nullptr ? own_->box->spec().cost : subject_cost{};
    double nanoseconds = cost.draw + cost.key * static_cast<double>(size_of(keys));
    if (const auto* const strings = std::get_if<string_list>(&keys)) {
      for (const std::string& key : *strings) nanoseconds += cost.key_byte * static_cast<double>(key.size());
    }
    if (request_.strings) nanoseconds += 2 * cost.key * static_cast<double>(size_of(keys));
    const double work = request_.work();
    return static_cast<std::size_t>(std::max(100.0, work * std::min(nanoseconds_for_a_set / nanoseconds, 1000.0)));
  }

  /// Times `flat_map` under the family, which is called through a pointer.
  void price(const std::vector<finalist>& finalists) const {
    constexpr std::size_t rounds_at_the_limit = 3;
    if (own_ != nullptr && !own_->timed) return;
    const contender table = indirect_contender("flat", own_ != nullptr ? *own_->timed : family_);
    const watched_timing watch(own_ != nullptr ? std::vector{own_} : std::vector<const user_family*>());
    std::vector<std::vector<hit_times>> rounds(finalists.size());
    word_stream order = words_.fork("order");
    for (std::size_t round = 0; round < rounds_for(request_.settings); ++round) {
      for (const std::size_t i : turn_order(finalists.size(), order)) {
        // Such rounds are the slowest, and more of them would only repeat a lower bound.
        if (round >= rounds_at_the_limit && std::ranges::all_of(rounds[i], &hit_times::hit_work_limit)) continue;
        const auto times = time_hits(table, finalists[i].keys, {words_.fork("times").fork(round), request_.slots});
        if (!times) return sink_.note(family_.name + " was not timed, as even random keys reach the work limit.");
        rounds[i].push_back(*times);
      }
    }
    const auto most_rounds = std::ranges::max_element(rounds, {}, [](const auto& each) { return each.size(); });
    sink_.add(time_result(control_labels(labels_), "time", *most_rounds, &hit_times::on_random_keys));
    for (std::size_t i = 0; i < finalists.size(); ++i) {
      const label_set labels = with_labels(labels_, finalists[i].labels);
      sink_.add(time_result(labels, "time", rounds[i], &hit_times::on_keys));
      sink_.add(time_result(labels, "slowdown", rounds[i], &hit_times::ratio));
    }
  }

  const family_entry& family_;
  const user_family* own_;
  const stress_request& request_;
  recorder& sink_;
  label_set labels_;
  word_stream words_;
};

}  // namespace
}  // namespace detail

key_list stress_family(const family_entry& family, const stress_request& request, recorder& sink) {
  return detail::family_stress(family, nullptr, request, sink).run();
}

key_list stress_family(const user_family& family, const stress_request& request, recorder& sink) {
  for (std::string& note : family.notes()) sink.note(std::move(note));
  stress_request fitted = request;
  const subject_spec& spec = family.box->spec();
  if (spec.takes_bytes)
    fitted.lengths = {std::max(request.lengths.min, spec.min_bytes), std::min(request.lengths.max, spec.max_bytes)};
  return detail::family_stress(family.counted, &family, fitted, sink).run();
}

std::size_t default_stress_slots(const subject_spec& spec, const stress_request& request) {
  constexpr double nanoseconds_of_a_slow_key = 500;
  constexpr double keys_for_each_slot = 16;  // a search needs keys to choose from
  const double most =
      std::min({spec.cost.key > nanoseconds_of_a_slow_key ? 0x1p12 : 0x1p16, static_cast<double>(spec.range()),
                detail::domain_size(spec.max_key, request) / keys_for_each_slot});
  return std::bit_floor(static_cast<std::size_t>(std::max(most, 64.0)));
}

}  // namespace kwise
