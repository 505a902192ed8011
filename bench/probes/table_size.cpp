#include "bench/probes/table_size.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "bench/probes/parallel_rounds.hpp"
#include "support/input_error.hpp"
#include "support/memory_budget.hpp"
#include "support/numbers.hpp"

namespace kwise {
namespace {

constexpr double most_slots_or_keys = 0x1p30;

void require_load_fits(const table_entry& table, double load) {
  if (!(load > 0 && std::isfinite(load))) throw input_error(fmt::format("--load must be above 0, not {}", load));
  if (table.layout == table_layout::open_addressing && load >= 1) {
    throw input_error(fmt::format(
        "--load must be below 1, as '{}' needs an empty slot, not {}; 'chained' takes any load", table.name, load));
  }
}

void require_slots_fit(const table_entry& table, std::size_t slots) {
  const std::size_t least = table.layout == table_layout::open_addressing ? 2 : 1;
  if (slots < least) throw input_error(fmt::format("--slots must be at least {}, not {}", least, slots));
  if (table.limits.power_of_two_slots && !std::has_single_bit(slots)) {
    throw input_error(fmt::format("--slots must be a power of two for '{}'; try {}, or 'chained', which takes any size",
                                  table.name, std::bit_floor(slots)));
  }
}

/// As for linear probing, so that the tables can be compared.
std::size_t default_table_slots(const table_entry& table, std::optional<std::size_t> available,
                                std::optional<double> load) {
  constexpr double growing_load = 0.8;
  if (available && !load) {
    return std::bit_ceil(static_cast<std::size_t>(std::ceil(static_cast<double>(*available) / growing_load)));
  }
  const auto most_keys =
      static_cast<double>(std::min(available.value_or(table.limits.max_size), table.limits.max_size));
  const double slots = std::clamp(most_keys / *load, 2.0, available ? most_slots_or_keys : 0x1p16);
  return std::bit_floor(static_cast<std::size_t>(slots));
}

void require_room(const table_entry& table, double slots, double keys, const key_source& source) {
  constexpr double bytes_per_slot = 9;
  const double bytes_per_key = table.layout == table_layout::open_addressing ? 4 : 52;
  const unsigned threads = threads_for(static_cast<std::size_t>(std::min(std::max(slots, keys), most_slots_or_keys)));
  require_memory(threads * (slots * bytes_per_slot + keys * bytes_per_key) + keys * (source.has_strings() ? 160 : 24),
                 fmt::format("a '{}' table of {} keys in {} slots", table.name, format_size(keys), format_size(slots)));
  if (std::max(slots, keys) > most_slots_or_keys) {
    throw input_error("a counted table can have at most 2^30 slots and keys; lower --slots or --load");
  }
}

}  // namespace

const table_entry& hash_table_named(std::string_view name) {
  std::vector<std::string> hashed;
  for (const table_entry& table : table_catalog()) {
    if (table.layout == table_layout::unhashed) continue;
    if (table.name == name) return table;
    hashed.emplace_back(table.name);
  }
  if (find_table(name) == nullptr) throw unknown_name("table", name, hashed);
  throw input_error(fmt::format("'{}' uses no hash function, so no family changes its probes; choose one of {}", name,
                                fmt::join(hashed, ", ")));
}

table_size choose_table_size(const table_entry& table, const probe_request& request) {
  const key_source& source = *request.keys;
  const std::optional<std::size_t> available = source.size();
  const std::optional<double> load = available ? request.load : request.load.value_or(0.5);
  if (load) require_load_fits(table, *load);
  const std::size_t slots = request.slots ? *request.slots : default_table_slots(table, available, load);
  require_slots_fit(table, slots);

  auto room = static_cast<double>(slots);
  const double keys = load ? std::floor(room * *load) : static_cast<double>(*available);
  const double actual_load = load.value_or(keys / room);
  if (keys == 0) {
    throw input_error(fmt::format("{} slots at load {} hold no key; raise --slots or --load", slots, actual_load));
  }
  if (available && keys > static_cast<double>(*available)) {
    throw input_error(fmt::format("'{}' has {} keys, but {} slots at load {} take {}; lower --slots or --load",
                                  source.name(), *available, slots, actual_load, format_size(keys)));
  }
  if (table.layout == table_layout::open_addressing && keys >= room) {
    throw input_error(fmt::format("the {} keys of '{}' leave none of {} slots empty; raise --slots, or give a --load",
                                  format_size(keys), source.name(), slots));
  }
  if (keys > static_cast<double>(table.limits.max_size)) {
    throw input_error(fmt::format("'{}' is for at most {} keys, not {}; lower --slots or --load, or choose 'fks'",
                                  table.name, table.limits.max_size, format_size(keys)));
  }
  if (table.layout == table_layout::perfect) room = table.name == "quadratic" ? keys * keys : 2 * keys;
  require_room(table, room, keys, source);
  return {static_cast<std::size_t>(room), static_cast<std::size_t>(keys), actual_load};
}

double seconds_per_table(const table_entry& table, const table_size& size) {
  const bool is_past_the_caches = size.keys > 100'000;
  const double per_key = table.limits.counted_only || is_past_the_caches ? 7e-7 : 2e-7;
  return per_key * static_cast<double>(size.keys) + 2e-9 * static_cast<double>(size.slots) + 2e-6;
}

}  // namespace kwise
