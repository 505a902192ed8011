#include <gtest/gtest.h>

#include <kwise/families/narrow5.hpp>
#include <kwise/flat_map.hpp>
#include <string>

namespace kwise {
namespace {

TEST(narrow5, is_next_to_the_top_of_the_quintic_of_the_short_number) {
  constexpr std::uint64_t prime = detail::prime_61;
  word_stream words(1);
  const auto extreme_or_not = [&](std::uint64_t largest) {
    return std::array{std::uint64_t{0}, largest, draw_below(words, largest)}[draw_below(words, 3)];
  };
  for (int trial = 0; trial < 100'000; ++trial) {
    std::array<mersenne61, 5> a;
    for (std::size_t i = 0; i < a.size(); ++i)
      a[i] = mersenne61::from_number(extreme_or_not(i == 2 ? prime + 1 - (1U << narrow5::short_bits) : prime - 1));
    const std::uint64_t multiplier = extreme_or_not(detail::low_mask(64)) | 1;
    const std::uint64_t key = extreme_or_not(detail::low_mask(64));
    const std::uint64_t exact = polynomial<5, mersenne61>(a)(key * multiplier >> (64 - narrow5::short_bits)) >> 3;
    ASSERT_LE((narrow5(multiplier, a)(key) + 1 - exact) & narrow5::spec().max_value, 2U) << "trial " << trial;
  }
}

TEST(narrow5, claims_nothing_as_two_keys_may_share_their_short_number) {
  EXPECT_EQ(narrow5::spec().claimed.kind, claim_kind::none);
  const narrow5 function(1, {mersenne61::from_number(3), mersenne61::from_number(5), mersenne61::from_number(7)});
  EXPECT_EQ(function(1), function(2));
  EXPECT_NE(function(1), function(std::uint64_t{1} << 63));
}

TEST(narrow5, is_poly5_of_the_whole_key_for_a_table_too_large_for_the_short_number) {
  const table_slots too_many{2 * narrow5::most_slots};
  word_stream words(1);
  word_stream same = words;
  word_stream again = words;
  const narrow5 function = narrow5::draw(words, too_many);
  const auto whole = polynomial<5>::draw(same);
  const auto for_text = with_strings<narrow5>::draw(again, too_many);
  for (std::uint64_t key = 0; key < 100; ++key) {
    EXPECT_EQ(function(key), whole(key) >> 6);
    EXPECT_EQ(for_text(key), function(key));
  }
  word_stream first(2);
  word_stream second(2);
  EXPECT_EQ(narrow5::draw(first, {narrow5::most_slots}), narrow5::draw(second));
}

struct slot_recorder : multiply_add_shift {
  std::size_t slots = 0;

  static slot_recorder draw(word_stream& words, table_slots told = {}) {
    return {multiply_add_shift::draw(words), told.count};
  }
};

TEST(narrow5, a_map_tells_its_family_each_new_number_of_slots) {
  flat_map<int, int, slot_recorder> numbers;
  flat_map<std::string, int, slot_recorder> names(table_seed{1});
  for (int i = 0; i < 100; ++i) {
    numbers[i] = names[std::to_string(i)];
    ASSERT_EQ(numbers.hash_function().slots, numbers.bucket_count());
    ASSERT_EQ(names.hash_function().slots, names.bucket_count());
  }
}

}  // namespace
}  // namespace kwise
