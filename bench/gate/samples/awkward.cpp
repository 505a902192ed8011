// A program with all that the gate may meet in other people's. Its times are made up, so that tests need no clock.
// Under a file name that ends in "head", it is the changed version.
#include <benchmark/benchmark.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <string_view>
#include <thread>
#include <utility>

namespace {

benchmark::internal::Benchmark* add_lasting(const char* name, double seconds) {
  return benchmark::RegisterBenchmark(name,
                                      [seconds](benchmark::State& state) {
                                        for ([[maybe_unused]] auto _ : state) state.SetIterationTime(seconds);
                                      })
      ->UseManualTime();
}

void add_doing(const char* name, void (*action)(benchmark::State&)) {
  benchmark::RegisterBenchmark(name, action)->Iterations(1);
}

}  // namespace

int main(int argc, char** argv) {
  const bool is_head = std::string_view(argv[0]).ends_with("head");
  benchmark::Initialize(&argc, argv);
  std::printf("starting as process %d\nloading... ", getpid());
  const double own_argument = argc > 1 ? std::strtod(argv[1], nullptr) : 1;

  add_lasting("same", own_argument);
  add_lasting("same_but_longer_named", 7);
  add_lasting("slower", is_head ? 1.1 : 1)->Unit(is_head ? benchmark::kMillisecond : benchmark::kMicrosecond);
  add_lasting("faster", is_head ? 0.5 : 1);
  add_lasting(is_head ? "new" : "old", 1);
  add_lasting("odd <a[]>, (b)*+?{1}|^$.\\ \"c\" `d`", 2);
  add_lasting("twice", 3);
  add_lasting("twice", 4);
  add_lasting("aggregates", 5)->Repetitions(3)->ReportAggregatesOnly();
  benchmark::RegisterBenchmark("lazy", [](benchmark::State& state) {
    static double seconds = 9;
    for ([[maybe_unused]] auto _ : state) state.SetIterationTime(std::exchange(seconds, 0.5));
    state.counters["skipped"] = 1;
    state.counters["real_time"] = 17;
  })->UseManualTime();
  add_doing("threads", [](benchmark::State& state) {
    for ([[maybe_unused]] auto _ : state) {
      std::thread([] {
        for (const std::clock_t start = std::clock(); std::clock() - start < CLOCKS_PER_SEC / 20;) continue;
      }).join();
    }
  });
  add_doing("error", [](benchmark::State& state) { state.SkipWithError("no input"); });
  add_doing("crash", [](benchmark::State& /*state*/) {
    std::fputs("out of cheese\n", stderr);
    std::abort();
  });
  add_doing("hang", [](benchmark::State& /*state*/) { pause(); });
  benchmark::RunSpecifiedBenchmarks();
  std::printf("process %d is done\n", getpid());
}
