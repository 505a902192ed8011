#include "bench/counts/registered_totals.hpp"

#include <gmock/gmock.h>

#include "bench/timing/contender.hpp"
#include "bench/timing/registered_tables.hpp"
#include "reports/results/selection.hpp"

namespace kwise {
namespace {

results_file counts_if_registered(table_factory<std::uint64_t> factory) {
  detail::table_registry().push_back({.name = "mine", .with_integers = std::move(factory)});
  results_file file;
  recorder sink(file);
  for (const step& each : registered_count_steps(1)) each.run(sink);
  detail::table_registry().pop_back();
  return file;
}

TEST(registered_counts, are_what_the_table_asks_of_the_allocator) {
  const results_file file = counts_if_registered(find_contender("avl", no_part).with_integers);
  const selection counts = selection(file.results).where({{"table", "mine"}, {"keys", "dense"}});
  ASSERT_EQ(counts.size(), 3U);
  const double n = counts.first()->label("size").number();
  EXPECT_EQ(counts.metric("allocations").first()->value, n);
  EXPECT_GT(counts.metric("bytes").first()->value, 16 * n);
  EXPECT_EQ(counts.metric("total_bytes").first()->value, counts.metric("bytes").first()->value * (n + 1) / 2);
}

}  // namespace
}  // namespace kwise
