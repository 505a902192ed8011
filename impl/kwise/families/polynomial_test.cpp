#include <gtest/gtest.h>

#include <kwise/families/polynomial.hpp>
#include <string>
#include <vector>

namespace kwise {
namespace {

std::vector<std::uint64_t> edge_keys_up_to(std::uint64_t max_key) {
  std::vector<std::uint64_t> keys{0, 1, 2, max_key, max_key - 1, max_key / 2, max_key / 2 + 1, max_key - max_key / 16};
  word_stream words(2);
  while (keys.size() < 200) keys.push_back(words() % max_key);
  return keys;
}

/// The documented formula in the field's plain operations, which fields/ checks against big integers.
template <field Field, std::size_t K>
std::uint64_t textbook_value(const std::array<Field, K>& a, std::uint64_t key) {
  const Field x = Field::from_number(key);
  Field value;
  if constexpr (K == 5) {
    value = (x + a[2]) * ((x * x + a[0]) * (x * x + x + a[1]) + a[3]) + a[4];
  } else {
    Field power = Field::from_number(1);
    for (const Field& coefficient : a) {
      value += coefficient * power;
      power *= x;
    }
  }
  return detail::low_word(value.number());
}

template <std::size_t K, field Field>
void expect_textbook_values() {
  word_stream words(K);
  word_stream same_words = words;
  const auto function = polynomial<K, Field>::draw(words);
  std::array<Field, K> a;
  for (Field& coefficient : a) coefficient = Field::from_number(draw_wide_below(same_words, Field::order));
  for (const std::uint64_t key : edge_keys_up_to(function.spec().max_key)) {
    ASSERT_EQ(function(key), textbook_value(a, key)) << "k = " << K << ", key " << key;
  }
}

TEST(polynomial, a_drawn_function_is_the_documented_formula) {
  expect_textbook_values<1, gf2_64>();
  expect_textbook_values<2, gf2_64>();
  expect_textbook_values<4, gf2_64>();
  expect_textbook_values<5, gf2_64>();
  expect_textbook_values<11, gf2_64>();
  expect_textbook_values<3, mersenne61>();
  expect_textbook_values<5, mersenne61>();
  expect_textbook_values<2, mersenne89>();
  expect_textbook_values<5, mersenne89>();
}

/// A sum that is reduced late is largest, and a carry likeliest to be lost, at the ends of the field.
template <std::size_t K, field Field>
void expect_textbook_values_at_the_extremes() {
  const std::array<uint128, 5> extremes{0, 1, Field::order - 1, Field::order - 2, Field::order / 2};
  const std::vector<std::uint64_t> keys = edge_keys_up_to(largest_word_in<Field>);
  word_stream words(K);
  for (int trial = 0; trial < 200; ++trial) {
    std::array<Field, K> a;
    for (Field& each : a) each = Field::from_number(extremes[trial == 0 ? 2 : draw_below(words, extremes.size())]);
    const polynomial<K, Field> function(a);
    for (const std::uint64_t key : keys) {
      ASSERT_EQ(function(key), textbook_value(a, key)) << "k = " << K << ", key " << key;
      if constexpr (std::same_as<Field, gf2_64>) {
        ASSERT_EQ(function.leading_bits(key) >> 8, function(key) >> 8);
      }
    }
  }
}

TEST(polynomial, extreme_coefficients_give_the_documented_formula_too) {
  expect_textbook_values_at_the_extremes<2, mersenne61>();
  expect_textbook_values_at_the_extremes<4, mersenne61>();
  expect_textbook_values_at_the_extremes<5, mersenne61>();
  expect_textbook_values_at_the_extremes<12, mersenne61>();
  expect_textbook_values_at_the_extremes<2, mersenne89>();
  expect_textbook_values_at_the_extremes<5, mersenne89>();
  expect_textbook_values_at_the_extremes<12, mersenne89>();
  expect_textbook_values_at_the_extremes<3, gf2_64>();
  expect_textbook_values_at_the_extremes<5, gf2_64>();
}

template <std::size_t K>
void expect_portable_values_on(vector_path path) {
  word_stream words(K);
  typename polynomial<K>::parameters all_bits_set;
  all_bits_set.fill(gf2_64::from_number(detail::low_mask(64)));
  const std::vector<std::uint64_t> keys = edge_keys_up_to(detail::low_mask(64));
  for (const polynomial<K>& function : {polynomial<K>::draw(words), polynomial<K>(all_bits_set)}) {
    std::vector<std::uint64_t> portable(keys.size());
    function.hash_batch(keys, portable, vector_path::portable);
    for (std::size_t i = 0; i < keys.size(); ++i) ASSERT_EQ(function(keys[i]), portable[i]);

    // Every remainder of the widest vector, in place, with the keys after the batch left alone.
    for (std::size_t count = 0; count <= keys.size(); count += count < 24 ? 1 : 44) {
      std::vector<std::uint64_t> values = keys;
      function.hash_batch(std::span(values).first(count), values, path);
      for (std::size_t i = 0; i < keys.size(); ++i) {
        ASSERT_EQ(values[i], i < count ? portable[i] : keys[i]) << to_string(path) << ": " << i << " of " << count;
      }
    }
  }
}

TEST(polynomial, every_vector_path_gives_the_portable_values) {
  for (const vector_path path : all_vector_paths) {
    if (!can_run(path)) continue;
    expect_portable_values_on<2>(path);
    expect_portable_values_on<4>(path);
    expect_portable_values_on<5>(path);
  }
}

TEST(polynomial, a_batch_refuses_a_short_output_and_a_path_of_another_cpu) {
  const polynomial<2> function({});
  std::vector<std::uint64_t> words(4);
  EXPECT_THROW(function.hash_batch(words, std::span(words).first(3)), std::invalid_argument);
  const vector_path foreign = can_run(vector_path::neon) ? vector_path::avx2 : vector_path::neon;
  EXPECT_THROW(function.hash_batch(words, words, foreign), std::invalid_argument);
}

TEST(polynomial, the_product_mod_2_61_minus_1_does_not_wrap) {
  const polynomial<2, mersenne61> function({mersenne61(), mersenne61::from_number(uint128{1} << 60)});
  EXPECT_EQ(function(16), 8U);
}

}  // namespace
}  // namespace kwise
