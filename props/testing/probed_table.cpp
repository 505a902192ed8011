#include "props/testing/probed_table.hpp"

#include <algorithm>
#include <bit>
#include <kwise/families/multiply_shift.hpp>
#include <kwise/flat_map.hpp>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "baselines/catalog/probe_counter.hpp"

namespace kwise {
namespace {

using pinned_flat_map = flat_map<std::uint64_t, std::size_t, multiply_shift,
                                 std::allocator<std::pair<const std::uint64_t, std::size_t>>, probe_counter>;

/// Under the identity function a key's top bits are its home. The bits below vary, and the tags with them.
std::uint64_t key_with_home(std::uint64_t slots, std::uint64_t home, std::size_t number) {
  const int slot_bits = std::countr_zero(slots);
  return home << (64 - slot_bits) | (number * 0x9e3779b97f4a7c15 & ~std::uint64_t{0} >> slot_bits);
}

void require_of_flat_map(bool holds, const char* failure) {
  if (!holds) throw std::logic_error(failure);
}

}  // namespace

std::vector<probed_table::run> probed_table::runs() const {
  std::vector<run> found;
  for (std::uint64_t first = 0; first < full.size(); ++first) {
    if (!full[first] || full[(first + full.size() - 1) % full.size()]) continue;
    std::uint64_t length = 1;
    while (full[(first + length) % full.size()]) ++length;
    found.push_back({first, length});
  }
  return found;
}

std::vector<std::uint64_t> probed_table::run_lengths() const {
  std::vector<std::uint64_t> lengths;
  for (const run& each : runs()) lengths.push_back(each.length);
  return lengths;
}

std::uint64_t probed_table::total_miss_probes() const {
  return std::accumulate(miss_probes.begin(), miss_probes.end(), std::uint64_t{0});
}

probed_table probe_flat_map(const key_placement& placement, std::span<const std::size_t> erased) {
  const std::uint64_t slots = placement.slots;
  const std::size_t keys = placement.homes.size();
  const auto key = [&](std::size_t number) { return key_with_home(slots, placement.homes[number], number); };
  probe_tally tally;
  pinned_flat_map map(slots, multiply_shift(1), {}, probe_counter{&tally});
  map.max_load_factor(1);
  probed_table table{.full = std::vector<bool>(slots)};

  for (std::size_t number = 0; number < keys; ++number) map.try_emplace(key(number), number);
  table.build_probes = tally.probes;
  for (const std::size_t number : erased) require_of_flat_map(map.erase(key(number)) == 1, "a key was lost");
  require_of_flat_map(map.bucket_count() == slots && map.size() == keys - erased.size(), "the size is wrong");

  for (std::size_t number = 0; number < keys; ++number) {
    tally.probes = 0;
    const auto found = map.find(key(number));
    if (std::ranges::find(erased, number) != erased.end()) {
      require_of_flat_map(found == map.end(), "an erased key is still there");
      continue;
    }
    require_of_flat_map(found != map.end() && found->second == number, "a key was lost");
    table.full[map.slot_of(found)] = true;
    table.hit_probes += tally.probes;
    table.displacement += (map.slot_of(found) - placement.homes[number]) % slots;
  }
  for (std::uint64_t home = 0; home < slots; ++home) {
    tally.probes = 0;
    require_of_flat_map(!map.contains(key_with_home(slots, home, keys)), "an absent key was found");
    table.miss_probes.push_back(tally.probes);
  }
  return table;
}

}  // namespace kwise
