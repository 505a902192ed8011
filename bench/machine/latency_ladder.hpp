// The time of one dependent load against the size of the memory that it ranges over, and the caches that this shows.
// Systems often report no cache sizes, or those of a whole host, so the report trusts only these.
#pragma once

#include <cstddef>
#include <cstdint>
#include <kwise/word_stream.hpp>
#include <memory>
#include <span>
#include <vector>

#include "reports/results/recording.hpp"

namespace kwise {

struct ladder_rung {
  double bytes = 0;
  double nanoseconds = 0;
};

struct memory_level {
  double up_to_bytes = 0;  ///< for the last level, the largest size measured
  double nanoseconds = 0;

  [[nodiscard]] bool is_main_memory() const {
    constexpr double slower_than_any_cache = 60;
    return nanoseconds > slower_than_any_cache;
  }
};

/// The plateaus of a ladder whose sizes rise by about √2 a rung, innermost first.
std::vector<memory_level> find_levels(std::span<const ladder_rung> ladder);

/// A power of two of slots that makes a table lie well inside levels[level].
std::size_t slots_within(std::span<const memory_level> levels, std::size_t level, double slot_bytes);

/// next[i] for a uniformly random cycle through all of 0 to count - 1.
std::vector<std::uint32_t> draw_cycle(std::size_t count, word_stream& words);

/// Records `latency` against `bytes`, and `level_size` and `level_latency` for each `level`. Leaves the
/// levels in `found`, for later steps.
step latency_ladder_step(const run_settings& settings, std::shared_ptr<std::vector<memory_level>> found = nullptr);

}  // namespace kwise
