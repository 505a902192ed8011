#pragma once

#include <cstdint>

#include "baselines/catalog/table_catalog.hpp"
#include "reports/results/recording.hpp"

namespace kwise {

/// Fills a table of the catalog from empty, with its default settings and `flat_map`'s default family, and searches it.
/// Unless it is static, then replaces half of its keys one by one, and searches it again.
void record_table_totals(const table_entry& table, std::uint64_t seed, recorder& sink);

}  // namespace kwise
