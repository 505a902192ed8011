#include "bench/probes/parallel_rounds.hpp"

#include <gmock/gmock.h>

#include <stdexcept>
#include <vector>

#include "reports/results/recording.hpp"

namespace kwise {
namespace {

TEST(parallel_rounds, runs_every_round_once_on_any_number_of_threads) {
  for (const unsigned threads : {1U, 3U}) {
    std::vector<int> runs(500);
    const auto count = [&](std::size_t round, unsigned thread) { runs[round] += thread < threads ? 1 : 100; };
    EXPECT_EQ(run_rounds(runs.size(), threads, count), runs.size());
    EXPECT_THAT(runs, testing::Each(1));
  }
}

TEST(parallel_rounds, an_interruption_leaves_a_finished_prefix) {
  std::vector<int> runs(500);
  const std::size_t finished = run_rounds(runs.size(), 3, [&](std::size_t round, unsigned) {
    if (round >= 100) set_interrupted(true);
    ++runs[round];
  });
  set_interrupted(false);
  EXPECT_THAT(finished, testing::AllOf(testing::Gt(0U), testing::Lt(110U)));
  runs.resize(finished);
  EXPECT_THAT(runs, testing::Each(1));
}

TEST(parallel_rounds, an_error_on_any_thread_reaches_the_caller) {
  const auto fail = [](std::size_t round, unsigned) {
    if (round == 7) throw std::domain_error("bad key");
  };
  EXPECT_THROW(run_rounds(100, 3, fail), std::domain_error);
}

}  // namespace
}  // namespace kwise
