// K1, K2, K3 and K6, on every member of the shipped templates at toy size.
#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <algorithm>
#include <array>
#include <kwise/families/multiply_add_shift.hpp>
#include <kwise/families/polynomial.hpp>
#include <kwise/fields/prime_field.hpp>
#include <kwise/functions/division_method.hpp>
#include <set>

#include "props/testing/picks.hpp"
#include "props/testing/value_table.hpp"

namespace kwise {
namespace {

template <hash_family Family>
void expect_exactly_the_claimed_independence(unsigned k) {
  EXPECT_EQ(Family::spec().claimed, claim::independent(k));
  EXPECT_EQ(enumerate_family<Family>().independence(), k) << "on " << Family::spec().max_key + 1 << " keys";
}

TEST(polynomials, k_coefficients_give_k_independence_and_no_more) {
  expect_exactly_the_claimed_independence<polynomial<1, prime_field<5>>>(1);
  expect_exactly_the_claimed_independence<polynomial<2, prime_field<17>>>(2);
  expect_exactly_the_claimed_independence<polynomial<2, binary_field<4>>>(2);
  expect_exactly_the_claimed_independence<polynomial<3, binary_field<4>>>(3);
  expect_exactly_the_claimed_independence<polynomial<3, mersenne_field<3>>>(3);
  expect_exactly_the_claimed_independence<polynomial<4, binary_field<3>>>(4);
  expect_exactly_the_claimed_independence<polynomial<4, mersenne_field<3>>>(4);
}

RC_GTEST_PROP(polynomials, the_vandermonde_determinant_is_the_product_of_the_differences, ()) {
  constexpr std::size_t k = 4;
  const auto minus_one = mersenne61::from_number(mersenne61::order - 1);
  std::array<std::uint64_t, k> keys{};
  for (std::uint64_t& key : keys) key = pick_number(0, largest_word_in<mersenne61>);

  // Column j holds the values of the member whose only coefficient is that of x^j.
  const auto entry = [&](std::size_t row, std::size_t column) {
    std::array<mersenne61, k> unit{};
    unit[column] = mersenne61::from_number(1);
    return mersenne61::from_number(polynomial<k, mersenne61>(unit)(keys[row]));
  };
  mersenne61 determinant;
  std::array<std::size_t, k> columns{0, 1, 2, 3};
  do {
    mersenne61 term = mersenne61::from_number(1);
    for (std::size_t j = 0; j < k; ++j) {
      term *= entry(j, columns[j]);
      for (std::size_t i = 0; i < j; ++i) term = columns[i] > columns[j] ? term * minus_one : term;
    }
    determinant += term;
  } while (std::next_permutation(columns.begin(), columns.end()));

  mersenne61 differences = mersenne61::from_number(1);
  for (std::size_t j = 0; j < k; ++j) {
    for (std::size_t i = 0; i < j; ++i) {
      differences *= mersenne61::from_number(keys[j]) + minus_one * mersenne61::from_number(keys[i]);
    }
  }
  RC_ASSERT(determinant.number() == differences.number());
  RC_ASSERT((determinant.number() != 0) == (std::set(keys.begin(), keys.end()).size() == k));
}

TEST(polynomials, a_leading_coefficient_that_is_never_0_loses_independence) {
  using residue = prime_field<7>;
  value_table family(7, 7);
  for_every_outcome([&](outcome_odometer& source) {
    family.add(polynomial<3, residue>({residue::from_number(source.below(7)), residue::from_number(source.below(7)),
                                       residue::from_number(1 + source.below(6))}));
  });
  EXPECT_EQ(family.independence(), 2U);
}

RC_GTEST_PROP(polynomials, a_key_past_the_prime_would_always_collide_and_is_refused, ()) {
  constexpr std::uint64_t prime = detail::low_mask(61);
  const std::uint64_t key = pick_number(0, prime - 1);
  const std::uint64_t a = pick_number(0, prime - 1);
  const std::uint64_t b = pick_number(0, prime - 1);
  const polynomial<2, mersenne61> function({mersenne61::from_number(b), mersenne61::from_number(a)});
  RC_ASSERT(function(key) == detail::low_word((uint128{a} * (key + prime) + b) % prime));
  RC_ASSERT_THROWS_AS(function(key + prime), std::domain_error);
}

TEST(polynomials, values_mod_m_stay_independent_and_are_almost_uniform) {
  constexpr std::size_t p = 11;
  constexpr std::size_t m = 4;
  value_table family(p, m);
  for_every_outcome([&](outcome_odometer& source) {
    const auto function = polynomial<3, prime_field<p>>::draw(source);
    family.add([&](std::uint64_t key) { return division_method(m)(function(key)); });
  });
  EXPECT_EQ(family.independence(), 0U) << "not exactly uniform";

  const std::size_t all = family.members();
  const std::vector<std::size_t> single = family.joint_counts(std::array<std::size_t, 1>{0});
  for (const std::size_t count : single) {
    // |count / all - 1 / m| < 1 / p
    EXPECT_LT((std::max(count * m, all) - std::min(count * m, all)) * p, all * m);
  }
  for_every_outcome([&](outcome_odometer& source) {
    const std::array<std::size_t, 3> keys{source.below(p), source.below(p), source.below(p)};
    if (keys[0] >= keys[1] || keys[1] >= keys[2]) return;
    const std::vector<std::size_t> joint = family.joint_counts(keys);
    for (std::size_t cell = 0; cell < joint.size(); ++cell) {
      ASSERT_EQ(joint[cell] * all * all, single[cell / m / m] * single[cell / m % m] * single[cell % m]);
    }
  });
}

TEST(multiply_add_shift, is_2_independent_from_w_plus_l_minus_1_bits) {
  expect_exactly_the_claimed_independence<basic_multiply_add_shift<4, 3, 6>>(2);
  expect_exactly_the_claimed_independence<basic_multiply_add_shift<4, 3>>(2);
  expect_exactly_the_claimed_independence<basic_multiply_add_shift<5, 2, 6>>(2);
}

TEST(multiply_add_shift, is_not_2_independent_with_one_bit_less) {
  using too_narrow = basic_multiply_add_shift<4, 3, 5>;
  EXPECT_EQ(too_narrow::spec().claimed, claim{});
  EXPECT_EQ(enumerate_family<too_narrow>().independence(), 1U);
  EXPECT_EQ((enumerate_family<basic_multiply_add_shift<5, 2, 5>>().independence()), 1U);
}

/// A polynomial as its coefficients, so that the shipped formula can be expanded rather than evaluated.
template <field Field>
struct formal_polynomial {
  std::array<Field, 8> coefficients{};

