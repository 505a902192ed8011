#include "bench/gate/pair_runner.hpp"

#include <algorithm>

#include "bench/gate/one_core.hpp"

namespace kwise {
namespace {

bool ended_badly(const process_run& process) {
  return process.trials[0].status == trial_status::broken || process.trials[0].status == trial_status::stopped;
}

}  // namespace

bool pair_runner::can_share(const listed_benchmark& a, const listed_benchmark& b) const {
  if (a.runs_alone || b.runs_alone || a.in_base != b.in_base || a.in_head != b.in_head) return false;
  constexpr double costly_startup = 0.2;
  return startup_seconds() > costly_startup || (a.may_be_pinned == b.may_be_pinned && a.is_pinned == b.is_pinned &&
                                                a.pace.min_seconds() == b.pace.min_seconds());
}

benchmark_batch pair_runner::take_batch(benchmark_batch& queue, double pair_seconds) const {
  constexpr std::size_t longest_filter = 8000;  // std::regex gives up on much more
  benchmark_batch batch;
  double seconds = 0;
  std::size_t filter_bytes = 0;
  std::erase_if(queue, [&](listed_benchmark* next) {
    const bool fits = seconds + next->pace.pair_seconds() <= pair_seconds && filter_bytes < longest_filter;
    if (!batch.empty() && !(fits && can_share(*batch[0], *next))) return false;
    batch.push_back(next);
    seconds += next->pace.pair_seconds();
    filter_bytes += next->name().size() + 1;
    return true;
  });
  return batch;
}

void pair_runner::run(const benchmark_batch& batch, bool head_first) {
  std::vector<std::string> names;
  double min_seconds = batch[0]->pace.min_seconds();
  for (listed_benchmark* each : batch) {
    names.push_back(each->name());
    min_seconds = std::min(min_seconds, each->pace.min_seconds());
    each->last_ratio.reset();
  }
  std::optional<one_core> pin;
  if (std::ranges::all_of(batch, &listed_benchmark::is_pinned)) pin.emplace();
  process_run base{std::vector<trial>(batch.size())};
  process_run head = base;
  if (batch[0]->in_head && head_first) head = head_.run(names, min_seconds);
  if (batch[0]->in_base) base = base_.run(names, min_seconds);
  if (batch[0]->in_head && !head_first) head = head_.run(names, min_seconds);
  seconds_spent_ += base.seconds + head.seconds;

  if (batch.size() > 1 && (ended_badly(base) || ended_badly(head))) {
    for (listed_benchmark* each : batch) each->runs_alone = true;
    if (head.trials[0].status == trial_status::broken) crash_in_company_ = head.trials[0].message;
    return;
  }
  for (std::size_t i = 0; i < batch.size(); ++i) {
    listed_benchmark& each = *batch[i];
    const trial& before = base.trials[i];
    const trial& after = head.trials[i];
    const auto is_timed = [](const trial& ran) { return ran.status == trial_status::timed; };
    const auto wants_cores = [](const trial& ran) {
      return ran.status == trial_status::absent || ran.status == trial_status::skipped ||
             ran.status == trial_status::refused;
    };
    // Its name, or whether it runs at all, depends on the number of cores.
    if (pin && (wants_cores(before) || wants_cores(after))) {
      each.may_be_pinned = each.is_pinned = false;
      continue;
    }
    each.is_pinned |= each.may_be_pinned && !base.used_threads && !head.used_threads;
    each.is_stray_line = before.status == trial_status::absent && after.status == trial_status::absent;
    each.pace.record(before.seconds + after.seconds, batch.size() == 1);
    if (is_timed(before) && is_timed(after)) each.last_ratio = after.nanoseconds / before.nanoseconds;
    if (!each.evidence.is_settled() || after.status == trial_status::broken) each.evidence.add(before, after);
  }
}

}  // namespace kwise
