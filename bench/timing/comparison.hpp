// Times several tables on one key set, in interleaved rounds.
//
// In each round every contender, in random order, builds a table with a newly drawn function and runs each workload on
// it. So an interval covers the luck of the draw and of the memory layout as well as the machine's noise, and only one
// table is in memory at a time. A turn that was preempted or paused is taken again at once.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "baselines/subjects/user_family.hpp"
#include "bench/keys/key_set.hpp"
#include "bench/timing/contender.hpp"
#include "bench/timing/turn.hpp"
#include "reports/results/recording.hpp"

namespace kwise {

struct comparison {
  label_set labels;
  std::vector<contender> contenders;  ///< the first is the yardstick
  std::vector<operation> operations;
  std::shared_ptr<const key_source> keys;
  std::size_t size = 0;
  std::optional<std::size_t> slots;  ///< see `table_setup`
  value_size values = value_size::word;
  run_settings settings;
  work_limit limit;
  /// Random keys are drawn up to this. A contender that cannot take the keys is left out, with a note.
  std::uint64_t max_key = std::numeric_limits<std::uint64_t>::max();
  user_families own;  ///< those that `contenders` call: each meets the keys in isolation first
  /// `timing` if the size was fitted to the measured caches, as another run would then not have this result.
  result_kind kind_of_bytes = result_kind::count;
  std::size_t least_rounds = 0;  ///< more than the effort gives, where a recommendation rests on the times
};

/// The keys that the comparison runs on.
any_keys comparison_keys(const comparison& request);

/// Records `time`, `time_ratio`, `bytes_per_key` and any hardware counters.
void run_comparison(const comparison& request, recorder& sink);

/// Throws `input_error` if the comparison cannot fit in memory.
step comparison_step(comparison request);

}  // namespace kwise
