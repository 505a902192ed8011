#include "bench/plans/key_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

#include "bench/keys/vetting.hpp"
#include "bench/probes/cost_sample.hpp"
#include "bench/probes/family_probes.hpp"
#include "bench/timing/comparison.hpp"
#include "bench/timing/hashing.hpp"
#include "bench/timing/user_contenders.hpp"

namespace kwise {
namespace {

/// Too many keys for every family to meet them all are met by these: one of each kind, and the control.
constexpr std::array<std::string_view, 10> short_list{"narrow5",    "random", "multiply-shift", "multiply-add-shift",
                                                      "poly2",      "poly3",  "poly4",          "poly5",
                                                      "tabulation", "xxh3"};

/// How many integers cost as much to count as one of these keys. It is never measured, so that plans repeat.
double weight_of_a_key(const key_source& keys, std::size_t count) {
  if (!keys.has_strings()) return 1;
  const auto some =
      std::get<std::vector<std::string>>(keys.take_stored(std::min<std::size_t>(count, 4096), 0, word_stream(0)));
  double bytes = 0;
  for (const std::string& key : some) bytes += static_cast<double>(key.size());
  return 2 + bytes / static_cast<double>(some.size()) / 16;
}

/// The first half, quarter, ... of the keys, in a table that is as full.
table_shape first_part(table_shape shape, double most_keys) {
  if (static_cast<double>(shape.keys) <= most_keys) return shape;
  while (static_cast<double>(shape.keys) > most_keys && shape.keys > 1) shape = {shape.slots / 2, shape.keys / 2};
  shape.load = static_cast<double>(shape.keys) / static_cast<double>(shape.slots);
  return shape;
}

class key_report_planner {
 public:
  key_report_planner(std::shared_ptr<const key_source> keys, const family_choice& named, const run_settings& settings)
      : keys_(std::move(keys)),
        settings_(settings),
        whole_(choose_shape(*keys_, std::nullopt, std::nullopt)),
        weight_(weight_of_a_key(*keys_, whole_.keys)) {
    keys_->require_fit(whole_.keys, UINT64_MAX, word_stream(settings.seed));
    for (const auto& family : named.own) {
      if (!admit(family->name(), why_unfit(*family, *keys_, whole_.keys, settings))) continue;
      require_sound(*family, *keys_, whole_.keys, settings);
      fitting_.own.push_back(family);
    }
    std::vector<std::string> listed = family_names();
    for (const std::string& name : named.listed) {
      if (std::ranges::count(listed, name) == 0) listed.push_back(name);
    }
    for (const std::string& name : listed) {
      if (admit(name, why_unfit(timed_family(name), *keys_, whole_.keys, settings))) fitting_.listed.push_back(name);
    }
    max_key_ = shared_max_key(fitting_.listed, fitting_.own);
    finalists_ = fitting_;
    if (!is_large() || settings.level == effort::full) return;
    std::erase_if(finalists_.listed, [&](const std::string& name) {
      return std::ranges::count(short_list, name) + std::ranges::count(named.listed, name) == 0;
    });
  }

  /// Why each family that does not take the keys does not.
  [[nodiscard]] const std::map<std::string, std::string>& left_out() const { return left_out_; }

  [[nodiscard]] plan steps() const {
    plan all{description_step()};
    if (is_large()) append(all, counting_steps(fitting_, first_part(whole_, many_keys / 4 / weight_)));
    append(all, counting_steps(finalists_, whole_));
    // One summary speaks of every key set, so all their times must come from one machine.
    append(all, kept_together("your keys", timing_steps()));
    return all;
  }

 private:
  /// Above this weight of keys, enough draws for a 99th percentile take too long.
  static constexpr double many_keys = 400'000;

  [[nodiscard]] double weight_of(const table_shape& shape) const { return static_cast<double>(shape.keys) * weight_; }
  [[nodiscard]] bool is_large() const { return weight_of(whole_) > many_keys; }
  [[nodiscard]] label_set labels() const { return {{"experiment", "your-keys"}, {"keys", keys_->name()}}; }

  bool admit(const std::string& family, const std::optional<std::string>& objection) {
    if (objection) left_out_[family] = *objection;
    return !objection;
  }

  [[nodiscard]] step description_step() const {
    const auto run = [labels = labels(), left_out = left_out_, keys = keys_, count = whole_.keys](recorder& sink) {
      sink.add({.labels = labels,
                .metric = "key_count",
                .unit = keys->has_strings() ? "strings" : "integers",
                .value = static_cast<double>(count),
                .method = "distinct keys"});
      std::vector<std::string> names;
      for (const auto& [family, why] : left_out) {
        sink.add({.labels = with_labels(labels, {{"family", family}}),
                  .metric = "left_out",
                  .unit = "families",
                  .value = 1,
                  .method = why});
        names.push_back(family);
      }
      if (!names.empty()) {
        sink.note(
            fmt::format("Left out, as the keys of {} exceed their domain: {}.", keys->name(), fmt::join(names, ", ")));
      }
    };
    return {"describing " + keys_->name(), 0, run};
  }

