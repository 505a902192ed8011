#include "bench/probes/table_shape.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "bench/probes/cost_sample.hpp"
#include "bench/probes/parallel_rounds.hpp"
#include "bench/probes/probe_census.hpp"
#include "support/input_error.hpp"
#include "support/memory_budget.hpp"
#include "support/numbers.hpp"

namespace kwise {
namespace {

std::size_t keys_at_load(std::size_t slots, double load) {
  return static_cast<std::size_t>(static_cast<double>(slots) * load);
}

/// The table that `flat_map` would grow to for all the keys, or the largest that they can fill to `load`.
std::size_t slots_for_file(std::size_t keys, std::optional<double> load) {
  constexpr double flat_map_max_load = 0.8;
  std::size_t slots = 2;
  if (load) {
    while (slots < probe_census::max_slots && keys_at_load(2 * slots, *load) <= keys) slots *= 2;
  } else {
    while (keys_at_load(slots, flat_map_max_load) < keys) slots *= 2;
  }
  return slots;
}

}  // namespace

void require_slots(std::size_t slots, std::size_t least, double key_bytes_per_slot) {
  if (slots < least) throw input_error(fmt::format("--slots must be at least {}, not {}", least, slots));
  const auto size = static_cast<double>(slots);
  const double bytes_per_slot = threads_for(slots) * probe_census::bytes_per_slot + key_bytes_per_slot;
  require_memory(size * bytes_per_slot, fmt::format("a table of {} slots", format_size(size)));
  if (slots > probe_census::max_slots) throw input_error("--slots can be at most 2^31; choose a smaller size");
  if (!std::has_single_bit(slots)) {
    throw input_error(
        fmt::format("--slots must be a power of two, as a home slot is some bits of a value; try {} or {}",
                    std::bit_floor(slots), std::bit_ceil(slots)));
  }
}

table_shape choose_shape(const key_source& keys, std::optional<std::size_t> slots, std::optional<double> load) {
  if (load && !(*load > 0 && *load < 1)) {
    throw input_error(
        fmt::format("--load must be above 0 and below 1, as linear probing needs an empty slot, not {}", *load));
  }
  const std::optional<std::size_t> available = keys.size();
  if (!available && !load) load = 0.5;
  table_shape shape{slots.value_or(available ? slots_for_file(*available, load) : std::size_t{1} << 16)};
  const double bytes_per_key = keys.has_strings() ? 160 : 24;  // stored, absent, and a sorted copy
  require_slots(shape.slots, 2, available ? 0 : *load * bytes_per_key);

  shape.keys = load ? keys_at_load(shape.slots, *load) : *available;
  shape.load = load.value_or(static_cast<double>(shape.keys) / static_cast<double>(shape.slots));
  if (shape.keys == 0) {
    throw input_error(fmt::format("{} slots at load {} hold no key; raise --slots or --load", shape.slots, shape.load));
  }
  if (shape.keys >= shape.slots) {
    throw input_error(fmt::format("the {} keys of '{}' leave none of {} slots empty; raise --slots, or give a --load",
                                  shape.keys, keys.name(), shape.slots));
  }
  return shape;
}

std::size_t choose_draws(std::optional<std::size_t> asked, std::size_t work, const run_settings& settings) {
  if (asked) {
    if (*asked == 0) throw input_error("--draws must be at least 1");
    const auto draws = static_cast<double>(*asked);
    require_memory(2 * draws * bytes_per_draw, fmt::format("{} draws", format_size(draws)));
    return *asked;
  }
  const std::size_t slots_in_all = std::size_t{1} << settings.by_effort(25, 28, 31);
  return std::clamp(slots_in_all / work, settings.by_effort<std::size_t>(8, 32, 128),
                    settings.by_effort<std::size_t>(1000, 10'000, 100'000));
}

}  // namespace kwise
