#include "bench/timing/workload.hpp"

#include <gmock/gmock.h>

#include <set>

namespace kwise {
namespace {

TEST(workload, zipf_ranks_fall_as_one_over_the_rank) {
  constexpr int draws = 60000;
  word_stream words(1);
  std::array<int, 4> counts{};
  for (int i = 0; i < draws; ++i) ++counts.at(draw_zipf_rank(words, counts.size()));
  // By Hoeffding, a false alarm has probability below 10^-8. Without its rejection step, rank 1 would be 0.05 off.
  for (std::size_t rank = 1; rank <= counts.size(); ++rank) {
    EXPECT_NEAR(counts[rank - 1] / double{draws}, 12.0 / 25 / static_cast<double>(rank), 0.0135);
  }
}

TEST(workload, sequences_differ_between_pieces_and_rounds_and_keep_to_their_keys) {
  const auto keys = std::get<integer_keys>(generated_keys("dense")->take(50, ~0ULL, word_stream(1)));
  const std::array operations{operation::hit, operation::miss, operation::erase};
  workload<std::uint64_t> work(keys, 1000, operations, word_stream(2));
  const auto copy_of = [](std::span<const std::uint64_t> sequence) {
    return std::vector(sequence.begin(), sequence.end());
  };
  std::set<std::vector<std::uint64_t>> orders;
  for (std::size_t piece = 0; piece < work.pieces(); ++piece) {
    orders.insert({copy_of(work.insertions(piece)), copy_of(work.erasures(piece))});
  }
  EXPECT_EQ(orders.size(), 20U);
  for (const auto& order : orders) EXPECT_TRUE(std::ranges::is_permutation(order, keys.stored));

  work.next_round();
  const std::vector first_hits = copy_of(work.lookups(operation::hit));
  work.next_round();
  EXPECT_NE(copy_of(work.lookups(operation::hit)), first_hits);
  EXPECT_THAT(first_hits, testing::Each(testing::Lt(50U)));
  EXPECT_THAT(copy_of(work.lookups(operation::miss)), testing::Each(testing::Ge(50U)));
}

}  // namespace
}  // namespace kwise
