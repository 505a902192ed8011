#include "bench/timing/worst_case_times.hpp"

#include <fmt/format.h>

#include <stdexcept>

#include "bench/machine/paired_times.hpp"
#include "bench/machine/stopwatch.hpp"
#include "bench/timing/contender.hpp"
#include "support/numbers.hpp"

namespace kwise {
namespace {

enum class value_source : std::uint8_t { worst_case, random };

struct worst_case_contender {
  contender who;
  value_source values;
  round_times times;
};

/// Nanoseconds for the query (with one reading of the clock, which is too coarse to subtract), or for each insertion.
double time_instance(const worst_case_entry& family, const contender& who, const worst_case_instance& instance,
                     std::size_t slots) {
  const auto table = who.with_integers({word_stream(0), slots});
  if (family.search == nullptr) {
    const auto size = static_cast<double>(instance.stored_values.size());
    return time_pass([&] { table->insert(instance.stored_values); }) * 1e9 / size;
  }
  table->insert(instance.stored_values);
  // Looking other keys up first keeps the code's own cold start out of the one timed query.
  constexpr std::size_t rehearsals = 8;
  std::uint64_t key = 0;
  std::uint64_t found = 0;
  double seconds = 0;
  for (std::size_t i = 0; i <= rehearsals; ++i) {
    key = i == rehearsals ? instance.query_value : ~instance.stored_values[i % instance.stored_values.size()];
    seconds = seconds_of([&] { found = table->find({&key, 1}); });
  }
  if (found != 0) throw std::logic_error("the designated key was found in its table");
  return seconds * 1e9;
}

std::size_t draws_per_stratum(std::size_t strata, const run_settings& settings) {
  return settings.by_effort<std::size_t>(6, 24, 48) / strata + 1;
}

void time_worst_case(const worst_case_entry& family, std::size_t slots, const run_settings& settings, recorder& sink) {
  std::vector<worst_case_contender> contenders{{yardstick(), value_source::random}};
  for (const char* table : {"flat", "absl"}) {
    for (const value_source values : {value_source::worst_case, value_source::random}) {
      contender who = find_contender(table, precomputed_hash);
      who.labels["family"] = values == value_source::random ? "random" : family.name;
      if (who.objection.empty()) contenders.push_back({std::move(who), values});
    }
  }
  word_stream words = word_stream(settings.seed).fork("worst-case-time").fork(family.name).fork(slots);
  const std::size_t strata = family.strata(slots);
  repeater repeats(sink);
  for (std::size_t round = 0; round < rounds_for(settings); ++round) {
    std::vector<double> weighted_times(contenders.size());
    double total_weight = 0;
    for (std::size_t draw = 0; draw < strata * draws_per_stratum(strata, settings); ++draw) {
      throw_if_interrupted();
      const worst_case_instance bad = draw_instance(family, slots, words, draw % strata);
      if (bad.weight == 0) continue;
      worst_case_instance control = bad;
      for (std::uint64_t& value : control.stored_values) value = words();
      control.query_value = words();
      total_weight += bad.weight;
      for (const std::size_t i : turn_order(contenders.size(), words)) {
        const worst_case_instance& instance = contenders[i].values == value_source::random ? control : bad;
        double nanoseconds = 0;
        repeats.run([&] { nanoseconds = time_instance(family, contenders[i].who, instance, slots); });
        weighted_times[i] += bad.weight * nanoseconds;
      }
    }
    for (std::size_t i = 0; i < contenders.size(); ++i)
      contenders[i].times.nanoseconds.push_back(weighted_times[i] / total_weight);
  }
  const label_set labels{{"experiment", "worst-case-time"},
                         {"keys", family.name},
                         {"slots", slots},
                         {"load", family.load},
                         {"operation", family.search == nullptr ? "insert" : "query"}};
  for (const worst_case_contender& each : contenders) {
    record_times(sink, with_labels(labels, each.who.labels), each.times, contenders.front().times);
  }
}

}  // namespace

step worst_case_time_step(const worst_case_entry& family, std::size_t slots, const run_settings& settings) {
  const std::size_t strata = family.strata(slots);
  const std::size_t draws = rounds_for(settings) * strata * draws_per_stratum(strata, settings);
  // Where building is what suffers, each round has a table whose root collapsed, and that takes time n^2.
  const double slowness = family.search == nullptr ? 1 + static_cast<double>(slots) / 14'000 : 1;
  return {fmt::format("timing {} at {} slots", family.name, format_size(static_cast<double>(slots))),
          static_cast<double>(draws * slots) * 5e-8 * slowness,
          [&family, slots, settings](recorder& sink) { time_worst_case(family, slots, settings, sink); },
          "worst-case-time of " + std::string(family.name)};
}

}  // namespace kwise
