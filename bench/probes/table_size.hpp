// From what a user gave to the size of any hash table of the catalog.
#pragma once

#include <cstddef>

#include "baselines/catalog/table_catalog.hpp"
#include "bench/probes/probe_request.hpp"

namespace kwise {

struct table_size {
  std::size_t slots = 0;  ///< for a perfect table, about as many as it will choose
  std::size_t keys = 0;
  double load = 0;  ///< as it was asked for; `keys` is rounded down
};

/// Throws `input_error` for an unknown name, and for a table that does not hash.
const table_entry& hash_table_named(std::string_view name);

/// A generator fills 2^16 slots to load 1/2, unless told otherwise, and a file without a load goes in whole. A perfect
/// table gets the keys that any other would. Throws `input_error` if there is no such table, or no room for it.
table_size choose_table_size(const table_entry& table, const probe_request& request);

/// Roughly how long one draw takes to build and to count.
double seconds_per_table(const table_entry& table, const table_size& size);

}  // namespace kwise
