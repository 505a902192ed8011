// U1 to U6, on every member of the shipped templates at toy size.
#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <array>
#include <kwise/families/carter_wegman.hpp>
#include <kwise/families/dot_product.hpp>
#include <kwise/families/multiply_shift.hpp>
#include <kwise/families/nh.hpp>
#include <kwise/families/string_hash.hpp>
#include <kwise/families/string_polynomial.hpp>
#include <kwise/fields/prime_field.hpp>
#include <kwise/formulas/collisions.hpp>
#include <string>

#include "props/testing/exact.hpp"
#include "props/testing/picks.hpp"
#include "props/testing/value_table.hpp"

namespace kwise {
namespace {

/// The least c for which the family is c-universal.
exact_ratio universality(const value_table& family) {
  return exact_share(family.collisions().most * family.range(), family.members());
}

/// All strings over `alphabet` whose length is from `shortest` to `longest`.
std::vector<std::string> strings_over(std::string_view alphabet, std::size_t shortest, std::size_t longest) {
  std::vector<std::string> strings;
  for (std::size_t length = shortest; length <= longest; ++length) {
    for_every_outcome([&](outcome_odometer& source) {
      for (char& byte : strings.emplace_back(length, '\0')) byte = alphabet[source.below(alphabet.size())];
    });
  }
  return strings;
}

template <class StringFamily>
value_table enumerate_on_strings(const std::vector<std::string>& strings) {
  value_table table(strings.size(), StringFamily::max_value + 1);
  for_every_outcome([&](outcome_odometer& source) {
    table.add([&strings, function = StringFamily::draw(source)](std::uint64_t i) { return function(strings[i]); });
  });
  return table;
}

TEST(universal_families, carter_wegman_is_universal) {
  EXPECT_LE(universality(enumerate_family<basic_carter_wegman<prime_field<17>, 2>>()), 1);
  EXPECT_LE(universality(enumerate_family<basic_carter_wegman<prime_field<23>, 10>>()), 1);
  EXPECT_LE(universality(enumerate_family<basic_carter_wegman<mersenne_field<5>, 8>>()), 1);
}

TEST(universal_families, carter_wegman_sends_two_keys_to_each_pair_of_distinct_residues_once) {
  const value_table family = enumerate_family<basic_carter_wegman<prime_field<17>, 17>>();
  std::vector<std::size_t> off_the_diagonal(17 * 17, 1);
  for (std::size_t residue = 0; residue < 17; ++residue) off_the_diagonal[residue * 17 + residue] = 0;
  for (std::size_t y = 0; y < 17; ++y) {
    for (std::size_t x = 0; x < y; ++x) ASSERT_EQ(family.joint_counts(std::array{x, y}), off_the_diagonal);
  }
}

TEST(universal_families, carter_wegman_mod_17_collides_under_32_of_272) {
  using residue = prime_field<17>;
  using family_type = basic_carter_wegman<residue, 6>;
  EXPECT_EQ(family_type(residue::from_number(3), residue::from_number(4))(8), 5U);
  const value_table family = enumerate_family<family_type>();
  EXPECT_EQ(family.members(), 272U);
  EXPECT_EQ(family.collisions().most, 32U);
}

TEST(universal_families, multiply_shift_is_2_universal_and_no_better) {
  const value_table family = enumerate_family<basic_multiply_shift<8, 3>>();
  EXPECT_EQ(family.members(), 128U);
  EXPECT_EQ(family.collisions().most, 32U);
  EXPECT_EQ(universality(enumerate_family<basic_multiply_shift<7, 1>>()), 2);
  EXPECT_EQ(universality(enumerate_family<basic_multiply_shift<7, 5>>()), 2);
  EXPECT_EQ(universality(enumerate_family<basic_multiply_shift<7, 7>>()), 0) << "an odd multiplier permutes the keys";
}

TEST(universal_families, multiply_shift_is_not_1_independent) {
  const value_table family = enumerate_family<basic_multiply_shift<8, 3>>();
  EXPECT_EQ(family.joint_counts(std::array<std::size_t, 1>{0}).front(), family.members());
  EXPECT_EQ(family.independence(), 0U);
}

TEST(universal_families, the_dot_product_collides_with_probability_exactly_one_in_p) {
  for (const value_table& family : {enumerate_family<basic_dot_product<prime_field<5>, 2, 3>>(),
                                    enumerate_family<basic_dot_product<prime_field<2>, 1, 6>>(),
                                    enumerate_family<basic_dot_product<mersenne_field<5>, 3, 2>>()}) {
    EXPECT_EQ(universality(family), 1);
    EXPECT_EQ(family.collisions().fewest, family.collisions().most);
  }
}

TEST(universal_families, the_top_bits_of_the_dot_product_are_only_2_universal) {
  for (unsigned dropped_bits = 1; dropped_bits <= 5; ++dropped_bits) {
    value_table top_bits(64, 128 >> dropped_bits);
    for_every_outcome([&](outcome_odometer& source) {
      const auto function = basic_dot_product<mersenne_field<7>, 6, 1>::draw(source);
      top_bits.add([&](std::uint64_t key) { return function(key) >> dropped_bits; });
    });
    EXPECT_GT(universality(top_bits), 1);
    EXPECT_LE(universality(top_bits), dot_product::spec().claimed.order);
  }
}

TEST(universal_families, strings_of_n_digits_collide_under_at_most_n_minus_1_bases) {
  using family_type = basic_string_polynomial<prime_field<5>>;
  for (std::size_t n = 1; n <= 4; ++n) {
    const value_table family = enumerate_on_strings<family_type>(strings_over({"\0\1\2\3\4", 5}, n, n));
    EXPECT_EQ(family.members(), 5U);
    EXPECT_EQ(family.collisions().most, n - 1);
  }
}

TEST(universal_families, strings_of_different_lengths_need_the_length_mixed_in) {
  using residue = prime_field<257>;
  const std::string_view alphabet("\0\1\2\x80\xff", 5);
  EXPECT_EQ(enumerate_on_strings<basic_string_polynomial<residue>>(strings_over(alphabet, 1, 2)).collisions().most,
            257U);
  for (std::size_t longest = 1; longest <= 3; ++longest) {
    const value_table family = enumerate_on_strings<basic_string_hash<residue, 1>>(strings_over(alphabet, 0, longest));
    EXPECT_EQ(family.collisions().most, longest) << "the bound of d bases for d digits, which is reached";
  }
}

TEST(universal_families, the_string_hash_keeps_its_bound_with_digits_of_several_bytes) {
  const std::vector<std::string> strings = strings_over({"\0\1", 2}, 0, 3);
  EXPECT_LE((enumerate_on_strings<basic_string_hash<prime_field<65537>, 2>>(strings).collisions().most), 2U);
}

TEST(universal_families, nh_gives_any_difference_to_at_most_one_member_in_2_to_the_w) {
  for (const auto& [family, word_bits] :
       {std::pair{enumerate_family<basic_nh<3, 1>>(), 3U}, {enumerate_family<basic_nh<2, 2>>(), 2U}}) {
    std::size_t most = 0;
    for (std::size_t y = 0; y < family.keys(); ++y) {
      for (std::size_t x = 0; x < y; ++x) {
        std::vector<std::size_t> counts(family.range());
        for (std::size_t member = 0; member < family.members(); ++member)
          most = std::max(most, ++counts[(family.value(member, x) - family.value(member, y)) % family.range()]);
      }
    }
    EXPECT_EQ(most, family.members() >> word_bits);
    EXPECT_EQ(family.collisions().most, most) << "collisions reach the bound";
  }
}

RC_GTEST_PROP(universal_families, no_family_gets_below_the_collision_floor, ()) {
  const std::size_t keys = pick_number(2, 12);
  const std::uint64_t slots = pick_number(1, 6);
  value_table family(keys, slots);
  for (std::uint64_t members = pick_number(1, 30); members > 0; --members) {
    // Members that spread the keys evenly collide least, so they come closest to the floor.
    const std::vector<std::size_t> order = pick_order(keys);
    const std::uint64_t used_slots = slots - pick_number(0, slots - 1) / 4;
    family.add([&](std::uint64_t key) { return order[key] % used_slots; });
  }
  RC_ASSERT(exact_share(family.collisions().most, family.members()) >=
            collision_probability_floor<exact_ratio>(slots, keys));
}

TEST(universal_families, even_spreads_almost_reach_the_collision_floor) {
  // All even spreads of 6 keys over 3 slots: no family does better than these, and the gap is |U| / (|U| - 1).
  value_table family(6, 3);
  std::array<std::uint64_t, 6> values{0, 0, 1, 1, 2, 2};
  do {
    family.add([&](std::uint64_t key) { return values[key]; });
  } while (std::next_permutation(values.begin(), values.end()));
  EXPECT_EQ(exact_share(family.collisions().most, family.members()),
            collision_probability_floor<exact_ratio>(3, 6) * exact_share(6, 5));
}

}  // namespace
}  // namespace kwise
