#include "bench/plans/timing_report.hpp"

#include <algorithm>
#include <initializer_list>

#include "baselines/catalog/table_catalog.hpp"
#include "bench/machine/latency_ladder.hpp"
#include "bench/plans/answer_steps.hpp"
#include "bench/plans/stress_steps.hpp"
#include "bench/probes/cache_lines.hpp"
#include "bench/timing/bench_request.hpp"
#include "bench/timing/closest_pair_times.hpp"
#include "bench/timing/comparison.hpp"
#include "bench/timing/hashing.hpp"
#include "bench/timing/priced_draws.hpp"
#include "bench/timing/worst_case_times.hpp"
#include "support/input_error.hpp"

namespace kwise {
namespace {

using name_list = std::vector<std::string>;
using power_list = std::vector<int>;

std::size_t two_to(int power) { return std::size_t{1} << power; }

step note_step(std::string note) {
  return {"notes", 0, [note = std::move(note)](recorder& sink) { sink.note(note); }};
}

bool has_boost_peer() { return std::ranges::count(timed_table_names(), "boost") != 0; }

std::vector<contender> yardstick_and_boost() {
  std::vector<contender> contenders{yardstick()};
  if (has_boost_peer()) contenders.push_back(find_contender("boost", own_hash));
  return contenders;
}

void add_contenders(std::vector<contender>& contenders, std::string_view table, const name_list& families) {
  for (const std::string& family : families) contenders.push_back(find_contender(table, family));
}

/// The ladder, and then one table in each level that it finds.
plan pricing_steps(const run_settings& settings) {
  const auto levels = std::make_shared<std::vector<memory_level>>();
  const auto price_level = [=](std::size_t level, recorder& sink) {
    constexpr double slot_bytes = 17;
    std::size_t slots = slots_within(*levels, level, slot_bytes);
    if ((*levels)[level].is_main_memory()) slots = std::max(slots, two_to(settings.by_effort(0, 21, 23)));
    slots = std::min(slots, two_to(settings.by_effort(20, 22, 24)));
    const bool is_large = slots > two_to(settings.by_effort(14, 19, 24));
    const name_list families =
        is_large ? name_list{"multiply-add-shift", "poly2", "poly5"}
                 : name_list{"multiply-add-shift", "poly2", "poly3", "tabulation", "poly4", "poly5", "narrow5"};
    const auto slots_to_count = settings.by_effort<std::size_t>(1 << 22, 1 << 24, 1 << 29);
    price_draws({.families = families,
                 .families_in_abseil = is_large ? name_list{} : name_list{"multiply-add-shift", "poly2", "poly5"},
                 .keys = generated_keys("dense"),
                 .slots = slots,
                 .draws = std::clamp(slots_to_count / slots, settings.by_effort<std::size_t>(10, 30, 300),
                                     settings.by_effort<std::size_t>(1000, 10000, 100000)),
                 .settings = settings},
                sink);
  };
  return {latency_ladder_step(settings, levels),
          {"pricing bad draws in the caches", settings.by_effort(1.0, 3.0, 40.0),
           [=](recorder& sink) {
             for (std::size_t level = 0; level + 1 < levels->size(); ++level) price_level(level, sink);
           }},
          {"pricing bad draws in memory", settings.by_effort(1.0, 4.0, 160.0),
           [=](recorder& sink) { price_level(levels->size() - 1, sink); }}};
}

step size_step(std::size_t size, const label_set& labels, const run_settings& settings) {
  using enum operation;
  const name_list polynomials{"poly2", "poly3", "poly4", "poly5"};
  std::vector<contender> contenders = yardstick_and_boost();
  add_contenders(contenders, "flat", {"multiply-add-shift"});
  add_contenders(contenders, "flat", polynomials);
  add_contenders(contenders, "flat", {"narrow5"});
  add_contenders(contenders, "absl-prefetch", {std::string(own_hash)});
  std::vector<operation> operations{hit, miss, hit_latency, hit_batch, insert};
  // Filling and emptying tables is what takes the time, so the largest sizes have the main contenders only.
  if (size <= two_to(settings.by_effort(14, 16, 23))) {
    add_contenders(contenders, "absl", polynomials);
    add_contenders(contenders, "std", {std::string(own_hash)});
  }
  if (size <= two_to(settings.by_effort(19, 17, 25))) operations.push_back(erase);
  return comparison_step({.labels = with_labels(labels, {{"experiment", "sizes"}}),
                          .contenders = std::move(contenders),
                          .operations = std::move(operations),
                          .keys = generated_keys("random"),
                          .size = size,
                          .settings = settings});
}

plan size_sweep_steps(const run_settings& settings) {
  plan steps;
  // 2^10 keys may already be too many for L1.
  for (const std::size_t size : spread_sizes(8, 9, settings.by_effort<std::size_t>(2, 4, 4)))
    steps.push_back(size_step(size, {{"role", "inner"}}, settings));
  for (const std::size_t size :
       spread_sizes(10, settings.by_effort(17, 21, 24), settings.by_effort<std::size_t>(7, 17, 16)))
    steps.push_back(size_step(size, {}, settings));
  return steps;
}

plan key_set_steps(const run_settings& settings) {
  plan steps;
  for (const char* name : {"random", "dense", "stride:4096", "macs", "words"}) {
    std::shared_ptr<const key_source> keys;
    try {
      keys = generated_keys(name);
    } catch (const input_error& missing) {
      steps.push_back(note_step(missing.what()));
      continue;
    }
    std::vector<contender> contenders = yardstick_and_boost();
    add_contenders(contenders, "std", {std::string(own_hash)});
    add_contenders(contenders, "flat", {"multiply-add-shift", "poly5", "xxh3"});
    add_contenders(contenders, "absl", {"poly5"});
    const std::size_t size = midway_size(settings.by_effort(13, 16, 16));
    steps.push_back(
        comparison_step({.labels = {{"experiment", "key-sets"}},
                         .contenders = std::move(contenders),
                         .operations = {operation::insert, operation::hit, operation::miss},
                         .keys = keys,
                         .size = settings.by_effort(std::min(size, keys->size().value_or(size)),
                                                    keys->size().value_or(size), keys->size().value_or(size)),
                         .settings = settings}));
  }
  // The real key sets differ from one machine to the next, or are missing, and a plan must not.
  for (step& each : steps) {
    each.title = "timing on several key sets";
    each.expected_seconds = settings.by_effort(0.1, 0.6, 2.5);
  }
  return steps;
}

plan load_sweep_steps(const run_settings& settings) {
  const std::size_t slots = two_to(settings.by_effort(16, 19, 23));
  plan steps;
  for (const double load : settings.by_effort<std::vector<double>>({0.3, 0.6, 0.9}, {0.3, 0.5, 0.7, 0.9},
                                                                   {0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9})) {
    std::vector<contender> contenders{yardstick()};
    for (const char* table : {"flat", "double-hashing", "chained"}) add_contenders(contenders, table, {"poly5"});
    steps.push_back(comparison_step({.labels = {{"experiment", "loads"}, {"load", load}},
                                     .contenders = std::move(contenders),
                                     .operations = {operation::hit, operation::miss},
                                     .keys = generated_keys("random"),
                                     .size = static_cast<std::size_t>(load * static_cast<double>(slots)),
                                     .slots = slots,
                                     .settings = settings}));
    for (const char* table : {"flat", "double-hashing", "uniform-probing", "chained"}) {
      steps.push_back(cache_lines_step(table, "poly5", load, settings));
    }
    if (load == settings.by_effort(0.6, 0.5, 0.5)) {
      for (const char* family : {"tabulation", "thorup-zhang"})
        steps.push_back(cache_lines_step("flat", family, load, settings));
    }
  }
  return steps;
}

plan crossover_steps(const run_settings& settings) {
  plan steps;
  for (int power = 0; power <= settings.by_effort(8, 10, 16); power += settings.by_effort(2, 1, 1)) {
    std::vector<contender> contenders{yardstick()};
    for (const table_entry& table : table_catalog()) {
      if (table.limits.counted_only || two_to(power) > table.limits.max_size) continue;
      contenders.push_back(find_contender(table.name, takes_families(table.name) ? "poly5" : no_part));
    }
    steps.push_back(comparison_step(
        {.labels = {{"experiment", "crossover"}},
         .contenders = std::move(contenders),
         .operations = {operation::hit},
         .keys = generated_keys("dense"),
         .size = two_to(power),
         .settings = {settings.seed, settings.by_effort(effort::quick, effort::quick, effort::standard)}}));
  }
  return steps;
}

}  // namespace

plan timing_report_steps(const run_settings& settings) {
  plan steps;
  if (!has_boost_peer())
    steps.push_back(note_step("The Boost peer is missing: boost::unordered_flat_map needs Boost 1.81 or later."));
  steps.push_back(answer_step(settings));
  append(steps, kept_together("answer", everyday_stress_steps(settings)));
  append(steps, kept_together("priced", pricing_steps(settings), cache_role::reads));
  append(steps, kept_together("sizes", size_sweep_steps(settings), cache_role::reads));
  steps.push_back(hashing_step({{{"experiment", "hashing"}},
                                family_names(),
                                {operation::hash, operation::hash_latency, operation::hash_batch},
                                generated_keys("random"),
                                settings}));
  append(steps, kept_together("key-sets", key_set_steps(settings)));
  append(steps, kept_together("loads", load_sweep_steps(settings)));
  for (const worst_case_entry& family : worst_case_catalog()) {
    for (int power = 10; power <= settings.by_effort(12, 14, 18); power += 2) {
      steps.push_back(worst_case_time_step(family, two_to(power), settings));
    }
  }
  append(steps, kept_together("crossover", crossover_steps(settings)));
  for (int power = 10; power <= settings.by_effort(14, 18, 22); power += 4) {
    steps.push_back(closest_pair_time_step(two_to(power), settings));
  }
  return steps;
}

}  // namespace kwise
