#include "reports/results/selection.hpp"

#include <gtest/gtest.h>

namespace kwise {
namespace {

selection four_results() {
  static const std::vector<result> results{{{{"family", "b"}, {"slots", 1024}}, "hit", "", 1},
                                           {{{"family", "a"}, {"slots", 256}}, "hit", "", 2},
                                           {{{"family", "b"}, {"slots", 256}}, "miss", "", 3},
                                           {{{"slots", 32}}, "hit", "", 4}};
  return selection(results);
}

/// The values as the digits of one number.
double digits_of(const selection& picked) {
  double digits = 0;
  for (const result* each : picked) digits = 10 * digits + each->value;
  return digits;
}

TEST(selection, picks_by_labels_metric_and_predicate) {
  EXPECT_EQ(digits_of(four_results().where({})), 1234);
  EXPECT_EQ(digits_of(four_results().where({{"family", "b"}})), 13);
  EXPECT_EQ(digits_of(four_results().where({{"family", "b"}, {"slots", 256}})), 3);
  EXPECT_EQ(digits_of(four_results().metric("hit").filter([](const result& each) { return each.value > 1; })), 24);
  EXPECT_TRUE(four_results().where({{"slots", "256"}}).empty());
}

TEST(selection, sorts_numbers_by_value_and_keeps_ties_in_order) {
  EXPECT_EQ(digits_of(four_results().sorted_by("slots")), 4231);
}

TEST(selection, lists_a_labels_values_in_order_of_appearance) {
  EXPECT_TRUE((four_results().distinct("family") == std::vector<label_value>{"b", "a"}));
  EXPECT_TRUE(four_results().distinct("load").empty());
}

TEST(selection, has_ends_unless_it_is_empty) {
  EXPECT_EQ(four_results().first()->value, 1);
  EXPECT_EQ(four_results().last()->value, 4);
  EXPECT_EQ(four_results().metric("none").first(), nullptr);
  EXPECT_EQ(four_results().metric("none").last(), nullptr);
}

}  // namespace
}  // namespace kwise
