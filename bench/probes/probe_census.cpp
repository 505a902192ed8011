#include "bench/probes/probe_census.hpp"

#include <algorithm>
#include <bit>
#include <stdexcept>

#include "reports/results/recording.hpp"

namespace kwise {
namespace {

/// Calls `visit` with each key's home slot. `values` is scratch space.
template <class Key, class Visit>
void for_each_home(const any_function& function, const std::vector<Key>& keys, std::size_t slots,
                   std::vector<std::uint64_t>& values, Visit visit) {
  constexpr std::size_t batch_size = 4096;
  const unsigned unused_bits = 64 - function.spec().output_bits();
  const unsigned bits_below_home = 64 - static_cast<unsigned>(std::countr_zero(slots));
  for (std::size_t first = 0; first < keys.size(); first += batch_size) {
    throw_if_interrupted();
    const auto batch = std::span(keys).subspan(first, std::min(batch_size, keys.size() - first));
    values.resize(batch.size());
    function.hash_batch(batch, values);
    for (const std::uint64_t value : values) visit(value << unused_bits >> bits_below_home);
  }
}

}  // namespace

table_costs settle_homes(std::span<std::uint32_t> slots) {
  // First each slot gets the number of keys that probe it: its own, and those that overflow from the slot before.
  std::uint64_t keys = 0;
  std::uint32_t overflow = 0;
  for (std::uint32_t& slot : slots) {
    keys += slot;
    slot += overflow;
    overflow = slot - (slot != 0 ? 1 : 0);
  }
  if (keys == 0 || keys >= slots.size()) throw std::logic_error("linear probing needs a key and an empty slot");
  std::uint32_t first_empty = 0;
  for (; overflow != 0 || slots[first_empty] != 0; ++first_empty) {
    const bool was_empty = slots[first_empty] == 0;
    slots[first_empty] += overflow;
    if (was_empty) --overflow;
  }

  std::uint64_t hit_total = 0;
  std::uint64_t miss_total = 0;
  std::uint32_t probes = first_empty + 1;
  std::uint32_t most_probes = 0;
  for (std::size_t i = slots.size(); i-- > 0;) {
    hit_total += slots[i];
    probes = (probes & (0U - (slots[i] != 0 ? 1U : 0U))) + 1;  // a branch here could not be predicted
    slots[i] = probes;
    miss_total += probes;
    most_probes = std::max(most_probes, probes);
  }
  return {.hit_probes = static_cast<double>(hit_total) / static_cast<double>(keys),
          .miss_probes = static_cast<double>(miss_total) / static_cast<double>(slots.size()),
          .longest_run = static_cast<double>(most_probes - 1)};
}

table_costs probe_census::stored_costs_of(const any_function& function, const any_keys& keys) {
  std::ranges::fill(slots_, 0U);
  const auto count = [slots = slots_.data()](std::size_t home) { ++slots[home]; };
  std::visit([&](const auto& set) { for_each_home(function, set.stored, slots_.size(), values_, count); }, keys);
  return settle_homes(slots_);
}

table_costs probe_census::costs_of(const any_function& function, const any_keys& keys) {
  table_costs costs = stored_costs_of(function, keys);
  std::visit(
      [&](const auto& set) {
        if (set.absent.empty()) return;
        std::uint64_t total = 0;
        for_each_home(function, set.absent, slots_.size(), values_, [&](std::size_t home) { total += slots_[home]; });
        costs.miss_probes = static_cast<double>(total) / static_cast<double>(set.absent.size());
      },
      keys);
  return costs;
}

}  // namespace kwise
