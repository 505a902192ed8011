#include "bench/timing/contender.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "baselines/catalog/table_catalog.hpp"
#include "baselines/catalog/worst_case_catalog.hpp"
#include "baselines/peers/abseil_layout.hpp"
#include "bench/timing/contenders/compiled_pairs.hpp"
#include "bench/timing/registered_tables.hpp"
#include "support/input_error.hpp"

namespace kwise {
namespace {

/// A pair with no factories if none is compiled in.
compiled_pair find_compiled(std::string_view table, std::string_view family, value_size values) {
  static const std::vector<std::vector<compiled_pair>> lists{compiled_peers(), compiled_abseil_pairs(),
                                                             compiled_flat_pairs(), compiled_other_pairs()};
  for (const auto& list : lists) {
    for (const compiled_pair& pair : list) {
      if (pair.table == table && pair.family == family && pair.values == values) return pair;
    }
  }
  return {};
}

/// Fills an empty `factory` from `indirect`, and says whether it did.
template <class Key>
bool fall_back(table_factory<Key>& factory, const table_factory<Key>& indirect, const family_entry& family) {
  if (factory || !indirect) return false;
  factory = [indirect, &family](const table_setup& setup) {
    indirect_family::chosen = &family;
    return indirect(setup);
  };
  return true;
}

void require_timed_table(std::string_view table) {
  const std::vector<std::string> names = timed_table_names();
  if (std::ranges::find(names, table) != names.end()) return;
  if (find_table(table) != nullptr) {
    throw input_error(fmt::format("{0} is only counted, never timed; use 'kwise probes random --table {0}'", table));
  }
  if (table == "boost") throw input_error("this build has no boost::unordered_flat_map; it needs Boost 1.81 or later");
  throw unknown_name("table", table, names);
}

void set_table_limits(contender& found, std::string_view table, std::string_view family) {
  if (const table_entry* const ours = find_table(table)) {
    constexpr std::uint64_t largest_direct_key = (std::uint64_t{1} << 26) - 1;
    found.max_size = ours->limits.max_size;
    if (ours->limits.small_integers_only) found.max_key = largest_direct_key;
    found.needs_empty_slot = ours->layout == table_layout::open_addressing;
  } else {
    found.needs_empty_slot = table != "std";
    if (!takes_families(table) || family == own_hash) return;
    // Past that load Abseil grows, and the adapter's position bits would no longer fit it.
    found.max_load = 7.0 / 8 - 1e-9;
    static const bool is_routed_rightly = abseil_reads(built_abseil_layout);
    if (!is_routed_rightly)
      found.objection = "as this Abseil takes its tags or positions from other bits than kwise gives it";
  }
}

contender registered_contender(const detail::registered_table& table, std::string_view family, value_size values) {
  require_flags_of_peers(table);
  if (family != own_hash) {
    throw input_error(fmt::format("{} has its own hash; to time it with '{}', register it again with kwise::drawn_hash",
                                  table.name, family));
  }
  const bool is_large = values == value_size::large;
  if (is_large && !table.with_large_values) {
    throw input_error(fmt::format(
        "{} is not built for large values; add a factory with kwise::large_value to its registration", table.name));
  }
  return {.labels = {{"table", table.name}, {"family", family}},
          .with_integers = is_large ? table.with_large_values : table.with_integers,
          .with_strings = is_large ? nullptr : table.with_strings,
          .max_load = table.max_fixed_load(),
          .needs_empty_slot = true};
}

}  // namespace

std::vector<std::string> timed_table_names() {
  std::vector<std::string> names;
  for (const table_entry& table : table_catalog()) {
    if (!table.limits.counted_only) names.emplace_back(table.name);
  }
  for (const peer_entry& peer : peer_catalog()) names.emplace_back(peer.name);
  for (std::string& name : registered_table_names()) names.push_back(std::move(name));
  return names;
}

bool takes_families(std::string_view table) {
  require_timed_table(table);
  const table_entry* const ours = find_table(table);
  return ours == nullptr ? table == "absl" : ours->layout != table_layout::unhashed;
}

const family_entry& timed_family(std::string_view name) {
  if (const family_entry* const family = find_family(name)) return *family;
  if (find_worst_case(name) != nullptr) {
    throw input_error(
        fmt::format("{0} has its own keys; 'kwise report' times it, and 'kwise probes {0}' counts it", name));
  }
  throw unknown_name("family", name, all_family_names());
}

std::uint64_t shared_max_key(std::span<const std::string> families) {
  std::uint64_t max_key = std::numeric_limits<std::uint64_t>::max();
  for (const std::string& name : families) max_key = std::min(max_key, timed_family(name).spec.max_key);
  return max_key;
}

contender find_contender(std::string_view table, std::string_view family, value_size values) {
  const bool hashes_by_family = takes_families(table);
  if (const auto* const registered = detail::find_registered_table(table)) {
    return registered_contender(*registered, family, values);
  }
  const compiled_pair direct = find_compiled(table, family, values);
  contender found{.labels = {{"table", table}, {"family", family}},
                  .with_integers = direct.with_integers,
                  .with_strings = direct.with_strings};
  if (hashes_by_family && family != own_hash && family != precomputed_hash) {
    const family_entry& entry = timed_family(family);
    const compiled_pair indirect = find_compiled(table, indirect_family::name, values);
    found.indirect_with_integers = fall_back(found.with_integers, indirect.with_integers, entry);
    found.indirect_with_strings = fall_back(found.with_strings, indirect.with_strings, entry);
    found.max_key = entry.spec.max_key;
  }
  if (!found.with_integers) {
    throw input_error(
        values == value_size::large
            ? fmt::format("{} with {} is not built for large values; those are timed in the peers, and in "
                          "flat with poly5 or multiply-add-shift",
                          table, family)
            : fmt::format("{} cannot be timed with the family '{}'; see 'kwise list'", table, family));
  }
  set_table_limits(found, table, family);
  return found;
}

contender indirect_contender(std::string_view table, const family_entry& family) {
  require_timed_table(table);
  const compiled_pair indirect = find_compiled(table, indirect_family::name, value_size::word);
  contender found{.labels = {{"table", table}, {"family", family.name}}, .max_key = family.spec.max_key};
  found.indirect_with_integers = fall_back(found.with_integers, indirect.with_integers, family);
  found.indirect_with_strings = fall_back(found.with_strings, indirect.with_strings, family);
  if (!found.with_integers)
    throw input_error(fmt::format("{} cannot be timed with the family '{}'", table, family.name));
  set_table_limits(found, table, family.name);
  return found;
}

}  // namespace kwise
