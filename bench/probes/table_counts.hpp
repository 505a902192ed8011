// Builds one table of the catalog under one draw of a family, and counts what it does.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "baselines/catalog/family_catalog.hpp"
#include "baselines/catalog/table_catalog.hpp"
#include "bench/keys/key_set.hpp"

namespace kwise {

struct table_setup {
  const table_entry* table = nullptr;
  const any_keys* keys = nullptr;
  std::size_t slots = 0;  ///< a perfect table chooses its own
  /// The build stops after this many probes, and so do the misses.
  std::uint64_t work_limit = 0;
  /// Chains or runs are counted by length up to this one; not at all if it is 0.
  std::size_t longest_counted = 0;
};

struct table_count {
  std::string_view metric;
  std::string_view unit;
  double value = 0;
  std::optional<std::size_t> length;  ///< for one bar of a distribution
};

struct table_counts {
  std::vector<table_count> counts;
  /// The table could not be finished, so each count is only a lower bound.
  bool was_cut_short = false;
};

/// The table must be a hash table with room for the keys.
table_counts count_table(const table_setup& setup, const family_entry& family, word_stream words);

}  // namespace kwise
