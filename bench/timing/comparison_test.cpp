#include "bench/timing/comparison.hpp"

#include <gmock/gmock.h>

#include <chrono>
#include <map>
#include <set>
#include <thread>

#include "bench/machine/paired_times.hpp"
#include "bench/timing/bench_request.hpp"
#include "bench/timing/timed_map.hpp"
#include "reports/results/selection.hpp"

namespace kwise {
namespace {

using tree_of_words = std::map<std::uint64_t, std::uint64_t>;

/// Tells of each batch of insertions.
struct observed_table : timed_map<tree_of_words, std::uint64_t> {
  explicit observed_table(std::function<void(std::span<const std::uint64_t>)> tell)
      : timed_map(tree_of_words()), on_insert(std::move(tell)) {}

  void insert(std::span<const std::uint64_t> added) override {
    on_insert(added);
    timed_map::insert(added);
  }

  std::function<void(std::span<const std::uint64_t>)> on_insert;
};

contender observed_contender(int number, const std::function<void(std::span<const std::uint64_t>)>& on_insert) {
  return {.labels = {{"table", number}, {"family", "own"}},
          .with_integers = [=](const table_setup& /*setup*/) { return std::make_unique<observed_table>(on_insert); }};
}

results_file compared(std::vector<contender> contenders, operation op, std::size_t size, work_limit limit = {}) {
  results_file file;
  recorder sink(file);
  run_comparison({.contenders = std::move(contenders),
                  .operations = {op},
                  .keys = generated_keys("dense"),
                  .size = size,
                  .settings = {.level = effort::quick},
                  .limit = limit},
                 sink);
  return file;
}

TEST(comparison, every_round_gives_each_contender_one_turn_in_a_new_order) {
  constexpr int count = 8;
  std::map<std::uint64_t, std::vector<int>> rounds;  // by the first word that the round's tables draw
  std::vector<contender> contenders;
  for (int number = 0; number < count; ++number) {
    contenders.push_back(observed_contender(number, [](auto /*added*/) {}));
    contenders.back().with_integers = [&rounds, number, make = contenders.back().with_integers](table_setup setup) {
      std::vector<int>& order = rounds[setup.words()];
      if (order.empty() || order.back() != number) order.push_back(number);  // a turn may be repeated
      return make(setup);
    };
  }
  compared(contenders, operation::miss, 2);

  // A turn makes two tables, so each round is there twice. Six draws from 8! orders are alike once in 2,700 seeds.
  std::set<std::vector<int>> orders;
  for (const auto& [word, order] : rounds) {
    EXPECT_THAT(order, testing::UnorderedElementsAre(0, 1, 2, 3, 4, 5, 6, 7));
    orders.insert(order);
  }
  EXPECT_EQ(orders.size(), fewest_rounds);
}

TEST(comparison, a_paused_turn_is_repeated_and_uses_none_of_the_work_limit) {
  constexpr std::size_t size = 9000;  // three batches, with a look at the limit between them
  constexpr auto pause = std::chrono::milliseconds(400);
  std::size_t batches = 0;
  const auto pause_once = [&](auto /*added*/) {
    if (++batches == 2) std::this_thread::sleep_for(pause);
  };
  const results_file file = compared({observed_contender(0, pause_once)}, operation::insert, size, {0.3, 0});
  const result& time = *selection(file.results).metric("time").first();
  EXPECT_EQ(time.caveat, result_caveat::none);
  EXPECT_GE(batches, 3 * (fewest_rounds + 1));
  EXPECT_LT(time.range().high * size, std::chrono::nanoseconds(pause).count()) << "the paused turn was kept";
}

TEST(comparison, a_contender_may_have_keys_of_its_own) {
  std::uint64_t largest = 0;
  contender strided = observed_contender(1, [&](auto added) { largest = std::ranges::max(added); });
  strided.own_keys = generated_keys("stride:1000");
  const results_file file = compared({observed_contender(0, [](auto /*added*/) {}), strided}, operation::hit, 4);
  EXPECT_EQ(largest, 3000U);
  EXPECT_THAT(selection(file.results).metric("time_ratio").distinct("keys"),
              testing::ElementsAre("dense", "stride:1000"));
}

TEST(repeater, gives_up_on_code_that_always_waits_and_says_so) {
  results_file file;
  recorder sink(file);
  int calls = 0;
  double seconds = 0;
  repeater(sink).run([&] {
    ++calls;
    seconds = time_pass([] { std::this_thread::sleep_for(std::chrono::milliseconds(30)); });
  });
  EXPECT_EQ(calls, 4);
  EXPECT_GT(seconds, 0.029) << "its own waiting is part of its time";
  EXPECT_THAT(file.context.notes, testing::ElementsAre(testing::HasSubstr("waited")));
}

TEST(spread_sizes, fall_evenly_between_two_doublings) {
  for (const std::size_t count : {2U, 3U, 8U, 16U}) {
    const std::vector<std::size_t> sizes = spread_sizes(10, 22, count);
    std::set<long> stages;
    for (const std::size_t size : sizes)
      stages.insert(std::lround(std::log2(size) * static_cast<double>(count)) % static_cast<long>(count));
    EXPECT_EQ(stages.size(), count);
    EXPECT_EQ(sizes.front(), 1024U);
    EXPECT_THAT(sizes.back(), testing::AllOf(testing::Gt(1U << 20), testing::Lt(1U << 23)));
  }
}

}  // namespace
}  // namespace kwise
