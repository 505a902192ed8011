#include "bench/machine/stopwatch.hpp"

#include <benchmark/benchmark.h>
#include <sys/resource.h>

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <ctime>
#include <exception>
#include <stdexcept>
#include <utility>
#include <vector>

#if defined(__GLIBC__)
#include <malloc.h>
#endif

#include "support/counting_allocator.hpp"
#include "support/statistics.hpp"

namespace kwise {
namespace {

thread_local disturbed_passes disturbances;

double wall_clock() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

double cpu_clock() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

long times_waited() {
  rusage usage{};
  getrusage(RUSAGE_THREAD, &usage);
  return usage.ru_nvcsw;
}

/// Some sandboxes advance the CPU clock in ticks of milliseconds. Less than a tick cannot be seen to be lost.
double least_visible_loss() {
  static const double least = [] {
    const double start = cpu_clock();
    double next = start;
    while (next == start) next = cpu_clock();
    return std::max(30e-6, 2 * (next - start));
  }();
  return least;
}

/// Adds up the time that the timed parts of one pass spend off the CPU.
class absence_meter {
 public:
  absence_meter() { lost_since_last_look(); }

  /// A part too short to have lost anything needs no system call, which would disturb the next.
  void after_untimed(double seconds) {
    if (seconds > least_) lost_since_last_look();
  }

  void after_timed(double seconds) {
    if (seconds <= least_) return;
    const long waits_before = waits_;
    const double lost = std::min(lost_since_last_look(), seconds);
    if (lost > least_) (waits_ != waits_before ? paused_ : preempted_) += lost;
  }

  /// The time to report for a pass whose timed parts took `seconds`.
  [[nodiscard]] double settle(double seconds) const {
    constexpr double tolerated_share = 0.02;
    if (paused_ + preempted_ <= tolerated_share * seconds) return seconds;
    ++(paused_ > preempted_ ? disturbances.paused : disturbances.preempted);
    return preempted_ < seconds ? seconds - preempted_ : seconds;
  }

 private:
  double lost_since_last_look() {
    waits_ = times_waited();
    const double cpu = cpu_clock();
    const double before = std::exchange(wall_less_cpu_, wall_clock() - cpu);
    return wall_less_cpu_ - before;
  }

  double least_ = least_visible_loss();
  double wall_less_cpu_ = 0;
  long waits_ = 0;
  double preempted_ = 0;
  double paused_ = 0;
};

class seconds_reporter : public benchmark::BenchmarkReporter {
 public:
  bool ReportContext(const Context& /*context*/) override { return true; }
  void ReportRuns(const std::vector<Run>& runs) override { seconds = runs.front().real_accumulated_time; }

  double seconds = -1;
};

double run_benchmark(std::size_t iterations, const std::function<void(benchmark::State&)>& iteration) {
  std::exception_ptr failure;  // must not unwind through the library
  auto* const registered = benchmark::RegisterBenchmark("pass", [&](benchmark::State& state) {
    for ([[maybe_unused]] auto _ : state) {
      try {
        if (!failure) iteration(state);
      } catch (...) {
        failure = std::current_exception();
      }
    }
  });
  registered->Iterations(static_cast<benchmark::IterationCount>(iterations))->Repetitions(1)->UseManualTime();
  seconds_reporter reporter;
  benchmark::RunSpecifiedBenchmarks(&reporter, "all");
  benchmark::ClearRegisteredBenchmarks();
  if (failure) std::rethrow_exception(failure);
  if (reporter.seconds < 0) throw std::runtime_error("Google Benchmark ran nothing; unset any BENCHMARK_* variables");
  return reporter.seconds;
}

/// A mean, as the clock may tick more coarsely than it is read; the slowest tenth are left out as interruptions.
double clock_overhead() {
  static const double overhead = [] {
    std::vector<double> empty_pieces(1000);
    for (double& seconds : empty_pieces) seconds = seconds_of([] {});
    std::ranges::sort(empty_pieces);
    return mean_of(std::span(empty_pieces).first(900)).value;
  }();
  return overhead;
}

}  // namespace

[[gnu::noinline]] double seconds_of(const std::function<void()>& call) {
  const auto start = std::chrono::steady_clock::now();
  call();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

disturbed_passes disturbances_so_far() { return disturbances; }

double time_pass(const std::function<void()>& pass) {
  return time_pieces(
      1, [](std::size_t /*piece*/) {}, [&](std::size_t /*piece*/) { pass(); });
}

double time_pieces(std::size_t count, const std::function<void(std::size_t)>& prepare,
                   const std::function<void(std::size_t)>& piece) {
  std::size_t index = 0;
  std::optional<absence_meter> absence;
  const double gross = run_benchmark(count, [&](benchmark::State& state) {
    if (!absence) absence.emplace();
    absence->after_untimed(seconds_of([&] { prepare(index); }));
    const double seconds = seconds_of([&] { piece(index++); });
    absence->after_timed(seconds);
    state.SetIterationTime(seconds);
  });
  constexpr double least_piece = 1e-9;
  const auto pieces = static_cast<double>(count);
  return std::max((absence ? absence->settle(gross) : gross) - pieces * clock_overhead(), pieces * least_piece);
}

work_budget::work_budget(double seconds) : seconds_(seconds), next_look_(wall_clock() + std::min(seconds, 1e-3)) {}

bool work_budget::is_spent() {
  const double now = wall_clock();
  if (now < next_look_) return false;
  const double cpu = cpu_clock();
  if (!cpu_at_start_) cpu_at_start_ = cpu;
  const double left = seconds_ - (cpu - *cpu_at_start_);
  next_look_ = now + left;
  return left <= 0;
}

void settle_heap() {
#if defined(__GLIBC__)
  // Left to itself, glibc moves both thresholds with the blocks that it has seen, and so with the order of contenders.
  mallopt(M_MMAP_THRESHOLD, detail::huge_page_bytes);
  mallopt(M_TRIM_THRESHOLD, 64 << 20);
#endif
  void* block = std::malloc(std::size_t{1} << 16);  // a large request merges the small free blocks
  benchmark::DoNotOptimize(block);
  std::free(block);
}

}  // namespace kwise
