#include "bench/machine/stopwatch.hpp"

#include <benchmark/benchmark.h>

#include <algorithm>
#include <cstdlib>
#include <exception>
#include <stdexcept>
#include <vector>

#if defined(__GLIBC__)
#include <malloc.h>
#endif

#include "support/counting_allocator.hpp"
#include "support/statistics.hpp"

namespace kwise {
namespace {

class seconds_reporter : public benchmark::BenchmarkReporter {
 public:
  bool ReportContext(const Context& /*context*/) override { return true; }
  void ReportRuns(const std::vector<Run>& runs) override { seconds = runs.front().real_accumulated_time; }

  double seconds = -1;
};

enum class timer : std::uint8_t { automatic, manual };

double run_benchmark(std::size_t iterations, timer kind, const std::function<void(benchmark::State&)>& iteration) {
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
  registered->Iterations(static_cast<benchmark::IterationCount>(iterations))->Repetitions(1);
  if (kind == timer::manual) registered->UseManualTime();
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

double time_pass(const std::function<void()>& pass) {
  return run_benchmark(1, timer::automatic, [&](benchmark::State& /*state*/) { pass(); });
}

double time_pieces(std::size_t count, const std::function<void(std::size_t)>& prepare,
                   const std::function<void(std::size_t)>& piece) {
  std::size_t index = 0;
  const double gross = run_benchmark(count, timer::manual, [&](benchmark::State& state) {
    prepare(index);
    state.SetIterationTime(seconds_of([&] { piece(index++); }));
  });
  constexpr double least_piece = 1e-9;
  return std::max(gross - static_cast<double>(count) * clock_overhead(), static_cast<double>(count) * least_piece);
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
