#include "bench/timing/bench_request.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "baselines/catalog/table_catalog.hpp"
#include "bench/keys/vetting.hpp"
#include "bench/machine/latency_ladder.hpp"
#include "bench/timing/comparison.hpp"
#include "bench/timing/hashing.hpp"
#include "bench/timing/registered_tables.hpp"
#include "bench/timing/user_contenders.hpp"
#include "support/input_error.hpp"
#include "support/numbers.hpp"

namespace kwise {
namespace {

constexpr double midway_load = 0.6;

template <class T>
void drop_repeats(std::vector<T>& values) {
  std::vector<T> distinct;
  for (T& value : values) {
    if (std::ranges::find(distinct, value) == distinct.end()) distinct.push_back(std::move(value));
  }
  values = std::move(distinct);
}

std::vector<std::string> registered_tables_with(value_size values) {
  std::vector<std::string> names = registered_table_names();
  std::erase_if(names, [values](const std::string& name) {
    return values == value_size::large && !detail::find_registered_table(name)->with_large_values;
  });
  return names;
}

void fill_in_defaults(bench_request& request) {
  using enum operation;
  const bool large = request.values == value_size::large;
  const bool names_tables = !request.tables.empty();
  if (!names_tables) request.tables = registered_tables_with(request.values);
  // A registered table takes no family, so one that is named needs a table of ours.
  if (!names_tables && (request.tables.empty() || !request.families.empty())) {
    request.tables.emplace_back("flat");
    for (const peer_entry& peer : peer_catalog()) {
      if (peer.name == "boost") request.tables.emplace_back(peer.name);
    }
  }
  if (request.families.listed.empty()) {
    request.families.listed = large
                                  ? std::vector<std::string>{"multiply-add-shift", "poly5"}
                                  : std::vector<std::string>{"multiply-add-shift", "poly2", "poly3", "poly4", "poly5"};
  }
  if (request.keys.empty()) request.keys = {generated_keys("random")};
  if (request.operations.empty()) request.operations = {hash, insert, hit, miss, erase};
  drop_repeats(request.tables);
  drop_repeats(request.families.listed);
  drop_repeats(request.operations);
  drop_repeats(request.sizes);
  drop_repeats(request.slots);
  drop_repeats(request.loads);
}

std::vector<contender> requested_contenders(const bench_request& request, std::span<const std::string> families) {
  std::vector<contender> contenders{yardstick(request.values)};
  const auto add = [&](std::string_view table, std::string_view family) {
    contender found = find_contender(table, family, request.values);
    if (std::ranges::find(contenders, found.labels, &contender::labels) == contenders.end())
      contenders.push_back(std::move(found));
  };
  for (const std::string& table : request.tables) {
    if (!takes_families(table)) {
      add(table, find_table(table) == nullptr ? own_hash : no_part);
      continue;
    }
    if (request.families.own.empty()) {
      for (const std::string& family : families) add(table, family);
    } else {
      std::ranges::move(contenders_called_alike(table, request.families.own, families), std::back_inserter(contenders));
    }
  }
  const auto is_batch_lookup = [](operation op) { return op == operation::hit_batch || op == operation::miss_batch; };
  if (std::ranges::any_of(request.operations, is_batch_lookup)) add("absl-prefetch", own_hash);
  return contenders;
}

struct table_shape {
  std::size_t size = 0;
  std::optional<std::size_t> slots;
  std::optional<double> load;
};

table_shape fixed_shape(std::size_t slots, std::optional<double> load, const key_source& keys, bool needs_empty_slot) {
  if (slots < 2 || !std::has_single_bit(slots)) {
    throw input_error(fmt::format("--slots must be a power of two, 2 or more, not {}; try {}", slots,
                                  std::max<std::size_t>(2, std::bit_floor(slots))));
  }
  const auto slot_count = static_cast<double>(slots);
  if (!load) load = keys.size() ? static_cast<double>(*keys.size()) / slot_count : midway_load;
  if (*load >= 1 && needs_empty_slot) {
    throw input_error(
        fmt::format("open addressing needs a load below 1, not {:.4g}; lower --load or raise --slots", *load));
  }
  constexpr double more_than_any_memory = 0x1p60;
  return {static_cast<std::size_t>(std::min(*load * slot_count, more_than_any_memory)), slots, load};
}

std::vector<table_shape> requested_shapes(const bench_request& request, const key_source& keys, std::uint64_t max_key,
                                          bool needs_empty_slot) {
  std::vector<table_shape> shapes;
  std::vector<std::size_t> sizes = request.sizes;
  std::vector<std::size_t> slot_counts = request.slots;
  if (slot_counts.empty() && !request.loads.empty()) {
    if (!sizes.empty()) throw input_error("--load goes with --slots; a table of --size keys grows by its own rules");
    const std::size_t slots = std::size_t{1} << request.settings.by_effort(16, 20, 23);
    slot_counts = {std::bit_floor(std::clamp<std::size_t>(keys.size().value_or(slots), 2, slots))};
  }
  if (slot_counts.empty() && sizes.empty()) {
    const int largest =
        request.settings.by_effort(18, 22, 24) - (keys.has_strings() || request.values == value_size::large ? 2 : 0);
    sizes = spread_sizes(9, largest, request.settings.by_effort<std::size_t>(3, 8, 16));
    if (!keys.has_strings()) sizes = sizes_within(std::move(sizes), max_key);
    if (keys.size()) sizes = {*keys.size()};
  }
  shapes.reserve(sizes.size());
  for (const std::size_t size : sizes) shapes.push_back({size});
  for (const std::size_t slots : slot_counts) {
    if (request.loads.empty()) shapes.push_back(fixed_shape(slots, std::nullopt, keys, needs_empty_slot));
    for (const double load : request.loads) shapes.push_back(fixed_shape(slots, load, keys, needs_empty_slot));
  }
  for (const table_shape& shape : shapes) {
    if (shape.size == 0) throw input_error("that table would hold no keys; raise --size, --slots or --load");
    if (shape.size > keys.size().value_or(shape.size)) {
      throw input_error(fmt::format("{} has {} keys, fewer than the {} asked for; choose a smaller size", keys.name(),
                                    *keys.size(), shape.size));
    }
  }
  return shapes;
}

void require_timeable(const bench_request& request) {
  for (const auto& family : request.families.own) {
    if (!family->timed) {
      throw input_error(fmt::format("{} is a program, so it cannot be timed; give a .c or .cc file or a shared library",
                                    family->name()));
    }
    if (request.values == value_size::large)
      throw input_error(fmt::format("{} cannot be timed with large values; leave out --large-values", family->name()));
  }
}

}  // namespace

plan bench_steps(bench_request request) {
  fill_in_defaults(request);
  for (const double load : request.loads) {
    if (load <= 0) throw input_error(fmt::format("--load must be above 0, not {}", load));
  }
  require_timeable(request);
  const user_families& own = request.families.own;
  std::vector<std::string> families = request.families.listed;
  std::erase(families, own_hash);  // the yardstick always runs
  const std::uint64_t max_key = shared_max_key(families, own);
  const std::vector<contender> contenders = requested_contenders(request, families);
  const bool needs_empty_slot =
      std::ranges::any_of(contenders.begin() + 1, contenders.end(), &contender::needs_empty_slot) ||
      contenders.size() == 1;
  std::vector<operation> hashing;
  std::vector<operation> in_tables;
  for (const operation op : request.operations) (is_hashing(op) ? hashing : in_tables).push_back(op);

  plan steps;
  for (const auto& keys : request.keys) {
    const label_set labels{{"experiment", own.empty() ? "bench" : "your-hash"}};
    if (!hashing.empty()) steps.push_back(hashing_step({labels, families, hashing, keys, request.settings, own}));
    std::size_t largest = 1;
    for (const table_shape& shape : requested_shapes(request, *keys, max_key, needs_empty_slot)) {
      if (in_tables.empty()) continue;
      steps.push_back(comparison_step({.labels = shape.load ? with_labels(labels, {{"load", *shape.load}}) : labels,
                                       .contenders = contenders,
                                       .operations = in_tables,
                                       .keys = keys,
                                       .size = shape.size,
                                       .slots = shape.slots,
                                       .values = request.values,
                                       .settings = request.settings,
                                       .max_key = max_key,
                                       .own = own}));
      largest = std::max(largest, shape.size);
    }
    // Keys that overflow or leave a family's domain must be found now, and not after the smaller sizes have run.
    if (!hashing.empty()) largest = std::max(largest, keys_for_hashing(*keys, max_key));
    keys->require_fit(largest, max_key, word_stream(request.settings.seed));
    for (const auto& family : own) require_sound(*family, *keys, largest, request.settings);
  }
  // A sweep is read against the cache levels.
  constexpr std::size_t steps_of_a_sweep = 6;
  if (steps.size() >= steps_of_a_sweep * request.keys.size())
    steps.insert(steps.begin(), latency_ladder_step(request.settings));
  if (!own.empty()) steps.insert(steps.begin(), introduction_step({.own = own}));
  return steps;
}

std::size_t midway_size(int power) { return static_cast<std::size_t>(std::ldexp(midway_load, power)); }

std::vector<std::size_t> spread_sizes(int smallest, int largest, std::size_t count) {
  // A step of `stages` / count doublings meets every stage once if the two numbers have no common factor.
  const auto cycle = static_cast<double>(count);
  auto stages = static_cast<std::size_t>((largest - smallest + 0.5) * cycle / (cycle - 1));
  while (std::gcd(stages, count) != 1) --stages;
  std::vector<std::size_t> sizes(count);
  for (std::size_t i = 0; i < count; ++i)
    sizes[i] = static_cast<std::size_t>(std::round(std::exp2(smallest + static_cast<double>(i * stages) / cycle)));
  return sizes;
}

std::vector<std::size_t> sweep_sizes(std::size_t smallest, std::size_t largest) {
  std::vector<std::size_t> sizes{smallest};
  const double span = static_cast<double>(largest) / static_cast<double>(smallest);
  const auto count = static_cast<std::size_t>(std::ceil(std::log2(span))) + 2;
  for (std::size_t i = 1; i + 1 < count; ++i) {
    const double share = static_cast<double>(i) / static_cast<double>(count - 1);
    sizes.push_back(static_cast<std::size_t>(std::round(static_cast<double>(smallest) * std::pow(span, share))));
  }
  sizes.push_back(largest);
  return sizes;
}

}  // namespace kwise
