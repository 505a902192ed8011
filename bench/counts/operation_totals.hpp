// What a run of operations cost in a table that reports to a `probe_tally`.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <vector>

#include "baselines/catalog/probe_counter.hpp"

namespace kwise::detail {

struct operation_totals {
  std::uint64_t probes = 0;
  std::uint64_t lines = 0;  ///< distinct within each operation, if the tally counts them
  std::uint64_t most_probes = 0;
};

/// `operate(key)` says whether the table answered as it should.
template <class Operate>
operation_totals total_over(std::span<const std::uint64_t> keys, probe_tally& tally, Operate operate) {
  operation_totals totals;
  for (const std::uint64_t key : keys) {
    tally.probes = 0;
    if (!operate(key)) throw std::logic_error("a table gave a wrong answer while its probes were counted");
    totals.probes += tally.probes;
    totals.lines += tally.take_lines();
    totals.most_probes = std::max(totals.most_probes, tally.probes);
  }
  return totals;
}

/// The most full slots in a row, wrapping round.
template <class Table>
std::uint64_t longest_run_in(const Table& table) {
  std::vector<bool> is_full(table.bucket_count());
  for (auto it = table.begin(); it != table.end(); ++it) is_full[table.slot_of(it)] = true;
  std::uint64_t longest = 0;
  std::uint64_t length = 0;
  for (std::size_t slot = 0; slot < 2 * is_full.size(); ++slot) {
    length = is_full[slot % is_full.size()] ? length + 1 : 0;
    longest = std::max(longest, length);
  }
  return longest;
}

}  // namespace kwise::detail
