// F1, F3, F4 and F5.
#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <algorithm>
#include <array>
#include <kwise/families/random_function.hpp>
#include <kwise/functions/division_method.hpp>
#include <kwise/functions/multiplication_method.hpp>
#include <kwise/functions/pigeonhole.hpp>
#include <kwise/functions/radix_method.hpp>
#include <set>
#include <string>

#include "props/testing/every_outcome.hpp"
#include "props/testing/exact.hpp"
#include "props/testing/picks.hpp"

namespace kwise {
namespace {

template <slot_function Function>
std::set<std::uint64_t> slots_hit(const Function& function, const std::vector<std::uint64_t>& keys) {
  std::set<std::uint64_t> slots;
  for (const std::uint64_t key : keys) slots.insert(function(key));
  return slots;
}

template <slot_function Function>
bool adversary_wins(const Function& function, std::size_t slots, std::size_t count, std::uint64_t universe) {
  const std::vector<std::uint64_t> keys = colliding_keys(function, slots, count, universe - 1);
  return std::set(keys.begin(), keys.end()).size() == count && std::ranges::max(keys) < universe &&
         slots_hit(function, keys).size() == 1;
}

std::string pick_digits(std::uint64_t radix) {
  std::string digits;
  for (const std::uint64_t digit : pick_numbers(60, radix)) digits += static_cast<char>(digit);
  return digits;
}

TEST(fixed_functions, every_function_has_keys_that_share_a_slot) {
  for_every_outcome([](outcome_odometer& source) {
    std::array<std::uint64_t, 9> values{};
    for (std::uint64_t& value : values) value = source.below(3);
    ASSERT_TRUE(adversary_wins([&](std::uint64_t key) { return values.at(key); }, 3, 3, values.size()));
  });
}

RC_GTEST_PROP(fixed_functions, the_adversary_beats_even_a_strong_function_once_it_is_fixed, ()) {
  const std::size_t slots = pick_number(1, 100);
  const std::size_t count = pick_number(1, 30);
  const random_function strong({pick_number(0, ~0ULL), 0});
  RC_ASSERT(adversary_wins([&](std::uint64_t key) { return strong(key) % slots; }, slots, count, slots * count));
  RC_ASSERT(adversary_wins(multiplication_method(slots), slots, count, slots * count));
}

TEST(fixed_functions, mod_5_is_perfect_on_one_set_and_constant_on_another) {
  EXPECT_EQ(slots_hit(division_method(5), {1, 7, 23, 99}), (std::set<std::uint64_t>{1, 2, 3, 4}));
  EXPECT_EQ(slots_hit(division_method(5), {2, 17, 22, 32}), std::set<std::uint64_t>{2});
}

RC_GTEST_PROP(fixed_functions, horners_rule_gives_the_big_integer_remainder, ()) {
  const std::uint64_t slots = pick_number(1, ~0ULL >> pick_number(0, 63));
  const std::string digits = pick_digits(128);
  exact_integer number = 0;
  for (const char digit : digits) number = number * 128 + static_cast<int>(digit);
  RC_ASSERT(radix_method(slots)(digits) == static_cast<std::uint64_t>(number % slots));
  RC_ASSERT(radix_method(~0ULL - 58)(digits) == static_cast<std::uint64_t>(number % (~0ULL - 58)));
}

RC_GTEST_PROP(fixed_functions, permutations_collide_if_the_table_size_is_the_radix_less_one, ()) {
  const std::uint64_t radix = std::uint64_t{1} << pick_number(2, 8);
  const std::string digits = pick_digits(radix);
  std::string permuted;
  for (const std::size_t from : pick_order(digits.size())) permuted += digits[from];
  const radix_method function(radix - 1, radix);
  RC_ASSERT(function(digits) == function(permuted));
}

TEST(fixed_functions, permutations_part_under_other_table_sizes) {
  for (std::uint64_t slots = 2; slots < 1000; ++slots) {
    EXPECT_EQ(radix_method(slots)("ab") == radix_method(slots)("ba"), slots == 127) << slots;
  }
}

TEST(fixed_functions, the_golden_ratio_scatters_61_to_65) {
  std::uint64_t key = 61;
  for (const std::uint64_t slot : {700U, 318U, 936U, 554U, 172U}) EXPECT_EQ(multiplication_method(1000)(key++), slot);
}

RC_GTEST_PROP(fixed_functions, the_multiplication_method_is_right_for_64_bit_keys, ()) {
  // A to 200 places; the shipped 128 can move m frac(x A) by less than m / 2^64.
  static const exact_integer one = exact_integer(1) << 200;
  static const exact_integer golden = (sqrt(5 * one * one) - one) / 2;
  const std::uint64_t slots = pick_number(1, std::uint64_t{1} << 40);
  const std::uint64_t key = ~0ULL - pick_number(0, ~0ULL);
  RC_ASSERT(multiplication_method(slots)(key) == static_cast<std::uint64_t>(golden * key % one * slots / one));
}

}  // namespace
}  // namespace kwise
