// Timing. Every time is of the wall clock, in seconds.
#pragma once

#include <chrono>
#include <cstddef>
#include <functional>

namespace kwise {

/// Runs `pass` once, as a benchmark of one iteration.
double time_pass(const std::function<void()>& pass);

/// The total time of piece(0) ... piece(count - 1), each after its own untimed `prepare`. Pausing Google Benchmark's
/// timer costs more than a small piece, so pieces are timed by hand, less the cost of reading the clock.
double time_pieces(std::size_t count, const std::function<void(std::size_t)>& prepare,
                   const std::function<void(std::size_t)>& piece);

/// One short call, by the clock alone. The time includes one reading of the clock.
double seconds_of(const std::function<void()>& call);

class deadline {
 public:
  explicit deadline(double seconds) : end_(std::chrono::steady_clock::now() + std::chrono::duration<double>(seconds)) {}
  [[nodiscard]] bool has_passed() const { return std::chrono::steady_clock::now() > end_; }

 private:
  std::chrono::time_point<std::chrono::steady_clock, std::chrono::duration<double, std::nano>> end_;
};

/// Makes the allocator finish the work that freeing left it, which the next contender would otherwise pay for.
void settle_heap();

}  // namespace kwise
