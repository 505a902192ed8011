#include <gtest/gtest.h>

#include <array>
#include <cstdint>
#include <kwise/draw.hpp>
#include <set>
#include <vector>

namespace kwise {
namespace {

constexpr std::uint64_t all_ones = ~std::uint64_t{0};

struct scripted_words {
  std::vector<std::uint64_t> words;
  std::size_t used = 0;

  std::uint64_t operator()() { return words.at(used++); }
};

/// Answers each bounded draw with the next mixed-radix digit of `number`.
struct digit_source {
  std::uint64_t number;

  std::uint64_t operator()() { return all_ones; }
  std::uint64_t below(std::uint64_t bound) {
    const std::uint64_t digit = number % bound;
    number /= bound;
    return digit;
  }
};

TEST(draw, bits_are_the_low_bits_of_one_word) {
  scripted_words source{{all_ones, 0xabcd, all_ones}};
  EXPECT_EQ(draw_bits(source, 0), 0U);
  EXPECT_EQ(draw_bits(source, 8), 0xcdU);
  EXPECT_EQ(draw_bits(source, 64), all_ones);
}

TEST(draw, wide_bits_take_the_low_word_first) {
  scripted_words source{{1, all_ones, 2, 3, 4}};
  EXPECT_EQ(draw_wide_bits(source, 89), uint128{0x1ffffff} << 64 | 1);
  EXPECT_EQ(draw_wide_bits(source, 128), uint128{3} << 64 | 2);
  EXPECT_EQ(draw_wide_bits(source, 64), uint128{4});
}

TEST(draw, below_accepts_equally_many_words_for_each_value) {
  // Scaling sends five or six consecutive words to each value of this bound. Exactly five must be kept.
  constexpr std::uint64_t bound = all_ones / 11 * 2 + 12345;
  std::array<int, 100> accepted{};
  for (std::uint64_t word = 0; word < 6 * accepted.size(); ++word) {
    scripted_words source{{word, all_ones}};
    const std::uint64_t value = draw_below(source, bound);
    if (source.used == 1 && value < accepted.size()) ++accepted[value];
  }
  for (const int words : accepted) EXPECT_EQ(words, 5);
}

TEST(draw, below_reaches_both_ends_and_no_further) {
  for (const std::uint64_t bound : {std::uint64_t{1}, std::uint64_t{6}, std::uint64_t{1} << 63, all_ones}) {
    scripted_words source{{1, all_ones}};
    EXPECT_EQ(draw_below(source, bound), 0U);
    EXPECT_EQ(draw_below(source, bound), bound - 1);
  }
}

TEST(draw, wide_below_rejects_the_bound_and_never_reduces) {
  constexpr uint128 bound = (uint128{1} << 89) - 1;
  scripted_words source{{all_ones, all_ones, all_ones - 1, all_ones, all_ones}};
  EXPECT_EQ(draw_wide_below(source, bound), bound - 1);
  EXPECT_EQ(draw_wide_below(source, uint128{1} << 64), uint128{all_ones});
}

TEST(draw, a_fraction_is_below_one) {
  scripted_words source{{0, all_ones}};
  EXPECT_EQ(draw_fraction(source), 0.0);
  EXPECT_EQ(draw_fraction(source), 1 - 0x1p-53);
}

TEST(draw, shuffle_gives_each_order_exactly_once) {
  std::set<std::array<int, 5>> orders;
  for (std::uint64_t outcome = 0; outcome < 120; ++outcome) {
    digit_source source{120 + outcome};
    std::array items{0, 1, 2, 3, 4};
    shuffle(items, source);
    EXPECT_EQ(source.number, 1U) << "the bounds must multiply to 5!";
    orders.insert(items);
  }
  EXPECT_EQ(orders.size(), 120U);
}

TEST(draw, shuffling_fewer_than_two_items_reads_no_word) {
  scripted_words none;
  EXPECT_NO_THROW(shuffle(std::vector<int>{}, none));
  EXPECT_NO_THROW(shuffle(std::vector<int>{1}, none));
}

}  // namespace
}  // namespace kwise
