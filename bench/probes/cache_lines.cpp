#include "bench/probes/cache_lines.hpp"

#include <fmt/format.h>

#include <array>
#include <stdexcept>

#include "baselines/catalog/family_catalog.hpp"
#include "baselines/catalog/probe_counter.hpp"
#include "baselines/catalog/table_list.hpp"
#include "bench/keys/key_set.hpp"
#include "support/statistics.hpp"

namespace kwise {
namespace {

struct search_costs {
  double probes = 0;
  double lines = 0;
};

/// The mean costs of a hit and of a miss.
template <class Map>
std::array<search_costs, 2> count_searches(const any_function& function, const integer_keys& keys, std::size_t slots) {
  probe_tally tally;
  Map map(slots, function, {}, probe_counter{&tally});
  map.max_load_factor(1);
  for (const std::uint64_t key : keys.stored) map.try_emplace(key, key);
  tally.counts_lines = true;
  const auto search_all = [&](const std::vector<std::uint64_t>& wanted, bool present) {
    tally.probes = 0;
    std::size_t lines = 0;
    for (const std::uint64_t key : wanted) {
      if ((map.find(key) != map.end()) != present) throw std::logic_error("a table gave a wrong result");
      lines += tally.take_lines();
    }
    const auto count = static_cast<double>(wanted.size());
    return search_costs{static_cast<double>(tally.probes) / count, static_cast<double>(lines) / count};
  };
  return {search_all(keys.stored, true), search_all(keys.absent, false)};
}

void count_cache_lines(const std::string& table, const std::string& family, double load, const run_settings& settings,
                       recorder& sink) {
  std::array<search_costs, 2> (*count)(const any_function&, const integer_keys&, std::size_t) = nullptr;
  result_kind kind_of_lines = result_kind::count;
  for_each_table([&]<class Named>(Named named) {
    if constexpr (Named::layout == table_layout::open_addressing || Named::layout == table_layout::chaining) {
      if (named.name != table) return;
      count = count_searches<typename Named::template type<std::uint64_t, std::uint64_t, any_function, probe_counter>>;
      // Where a node lies within a line is up to the system's allocator.
      if (Named::layout == table_layout::chaining) kind_of_lines = result_kind::timing;
    }
  });
  if (count == nullptr) throw std::logic_error("cache lines are counted in growing hash tables only");

  const auto slots = settings.by_effort<std::size_t>(1 << 11, 1 << 14, 1 << 17);
  const auto size = static_cast<std::size_t>(load * static_cast<double>(slots));
  const family_entry& entry = *find_family(family);
  word_stream words = word_stream(settings.seed).fork("lines");
  const auto keys =
      std::get<integer_keys>(generated_keys("random")->take(size, entry.spec.max_key, words.fork("keys")));
  constexpr std::size_t draws = 8;
  std::array<std::vector<double>, 2> probes;
  std::array<std::vector<double>, 2> lines;
  for (std::size_t draw = 0; draw < draws; ++draw) {
    throw_if_interrupted();
    const std::array<search_costs, 2> costs = count(entry.draw(words), keys, slots);
    for (std::size_t i = 0; i < costs.size(); ++i) {
      probes[i].push_back(costs[i].probes);
      lines[i].push_back(costs[i].lines);
    }
  }
  const auto record = [&](const char* metric, const char* unit, const std::vector<double>& sample, result_kind kind) {
    const estimate mean = mean_of(sample);
    sink.add({.labels = {{"experiment", "lines"},
                         {"table", table},
                         {"family", family},
                         {"keys", "random"},
                         {"slots", slots},
                         {"load", load}},
              .metric = metric,
              .unit = unit,
              .value = mean.value,
              .bounds = mean.bounds,
              .kind = kind,
              .method = fmt::format("mean of {} draws", draws)});
  };
  record("hit_probes", "probes", probes[0], result_kind::count);
  record("miss_probes", "probes", probes[1], result_kind::count);
  record("hit_lines", "cache lines", lines[0], kind_of_lines);
  record("miss_lines", "cache lines", lines[1], kind_of_lines);
}

}  // namespace

step cache_lines_step(std::string table, std::string family, double load, const run_settings& settings) {
  const std::string title = "counting cache lines in " + table;
  return {title, settings.by_effort(0.004, 0.03, 0.3),
          [table = std::move(table), family = std::move(family), load, settings](recorder& sink) {
            count_cache_lines(table, family, load, settings, sink);
          }};
}

}  // namespace kwise
