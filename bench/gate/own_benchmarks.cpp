#include "bench/gate/own_benchmarks.hpp"

#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <algorithm>
#include <memory>

#include "bench/machine/stopwatch.hpp"
#include "bench/timing/bench_request.hpp"
#include "bench/timing/contender.hpp"
#include "bench/timing/hashing.hpp"
#include "bench/timing/registered_tables.hpp"
#include "bench/timing/workload.hpp"
#include "support/input_error.hpp"

namespace kwise {
namespace {

using integer_span = std::span<const std::uint64_t>;

/// Every build draws the same keys and functions, so that only the code differs.
word_stream fixed_words(std::string_view purpose) { return word_stream(1).fork(purpose); }

integer_keys random_keys(std::size_t count, std::uint64_t max_key) {
  return std::get<integer_keys>(generated_keys("random")->take(count, max_key, fixed_words("keys")));
}

bool next_batch(benchmark::State& state, std::size_t operations) {
  return state.KeepRunningBatch(static_cast<benchmark::IterationCount>(operations));
}

/// A table and its workload. The library calls a benchmark several times, to find how many iterations it needs.
class table_benchmark {
 public:
  table_benchmark(const contender& who, operation op, std::size_t size)
      : make_table_(who.with_integers),
        op_(op),
        keys_(random_keys(size, who.max_key)),
        work_(keys_, lookups_drawn, std::span(&op_, 1), fixed_words("workload")) {
    if (op == operation::insert || op == operation::erase) return;
    work_.next_round();
    start_full();
  }

  void time(benchmark::State& state) {
    const bool is_right = op_ == operation::insert  ? time_insertions(state)
                          : op_ == operation::erase ? time_erasures(state)
                                                    : time_lookups(state);
    if (!is_right) state.SkipWithError("the table gave a wrong result");
  }

 private:
  static constexpr std::size_t lookups_drawn = std::size_t{1} << 18;
  static constexpr std::size_t lookups_per_batch = 4096;

  std::size_t next_piece() { return batches_++ % work_.pieces(); }

  void start_empty() {
    table_.reset();
    settle_heap();
    table_ = make_table_({fixed_words("table")});
  }

  void start_full() {
    start_empty();
    table_->insert(work_.insertions(0));
  }

  bool time_insertions(benchmark::State& state) {
    while (next_batch(state, work_.size())) {
      state.PauseTiming();
      start_empty();
      state.ResumeTiming();
      table_->insert(work_.insertions(next_piece()));
    }
    return table_->size() == work_.size();
  }

  bool time_erasures(benchmark::State& state) {
    while (next_batch(state, work_.size())) {
      state.PauseTiming();
      start_full();
      state.ResumeTiming();
      table_->erase(work_.erasures(next_piece()));
    }
    return table_->size() == 0;
  }

  bool time_lookups(benchmark::State& state) {
    const integer_span sequence = work_.lookups(op_);
    integer_span batch;
    std::uint64_t sum = 0;
    while (next_batch(state, lookups_per_batch)) {
      batch =
          sequence.subspan(batches_++ % (sequence.size() / lookups_per_batch) * lookups_per_batch, lookups_per_batch);
      sum = is_batched(op_) ? table_->find_batch(batch) : table_->find(batch);
    }
    if (op_ != operation::miss) {
      for (const std::uint64_t key : batch) sum -= value_for(key);
    }
    return sum == 0;
  }

  table_factory<std::uint64_t> make_table_;
  operation op_;
  integer_keys keys_;
  workload<std::uint64_t> work_;
  std::unique_ptr<timed_table<std::uint64_t>> table_;
  std::size_t batches_ = 0;
};

/// Only the benchmark that is running keeps its table.
struct running_benchmark {
  std::string name;
  std::unique_ptr<table_benchmark> table;
};

void register_table_benchmarks(std::string_view table, std::string_view family, running_benchmark& running) {
  using enum operation;
  const contender who = find_contender(table, family);
  const std::unique_ptr<timed_table<std::uint64_t>> empty = who.with_integers({fixed_words("table")});
  for (const std::size_t size : {midway_size(14), midway_size(20)}) {
    for (const operation op : {hit, miss, hit_batch, insert, erase}) {
      if (!empty->supports(op)) continue;
      const std::string name = fmt::format("{}/{}/{}/{}", table, family, to_string(op), size);
      benchmark::RegisterBenchmark(name.c_str(), [=, &running](benchmark::State& state) {
        if (running.name != name) {
          running = {name};
          running.table = std::make_unique<table_benchmark>(who, op, size);
        }
        running.table->time(state);
      });
    }
  }
}

void register_hash_benchmark(const std::string& family, operation op) {
  benchmark::RegisterBenchmark(fmt::format("{}/{}", family, to_string(op)).c_str(), [=](benchmark::State& state) {
    const std::vector<std::uint64_t> keys = random_keys(1024, timed_family(family).spec.max_key).stored;
    const timed_hasher hasher = draw_timed_hasher(family, fixed_words("function"));
    while (next_batch(state, keys.size())) benchmark::DoNotOptimize(hasher.integers(op, keys));
  });
}

/// A command with tables of its own is built to watch those, and ours would only use up the gate's budget.
void register_benchmarks(running_benchmark& running) {
  const std::vector<std::string> registered = registered_table_names();
  for (const std::string& table : registered) register_table_benchmarks(table, own_hash, running);
  if (!registered.empty()) return;
  for (const char* family : {"multiply-add-shift", "poly5"}) register_table_benchmarks("flat", family, running);
  for (const char* family : {"poly2", "poly5", "tabulation", "thorup-zhang"})
    register_hash_benchmark(family, operation::hash);
  register_hash_benchmark("poly5", operation::hash_batch);
}

}  // namespace

bool asks_for_own_benchmarks(std::span<const std::string> arguments) {
  return !arguments.empty() && arguments.front().starts_with("--benchmark_");
}

void run_own_benchmarks(std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), "kwise");
  std::vector<char*> words;
  words.reserve(arguments.size());
  for (std::string& argument : arguments) words.push_back(argument.data());
  int count = static_cast<int>(words.size());
  benchmark::Initialize(&count, words.data());
  if (count > 1)
    throw input_error(fmt::format(
        "'{}' is no flag of Google Benchmark; try --benchmark_list_tests or --benchmark_filter=REGEX", words[1]));

  running_benchmark running;
  register_benchmarks(running);
  benchmark::RunSpecifiedBenchmarks();
  benchmark::ClearRegisteredBenchmarks();
}

}  // namespace kwise
