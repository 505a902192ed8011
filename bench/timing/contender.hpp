// A table under a family, by name.
#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "baselines/catalog/family_catalog.hpp"
#include "bench/keys/key_set.hpp"
#include "bench/timing/timed_table.hpp"
#include "reports/results/result.hpp"

namespace kwise {

/// In place of a family: a peer's own hash.
inline constexpr std::string_view own_hash = "own";
/// In place of a family, for "flat" and "absl": each key is its own hash value.
inline constexpr std::string_view precomputed_hash = "precomputed";
/// In place of a family or a table that plays no part.
inline constexpr std::string_view no_part = "none";

enum class value_size : std::uint8_t { word, large };

struct contender {
  label_set labels;  ///< table and family
  /// Empty where the table does not take such keys.
  table_factory<std::uint64_t> with_integers;
  table_factory<std::string> with_strings;
  /// Whether the function is called through a pointer, because that pair is not compiled in.
  bool indirect_with_integers = false;
  bool indirect_with_strings = false;
  std::uint64_t max_key = std::numeric_limits<std::uint64_t>::max();
  std::size_t max_size = std::numeric_limits<std::size_t>::max();
  /// In a table of fixed size.
  double max_load = std::numeric_limits<double>::infinity();
  bool needs_empty_slot = false;
  std::string objection;  ///< why it cannot be timed fairly in this build, if it cannot
  /// Other keys than the rest of its comparison have, though as many and of the same type.
  std::shared_ptr<const key_source> own_keys;
};

struct peer_entry {
  std::string_view name;
  std::string_view summary;
};

/// The peers in this build.
std::vector<peer_entry> peer_catalog();

/// Every table that can be timed: ours, the peers, and then the registered ones.
std::vector<std::string> timed_table_names();

/// Whether `table` is timed under our families, rather than with its own hash or with none.
bool takes_families(std::string_view table);

/// Throws `input_error` unless `name` is an ordinary family.
const family_entry& timed_family(std::string_view name);

/// The largest key that all of these ordinary families take.
std::uint64_t shared_max_key(std::span<const std::string> families);

/// Throws `input_error` for an unknown name or a pair that makes no sense.
contender find_contender(std::string_view table, std::string_view family, value_size values = value_size::word);

/// `table` under any family, called through a pointer even if that pair is compiled in. `family` must outlive it.
contender indirect_contender(std::string_view table, const family_entry& family);

/// `absl::flat_hash_map` with its own hash, which every time is divided by.
inline contender yardstick(value_size values = value_size::word) { return find_contender("absl", own_hash, values); }

}  // namespace kwise
