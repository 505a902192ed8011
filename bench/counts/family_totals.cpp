#include "bench/counts/family_totals.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <kwise/families/string_hash.hpp>
#include <kwise/flat_map.hpp>
#include <memory>
#include <string_view>
#include <utility>

#include "bench/counts/count_keys.hpp"
#include "bench/counts/count_sheet.hpp"
#include "bench/counts/operation_totals.hpp"
#include "bench/probes/probe_census.hpp"

namespace kwise {
namespace {

constexpr std::size_t family_slots = 4096;
constexpr std::size_t family_keys = family_slots / 4 * 3;
constexpr std::size_t family_draws = 8;

struct draw_totals {
  std::uint64_t hit_probes = 0;
  std::uint64_t hit_lines = 0;
  std::uint64_t miss_probes = 0;
  std::uint64_t longest_run = 0;
};

/// The table grows to its size, which hashes in batches; the searches then hash one key at a time.
void add_draw(const any_function& function, const detail::count_keys& keys, draw_totals& sums) {
  using element_allocator = std::allocator<std::pair<const std::uint64_t, std::uint64_t>>;
  probe_tally tally;
  flat_map<std::uint64_t, std::uint64_t, any_function, element_allocator, probe_counter> map(0, function, {}, {&tally});
  map.max_load_factor(0.875F);  // the default is for the counts of tables to watch
  for (const std::uint64_t key : keys.stored) map.try_emplace(key, key);
  sums.longest_run = std::max(sums.longest_run, detail::longest_run_in(map));
  sums.miss_probes +=
      detail::total_over(keys.absent, tally, [&](std::uint64_t key) { return !map.contains(key); }).probes;
  tally.counts_lines = true;
  const auto hits = detail::total_over(keys.stored, tally, [&](std::uint64_t key) { return map.contains(key); });
  sums.hit_probes += hits.probes;
  sums.hit_lines += hits.lines;
}

/// Hashes the string that has a key as its number, so that no count rests on the layout of `std::string`.
struct numbered_string_function {
  any_function function;
  const std::vector<std::string>* strings;

  [[nodiscard]] family_spec spec() const { return function.spec(); }
  std::uint64_t operator()(std::uint64_t number) const { return function(std::string_view((*strings)[number])); }
};

}  // namespace

void record_family_totals(const family_entry& family, std::uint64_t seed, recorder& sink) {
  const word_stream words = word_stream(seed).fork("family-totals");
  const count_sheet sheet({{"family", family.name}, {"size", family_keys}, {"draws", family_draws}}, sink);
  const auto keys_from = [&](const detail::count_generator& generator) {
    return detail::count_keys::from(generator, family_keys, words.fork("keys"), family.spec.max_key);
  };
  const auto sum_draws = [&](std::string_view name, const detail::count_keys& keys, const auto& adapt) {
    word_stream draws = words.fork(name);
    draw_totals sums;
    for (std::size_t draw = 0; draw < family_draws; ++draw) add_draw(adapt(family.draw(draws)), keys, sums);
    sheet.with({{"keys", name}}).add("total_hit_probes", "probes", sums.hit_probes);
    return sums;
  };

  for (const auto& generator : {detail::random_count_keys, detail::dense_count_keys, detail::hypercube_count_keys}) {
    const std::string_view name = generator.name;
    const detail::count_keys keys = keys_from(generator);
    if (std::max(std::ranges::max(keys.stored), std::ranges::max(keys.absent)) > family.spec.max_key) continue;
    const draw_totals sums = sum_draws(name, keys, std::identity());
    const count_sheet on_keys = sheet.with({{"keys", name}});
    if (name == "random") {
      on_keys.add("total_hit_lines", "cache lines", sums.hit_lines);
      on_keys.add("total_miss_probes", "probes", sums.miss_probes);
    } else {
      on_keys.add("longest_run", "slots", sums.longest_run);
    }
  }

  if (family.spec.max_key < string_hash::max_value) return;
  std::vector<std::string> strings(family_keys);
  detail::string_sequence({family_keys, family_keys, 0, words.fork("keys")})(strings);
  sum_draws("strings", {keys_from(detail::dense_count_keys).stored}, [&](any_function function) {
    return any_function::holding(numbered_string_function{std::move(function), &strings});
  });
}

void record_everyday_totals(const family_entry& hash, std::uint64_t seed, recorder& sink) {
  const word_stream words = word_stream(seed).fork("everyday-totals");
  const count_sheet sheet({{"family", hash.name}, {"size", family_keys}, {"draws", family_draws}}, sink);
  probe_census census(family_slots);
  for (const char* name : {"random", "dense", "hypercube", "strings"}) {
    const any_keys keys = generated_keys(name)->take(family_keys, hash.spec.max_key, words.fork("keys"));
    word_stream draws = words.fork(name);
    std::uint64_t total = 0;
    for (std::size_t draw = 0; draw < family_draws; ++draw) {
      const double mean = census.stored_costs_of(hash.draw_for_slots(draws, family_slots), keys).hit_probes;
      total += static_cast<std::uint64_t>(std::llround(mean * family_keys));
    }
    sheet.with({{"keys", name}}).add("total_hit_probes", "probes", total);
  }
}

}  // namespace kwise
