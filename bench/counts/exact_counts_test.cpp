#include "bench/counts/exact_counts.hpp"

#include <gmock/gmock.h>

#include <kwise/families/polynomial.hpp>
#include <kwise/families/string_hash.hpp>

#include "bench/counts/family_totals.hpp"
#include "bench/counts/table_totals.hpp"
#include "reports/results/results_json.hpp"
#include "reports/results/selection.hpp"
#include "support/files.hpp"

namespace kwise {
namespace {

const results_file& recorded_baseline() {
  static const results_file file =
      parse_results(read_text(KWISE_SOURCE_DIR "/baselines/counts.json", 1 << 20), "baselines/counts.json");
  return file;
}

/// The lines of the results file that `measure` gives and the baseline lacks.
std::vector<std::string> counts_not_in_baseline(const std::function<void(std::uint64_t, recorder&)>& measure) {
  results_file file;
  recorder sink(file);
  measure(recorded_baseline().context.seed, sink);
  EXPECT_FALSE(file.results.empty());
  std::vector<std::string> strays;
  for (const result& count : file.results) {
    if (std::ranges::count(recorded_baseline().results, count) == 1) continue;
    const std::string text = to_json({.results = {count}});
    strays.push_back(text.substr(text.find("{\"labels\"")));
  }
  return strays;
}

TEST(exact_counts, are_those_of_the_baseline) {
  const auto measure_all = [](std::uint64_t seed, recorder& sink) {
    for (const step& each : exact_count_steps(seed)) each.run(sink);
  };
  EXPECT_THAT(counts_not_in_baseline(measure_all), testing::IsEmpty())
      << "if that is meant, run: ./run gate baselines/counts.json --update";
}

template <std::size_t K>
struct polynomial_on_path {
  string_capable<polynomial<K>> function;
  vector_path path;

  static family_spec spec() { return polynomial<K>::spec(); }

  std::uint64_t operator()(std::uint64_t key) const {
    hash_batch({&key, 1}, {&key, 1});
    return key;
  }

  std::uint64_t operator()(std::string_view bytes) const { return (*this)(function.key_of(bytes)); }

  void hash_batch(std::span<const std::uint64_t> keys, std::span<std::uint64_t> values) const {
    function.hash_batch(keys, values, path);
  }
};

template <std::size_t K>
void expect_baseline_counts_on(vector_path path) {
  family_entry family = *find_family("poly" + std::to_string(K));
  family.draw = [path](word_stream& words) {
    return any_function::holding(polynomial_on_path<K>{string_capable<polynomial<K>>::draw(words), path});
  };
  const auto measure = [&](std::uint64_t seed, recorder& sink) { record_family_totals(family, seed, sink); };
  EXPECT_THAT(counts_not_in_baseline(measure), testing::IsEmpty()) << to_string(path);
}

TEST(exact_counts, are_the_same_on_every_vector_path) {
  for (const vector_path path : all_vector_paths) {
    if (!can_run(path)) continue;
    expect_baseline_counts_on<2>(path);
    expect_baseline_counts_on<5>(path);
  }
}

TEST(exact_counts, do_not_depend_on_where_the_allocator_puts_things) {
  // Live blocks of many sizes move everything that is allocated after them, by other amounts than whole lines.
  std::vector<std::vector<char>> clutter;
  const auto measure = [&](std::uint64_t seed, recorder& sink) {
    for (const char* table : {"flat", "chained", "fks", "array", "list", "direct"}) {
      for (std::size_t bytes = 8; bytes < 200'000; bytes = 2 * bytes + 24) clutter.emplace_back(bytes);
      record_table_totals(*find_table(table), seed, sink);
    }
    record_family_totals(*find_family("thorup-zhang"), seed, sink);
  };
  EXPECT_THAT(counts_not_in_baseline(measure), testing::IsEmpty());
}

TEST(exact_counts, of_an_unsorted_array_are_the_sums_that_its_searches_must_make) {
  const selection array = selection(recorded_baseline().results).where({{"table", "array"}, {"stage", "filled"}});
  ASSERT_FALSE(array.empty());
  const double n = array.first()->label("size").number();
  EXPECT_EQ(array.metric("total_insert_probes").first()->value, n * (n - 1) / 2);
  EXPECT_EQ(array.metric("total_hit_probes").first()->value, n * (n + 1) / 2);
  EXPECT_EQ(array.metric("total_miss_probes").first()->value, n * n);
  EXPECT_EQ(array.metric("total_miss_lines").first()->value, n * n * 16 / 64);
  EXPECT_EQ(array.metric("bytes").first()->value, n * 16);
}

}  // namespace
}  // namespace kwise
