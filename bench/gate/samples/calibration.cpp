// The program that the gate is calibrated on. WORK_PERCENT scales the work in `compute` and `memory`, and nothing else.
// Without HUGE_PAGES, `memory` also misses the TLB, and each process spends far longer on page faults than on timing.
#include <benchmark/benchmark.h>
#include <sys/mman.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <map>
#include <random>
#include <string>
#include <vector>

namespace {

constexpr int steps = 10 * WORK_PERCENT;

void compute(benchmark::State& state) {
  std::uint64_t word = 1;
  for ([[maybe_unused]] auto _ : state) {
    for (int step = 0; step < steps; ++step) word = (word ^ word >> 29) * 0x9e3779b97f4a7c15 + 1;
    benchmark::DoNotOptimize(word);
  }
}
BENCHMARK(compute);

struct alignas(64) cache_line {
  std::uint32_t next;
};

/// One cycle through 64 MiB, by a linear congruence of full period.
const cache_line* scattered_cycle() {
  constexpr std::uint32_t count = 1 << 20;
  static const cache_line* const lines = [] {
    constexpr std::size_t bytes = count * sizeof(cache_line);
    auto* const made = static_cast<cache_line*>(std::aligned_alloc(2 << 20, bytes));
    madvise(made, bytes, HUGE_PAGES ? MADV_HUGEPAGE : MADV_NOHUGEPAGE);
    for (std::uint32_t i = 0; i < count; ++i) made[i].next = (i * 1664525 + 1013904223) % count;
    return made;
  }();
  return lines;
}

void memory(benchmark::State& state) {
  const cache_line* const lines = scattered_cycle();
  static std::uint32_t position = 0;  // kept between calls, so that no line is read twice
  for ([[maybe_unused]] auto _ : state) {
    for (int step = 0; step < steps; ++step) position = lines[position].next;
    benchmark::DoNotOptimize(position);
  }
}
BENCHMARK(memory);

void sorting(benchmark::State& state) {
  std::mt19937_64 words;
  std::vector<std::uint64_t> values(1000);
  for ([[maybe_unused]] auto _ : state) {
    std::ranges::generate(values, std::ref(words));
    std::ranges::sort(values);
    benchmark::DoNotOptimize(values.data());
  }
}
BENCHMARK(sorting);

void allocating(benchmark::State& state) {
  std::mt19937_64 words;
  for ([[maybe_unused]] auto _ : state) {
    std::map<std::uint64_t, int> tree;
    for (int i = 0; i < 1000; ++i) tree[words()] = i;
    benchmark::DoNotOptimize(tree);
  }
}
BENCHMARK(allocating);

/// A suite of `count` benchmarks, of three kinds. The first `slowed` do more work.
void register_suite(int count, int slowed) {
  for (int i = 0; i < count; ++i) {
    const int repeats = i < slowed ? WORK_PERCENT : 100;
    benchmark::RegisterBenchmark(("suite/" + std::to_string(i)).c_str(), [=](benchmark::State& state) {
      std::mt19937_64 words;
      std::vector<std::uint64_t> values(32);
      for ([[maybe_unused]] auto _ : state) {
        for (int repeat = 0; repeat < repeats; ++repeat) {
          std::ranges::generate(values, std::ref(words));
          if (i % 3 == 1) std::ranges::sort(values);
          if (i % 3 == 2) values = std::vector(values);
          benchmark::DoNotOptimize(values.data());
        }
      }
    });
  }
}

}  // namespace

/// With the arguments COUNT and SLOWED, it is a large suite instead.
int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (argc == 3) {
    benchmark::ClearRegisteredBenchmarks();
    register_suite(std::stoi(argv[1]), std::stoi(argv[2]));
  }
  benchmark::RunSpecifiedBenchmarks();
}
