#include "bench/machine/paired_times.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <kwise/draw.hpp>
#include <numeric>

#include "bench/machine/stopwatch.hpp"
#include "support/statistics.hpp"

namespace kwise {

std::vector<std::size_t> turn_order(std::size_t count, word_stream& words) {
  std::vector<std::size_t> order(count);
  std::iota(order.begin(), order.end(), 0);
  shuffle(order, words);
  return order;
}

void repeater::run(const std::function<void()>& measure) {
  constexpr int most_repeats = 3;
  repeats_in_hand_ += 0.5;
  for (int repeats = 0;; ++repeats) {
    const disturbed_passes before = disturbances_so_far();
    measure();
    const disturbed_passes after = disturbances_so_far();
    const bool was_paused = after.paused != before.paused;
    if (!was_paused && after.preempted == before.preempted) return;
    if (repeats == most_repeats || (!was_paused && repeats_in_hand_ < 1)) {
      sink_->note(was_paused ? "Some timed code waited or was stopped each time it ran, so its times include that."
                             : "The machine was too busy to repeat every preempted turn. The time that those spent off "
                               "the CPU was taken off, but they may still be slow.");
      return;
    }
    if (!was_paused) repeats_in_hand_ -= 1;
  }
}

void record_times(recorder& sink, const label_set& labels, const round_times& times, const round_times& yardstick) {
  const auto record = [&](const char* metric, const char* unit, const std::vector<double>& sample) {
    if (sample.empty()) return;
    const estimate median = median_of(sample);
    sink.add({.labels = labels,
              .metric = metric,
              .unit = unit,
              .value = median.value,
              .bounds = times.hit_work_limit ? std::nullopt : median.bounds,
              .kind = result_kind::timing,
              .method = fmt::format("median of {} interleaved rounds", sample.size()),
              .caveat = times.hit_work_limit ? result_caveat::work_limit : result_caveat::none});
  };
  record("time", "ns", times.nanoseconds);
  if (yardstick.hit_work_limit) return;
  std::vector<double> ratios(std::min(times.nanoseconds.size(), yardstick.nanoseconds.size()));
  for (std::size_t round = 0; round < ratios.size(); ++round) {
    ratios[round] = times.nanoseconds[round] / yardstick.nanoseconds[round];
  }
  record("time_ratio", "x absl", ratios);
}

}  // namespace kwise