  [[nodiscard]] std::size_t draws_for(const table_shape& shape) const {
    const double affordable = settings_.by_effort(0x1p22, 0x1p26, 0x1p29) / weight_of(shape);
    const double for_a_tail = settings_.by_effort(50.0, 500.0, 5000.0);
    if (weight_of(shape) > many_keys)
      return static_cast<std::size_t>(std::clamp(3 * affordable, settings_.by_effort(3.0, 8.0, 32.0), for_a_tail));
    return static_cast<std::size_t>(std::clamp(affordable, for_a_tail, settings_.by_effort(1000.0, 1e4, 1e5)));
  }

  /// A step for each family, or one for all where making the absent keys again would take long.
  [[nodiscard]] plan counting_steps(const family_choice& families, const table_shape& shape) const {
    const std::size_t draws = draws_for(shape);
    std::vector<probe_request> requests;
    requests.reserve(families.own.size() + families.listed.size());
    for (const auto& family : families.own)
      requests.push_back({.family = family->counted, .draws = family->timed ? draws : draws_for_a_program(draws)});
    for (const std::string& name : families.listed) requests.push_back({.family = timed_family(name), .draws = draws});
    // The control comes first, as a run that is cut short can judge nothing without it.
    std::ranges::stable_partition(requests, [](const probe_request& each) { return each.family.name == "random"; });
    for (probe_request& request : requests) {
      request.keys = keys_;
      request.settings = settings_;
    }
    if (weight_of(shape) > many_keys) return {counting_step(requests, shape)};
    plan steps;
    steps.reserve(requests.size());
    for (const probe_request& request : requests) steps.push_back(counting_step({request}, shape));
    return steps;
  }

  [[nodiscard]] step counting_step(const std::vector<probe_request>& requests, const table_shape& shape) const {
    const auto run = [requests, shape, max_key = max_key_, labels = labels()](recorder& sink) {
      const probe_request& any = requests.front();
      const any_keys keys = any.keys->take(shape.keys, max_key, word_stream(any.settings.seed).fork("keys"));
      for (const probe_request& request : requests) {
        const bool is_listed = find_family(request.family.name) != nullptr;
        const claim promised = is_listed ? request.family.spec.claimed : claim{};
        const label_set own = with_labels(labels, {{"family", request.family.name}, {"size", shape.keys}});
        count_family_probes(request, shape, keys, own, sink);
        // Last, so that a family that was interrupted has none.
        const unsigned independence = promised.kind == claim_kind::independent ? promised.order : 0;
        sink.add({.labels = with_labels(own, {{"guarantee", to_string(promised)}, {"independence", independence}}),
                  .metric = "draws",
                  .unit = "functions",
                  .value = static_cast<double>(request.draws.value_or(0)),
                  .method = "plain draws"});
      }
    };
    const auto tables = static_cast<double>(requests.size() * draws_for(shape));
    return {fmt::format("probes of {} on {}", requests.size() == 1 ? requests[0].family.name : "several families",
                        keys_->name()),
            2 * seconds_per_counted_slot * tables * weight_of(shape), run};
  }

  /// Families are ranked by these times, so all are called alike. For strings few are compiled in, so none is inlined.
  [[nodiscard]] plan timing_steps() const {
    const user_families own = finalists_.timed();
    std::vector<contender> contenders{yardstick()};
    if (own.empty() && keys_->has_strings()) {
      for (const std::string& name : finalists_.listed)
        contenders.push_back(indirect_contender("flat", timed_family(name)));
    } else {
      std::ranges::move(contenders_called_alike("flat", own, finalists_.listed), std::back_inserter(contenders));
    }
    const double most_integers = settings_.by_effort(0x1p19, 0x1p24, 0x1p26);
    const std::size_t size =
        first_part(whole_, keys_->has_strings() ? most_integers / 4 / weight_ : most_integers).keys;
    plan steps{comparison_step({.labels = labels(),
                                .contenders = std::move(contenders),
                                .operations = {operation::insert, operation::hit, operation::miss},
                                .keys = keys_,
                                .size = size,
                                .settings = settings_,
                                .max_key = max_key_,
                                .own = own,
                                .least_rounds = is_large() ? 0 : settings_.by_effort<std::size_t>(0, 41, 101)})};
    constexpr std::size_t fewest_to_hash = 256;  // with fewer, the loop around them is what is timed
    if (!own.empty() && whole_.keys >= fewest_to_hash) {
      steps.push_back(hashing_step(
          {labels(), finalists_.listed, {operation::hash, operation::hash_latency}, keys_, settings_, own}));
    }
    return steps;
  }

  std::shared_ptr<const key_source> keys_;
  run_settings settings_;
  table_shape whole_;
  double weight_;
  std::map<std::string, std::string> left_out_;
  family_choice fitting_;
  family_choice finalists_;  // those that are counted on all the keys, and timed
  std::uint64_t max_key_ = 0;
};

}  // namespace

plan key_report_steps(std::span<const std::shared_ptr<const key_source>> key_sets, const family_choice& named,
                      const run_settings& settings) {
  std::vector<std::string> names = named.listed;
  for (const auto& family : named.own) names.push_back(family->name());
  std::map<std::string, std::size_t> refusals;
  plan steps;
  for (const auto& keys : key_sets) {
    const key_report_planner planner(keys, named, settings);
    for (const auto& [family, why] : planner.left_out()) {
      if (++refusals[family] == key_sets.size() && std::ranges::count(names, family) != 0)
        throw input_error(fmt::format("{} cannot take the keys '{}': {}", family, keys->name(), why));
    }
    append(steps, planner.steps());
  }
  return steps;
}

}  // namespace kwise