  void operator+=(const formal_polynomial& other) {
    for (std::size_t i = 0; i < coefficients.size(); ++i) coefficients[i] += other.coefficients[i];
  }
  void operator*=(const formal_polynomial& other) {
    formal_polynomial product;
    for (std::size_t i = 0; i < coefficients.size(); ++i) {
      for (std::size_t j = 0; j <= i; ++j) product.coefficients[i] += coefficients[j] * other.coefficients[i - j];
    }
    *this = product;
  }
};

template <field Field>
void expect_each_monic_quintic_once() {
  constexpr auto order = static_cast<std::uint64_t>(Field::order);
  constexpr std::uint64_t quartics = order * order * order * order * order;
  std::set<std::uint64_t> seen;
  for_every_outcome([&](outcome_odometer& source) {
    std::array<formal_polynomial<Field>, 5> a;
    for (auto& constant : a) constant.coefficients[0] = Field::from_number(source.below(order));
    const formal_polynomial<Field> x{{Field(), Field::from_number(1)}};
    formal_polynomial<Field> expanded;
    detail::evaluate_polynomial(a, x, expanded);
    std::uint64_t number = 0;
    for (std::size_t i = expanded.coefficients.size(); i-- > 0;) {
      number = number * order + expanded.coefficients[i].number();
    }
    ASSERT_EQ(number / quartics, 1U) << "not a monic quintic";
    seen.insert(number);
  });
  EXPECT_EQ(seen.size(), quartics);
}

TEST(polynomials, three_products_run_through_every_monic_quintic_once) {
  expect_each_monic_quintic_once<binary_field<2>>();
  expect_each_monic_quintic_once<prime_field<3>>();
  expect_each_monic_quintic_once<prime_field<5>>();
}

TEST(polynomials, three_products_give_5_independence) {
  expect_exactly_the_claimed_independence<polynomial<5, binary_field<3>>>(5);
  expect_exactly_the_claimed_independence<polynomial<5, mersenne_field<3>>>(5);
}

}  // namespace
}  // namespace kwise
