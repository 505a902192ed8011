#include "bench/probes/cache_lines.hpp"

#include <gtest/gtest.h>

#include "reports/results/selection.hpp"

namespace kwise {
namespace {

double counted_lines(const char* table, const char* family, double load, const char* metric) {
  results_file file;
  recorder sink(file);
  cache_lines_step(table, family, load, {.level = effort::quick}).run(sink);
  return selection(file.results).metric(metric).first()->value;
}

// The tolerances are over ten standard errors.
TEST(cache_lines, a_hit_in_a_sparse_table_reads_one_group_of_tags_and_one_slot) {
  // 32 bytes from a uniform offset cross into a second line 31 times in 64.
  EXPECT_NEAR(counted_lines("flat", "poly5", 0.1, "hit_lines"), 2 + 31.0 / 64, 0.15);
  EXPECT_NEAR(counted_lines("flat", "poly5", 0.1, "miss_lines"), 1 + 31.0 / 64, 0.15);
}

TEST(cache_lines, simple_tabulation_adds_one_line_for_each_of_its_eight_tables) {
  EXPECT_NEAR(counted_lines("flat", "tabulation", 0.1, "hit_lines"), 10 + 31.0 / 64, 0.15);
}

TEST(cache_lines, double_hashing_makes_fewer_probes_and_touches_more_lines) {
  EXPECT_LT(counted_lines("double-hashing", "poly5", 0.9, "miss_probes"),
            counted_lines("flat", "poly5", 0.9, "miss_probes"));
  EXPECT_GT(counted_lines("double-hashing", "poly5", 0.9, "miss_lines"),
            counted_lines("flat", "poly5", 0.9, "miss_lines"));
}

TEST(cache_lines, do_not_depend_on_where_the_heap_puts_the_table) {
  const double first = counted_lines("flat", "thorup-zhang", 0.5, "hit_lines");
  const std::vector<char> shifts_the_heap(70001);
  EXPECT_EQ(counted_lines("flat", "thorup-zhang", 0.5, "hit_lines"), first);
}

}  // namespace
}  // namespace kwise
