// From rounds of interleaved timings to results: a time and its ratio to the yardstick, each with an interval.
#pragma once

#include <cstddef>
#include <functional>
#include <kwise/word_stream.hpp>
#include <span>
#include <vector>

#include "reports/results/recording.hpp"

namespace kwise {

/// One contender's nanoseconds per operation, a value for each round.
struct round_times {
  std::vector<double> nanoseconds;
  bool hit_work_limit = false;
};

/// Six rounds are the fewest that give the median a 95% interval with no assumption about the noise.
inline constexpr std::size_t fewest_rounds = 6;

inline std::size_t rounds_for(const run_settings& settings) {
  return settings.by_effort<std::size_t>(fewest_rounds, 9, 17);
}

/// 0 to count - 1, in a fresh random order.
std::vector<std::size_t> turn_order(std::size_t count, word_stream& words);

/// Repeats the measurements of one experiment in which a pass was preempted or paused.
class repeater {
 public:
  explicit repeater(recorder& sink) : sink_(&sink) {}

  /// Calls `measure` until a call is undisturbed; the last call's result is the one to keep. On a machine that is
  /// always busy none may be, so a measurement is repeated at most three times, and preemption makes an experiment at
  /// most half as long again. What must then be kept gets a note.
  void run(const std::function<void()>& measure);

 private:
  recorder* sink_;
  double repeats_in_hand_ = 6;
};

/// Records `time` and `time_ratio`. The ratio is taken within each round, so a slow spell of the machine cancels.
void record_times(recorder& sink, const label_set& labels, const round_times& times, const round_times& yardstick);

}  // namespace kwise
