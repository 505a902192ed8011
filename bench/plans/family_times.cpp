#include "bench/plans/family_times.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "bench/keys/vetting.hpp"
#include "bench/machine/latency_ladder.hpp"
#include "bench/timing/bench_request.hpp"
#include "bench/timing/comparison.hpp"
#include "bench/timing/hashing.hpp"
#include "bench/timing/user_contenders.hpp"

namespace kwise {
namespace {

std::vector<std::string> named_and_rivals(std::vector<std::string> listed) {
  for (const char* rival : {"multiply-add-shift", "poly2", "poly5", "tabulation", "xxh3"}) {
    if (std::ranges::count(listed, rival) == 0) listed.emplace_back(rival);
  }
  return listed;
}

plan family_steps_on(const std::string& generator, std::vector<std::size_t> sizes, const family_choice& timed,
                     const run_settings& settings) {
  const auto keys = generated_keys(generator);
  const std::uint64_t max_key = shared_max_key(timed.listed, timed.own);
  if (!keys->has_strings()) sizes = sizes_within(std::move(sizes), max_key);
  for (const auto& family : timed.own) require_sound(*family, *keys, sizes.back(), settings);

  std::vector<contender> contenders{yardstick()};
  std::ranges::move(contenders_called_alike("flat", timed.own, timed.listed), std::back_inserter(contenders));
  const label_set labels{{"experiment", timed.own.empty() ? "bench" : "your-hash"}};
  plan steps;
  if (generator != "dense") {
    steps.push_back(
        hashing_step({labels, timed.listed, {operation::hash, operation::hash_latency}, keys, settings, timed.own}));
  }
  for (const std::size_t size : sizes) {
    steps.push_back(comparison_step({.labels = labels,
                                     .contenders = contenders,
                                     .operations = {operation::insert, operation::hit, operation::miss},
                                     .keys = keys,
                                     .size = size,
                                     .settings = settings,
                                     .max_key = max_key,
                                     .own = timed.own}));
  }
  return kept_together("your families", std::move(steps), cache_role::reads);
}

}  // namespace

plan family_time_steps(const family_choice& named, const run_settings& settings) {
  plan steps;
  const auto add = [&](const std::string& generator, const std::vector<std::size_t>& sizes) {
    const bool are_strings = generator == "strings";
    family_choice timed{.listed = named_and_rivals(named.listed)};
    for (const auto& family : named.timed()) {
      // An integer hash would be timed with our string hash in front, which is not what its author asks about.
      if (are_strings && !family->box->spec().takes_bytes) continue;
      const auto why = why_unfit(*family, *generated_keys(generator), are_strings ? sizes[0] : 1, settings);
      if (!why) {
        timed.own.push_back(family);
        continue;
      }
      const std::string note = fmt::format("{} was not timed on '{}' keys: {}.", family->name(), generator, *why);
      steps.push_back({"notes", 0, [note](recorder& sink) { sink.note(note); }});
    }
    if (!timed.own.empty() || (!named.listed.empty() && !are_strings))
      append(steps, family_steps_on(generator, sizes, timed, settings));
  };
  add("random", spread_sizes(9, settings.by_effort(13, 21, 23), settings.by_effort<std::size_t>(2, 4, 8)));
  add("dense", {midway_size(settings.by_effort(12, 16, 20))});
  add("strings", {midway_size(settings.by_effort(12, 16, 20))});
  // The report speaks of cache levels.
  if (!steps.empty() && settings.level != effort::quick) steps.push_back(latency_ladder_step(settings));
  return steps;
}

}  // namespace kwise
