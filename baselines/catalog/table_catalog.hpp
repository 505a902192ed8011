// Our own tables by name, at run time.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace kwise {

enum class table_layout : std::uint8_t {
  open_addressing,  ///< the load must be below 1
  chaining,
  perfect,   ///< built once from all its keys, and chooses its own size
  unhashed,  ///< takes no family
};

/// What an experiment must know before it uses a table.
struct table_limits {
  /// The most keys that it is sensible to give it: beyond that, its time or its space grows as n^2.
  std::size_t max_size = std::numeric_limits<std::size_t>::max();
  /// It has a slot for every possible key, so it takes no strings, and only integers that are small.
  bool small_integers_only = false;
  /// It is slow on purpose: count its probes, and do not time it.
  bool counted_only = false;
  /// It rounds the number of slots up to a power of two.
  bool power_of_two_slots = false;
};

struct table_entry {
  std::string_view name;
  std::string_view summary;
  table_layout layout;
  table_limits limits;
};

std::span<const table_entry> table_catalog();

/// Null if there is no such table.
const table_entry* find_table(std::string_view name);

}  // namespace kwise
