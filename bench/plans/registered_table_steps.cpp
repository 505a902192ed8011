#include "bench/plans/registered_table_steps.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "bench/timing/bench_request.hpp"
#include "bench/timing/comparison.hpp"
#include "bench/timing/registered_tables.hpp"

namespace kwise {
namespace {

std::vector<contender> registered_tables_and_rivals() {
  std::vector<contender> contenders{yardstick()};
  for (const std::string& name : registered_table_names()) {
    contenders.push_back(find_contender(name, own_hash));
    contenders.back().labels["role"] = "registered";
  }
  if (std::ranges::count(timed_table_names(), "boost") != 0) contenders.push_back(find_contender("boost", own_hash));
  contenders.push_back(find_contender("flat", "poly5"));
  return contenders;
}

step registered_comparison(const char* experiment, std::vector<operation> operations,
                           std::shared_ptr<const key_source> keys, std::size_t size, const run_settings& settings) {
  step timing = comparison_step({.labels = {{"experiment", experiment}},
                                 .contenders = registered_tables_and_rivals(),
                                 .operations = std::move(operations),
                                 .keys = std::move(keys),
                                 .size = size,
                                 .settings = settings});
  timing.title += " in the registered tables";
  timing.group = "registered tables";
  if (std::string_view(experiment) == "registered-sizes") timing.caches = cache_role::reads;
  return timing;
}

std::size_t modest_table_size(const run_settings& settings) { return midway_size(settings.by_effort(13, 16, 16)); }

}  // namespace

plan registered_table_steps(const run_settings& settings) {
  if (registered_table_names().empty()) return {};
  using enum operation;
  const auto random = generated_keys("random");
  std::vector<operation> workloads;
  for (const operation_entry& entry : operation_catalog()) {
    if (!is_hashing(entry.op)) workloads.push_back(entry.op);
  }
  // Copying is quadratic in many a table, so this size stays modest.
  plan steps{registered_comparison("registered-workloads", workloads, random, modest_table_size(settings), settings)};
  for (const std::size_t size :
       spread_sizes(9, settings.by_effort(17, 21, 23), settings.by_effort<std::size_t>(3, 8, 16)))
    steps.push_back(registered_comparison("registered-sizes", {insert, hit, miss, erase}, random, size, settings));
  const std::array key_sets{random, generated_keys("dense"), generated_keys("stride:4096"), generated_keys("strings")};
  append(steps, registered_table_key_steps(key_sets, settings));
  return steps;
}

plan registered_table_key_steps(std::span<const std::shared_ptr<const key_source>> key_sets,
                                const run_settings& settings) {
  if (registered_table_names().empty()) return {};
  using enum operation;
  const auto most_keys = settings.by_effort<std::size_t>(1 << 17, 1 << 21, 1 << 24);
  plan steps;
  for (const auto& keys : key_sets) {
    const std::size_t size = std::min(keys->size().value_or(modest_table_size(settings)), most_keys);
    steps.push_back(registered_comparison("registered-keys", {insert, hit, miss}, keys, size, settings));
  }
  return steps;
}

}  // namespace kwise
