// Times a table's hits on given keys and on random ones, within a work limit.
#pragma once

#include <optional>

#include "bench/stress/stress_target.hpp"
#include "bench/timing/contender.hpp"

namespace kwise::detail {

/// Nanoseconds for a hit.
struct hit_times {
  double on_keys = 0;
  double on_random_keys = 0;
  /// Only some of the keys went in, so `on_keys` is a lower bound.
  bool hit_work_limit = false;

  [[nodiscard]] double ratio() const { return on_keys / on_random_keys; }
};

/// Fills one table with random keys like `keys`, and one with `keys`, under the same draw. The second may take a
/// hundred times as long as the first. Nothing if even the random keys take too long.
std::optional<hit_times> time_hits(const contender& who, const key_list& keys, const table_setup& setup);

/// `stress_target::nearest`, by the order in which a table iterates. For most tables that is the order of the slots.
key_list nearest_in_table(const contender& who, const key_list& pool, std::size_t count, const table_setup& setup);

}  // namespace kwise::detail
