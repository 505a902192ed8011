// Timing, in seconds of the wall clock. The thread's own CPU clock runs beside it, and shows when a pass lost the CPU.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>

namespace kwise {

/// How many of this thread's passes lost over 2% of their time, and should therefore be repeated.
struct disturbed_passes {
  /// Another process had the CPU. The time returned is less what was lost, but the caches may have suffered too.
  std::size_t preempted = 0;
  /// The process was stopped, or waited. Nothing is taken off, as the waiting may be the timed code's own.
  std::size_t paused = 0;

  friend bool operator==(const disturbed_passes&, const disturbed_passes&) = default;
};

disturbed_passes disturbances_so_far();

/// Runs `pass` once, as a benchmark of one iteration.
double time_pass(const std::function<void()>& pass);

/// The total time of piece(0) ... piece(count - 1), each after its own untimed `prepare`. Pausing Google Benchmark's
/// timer costs more than a small piece, so pieces are timed by hand, less the cost of reading the clock.
double time_pieces(std::size_t count, const std::function<void(std::size_t)>& prepare,
                   const std::function<void(std::size_t)>& piece);

/// One short call, by the clock alone. The time includes one reading of the clock.
double seconds_of(const std::function<void()>& call);

/// An amount of work, in seconds of this thread's CPU time: being stopped or preempted uses none of it.
class work_budget {
 public:
  explicit work_budget(double seconds);

  /// Cheap enough for a timed loop: the CPU clock is a system call, so it is read only when the wall clock says that
  /// the answer may have changed. The first millisecond is free.
  [[nodiscard]] bool is_spent();

 private:
  double seconds_;
  double next_look_;
  std::optional<double> cpu_at_start_;
};

/// Makes the allocator finish the work that freeing left it, which the next contender would otherwise pay for.
void settle_heap();

}  // namespace kwise
