// h(x) = (a0 x0 + a1 x1 + ...) mod p, for the digits xi < p of the key and uniform ai. The table size is the prime p.
//
// Distinct keys collide with probability exactly 1 / p: they differ in some digit, and whatever the other coefficients
// are, one value of that digit's coefficient makes the sums equal.
//
// The declared claim is the weaker 2-universal, because tables and the checker keep only a value's top bits, and there
// all that holds is that the difference of two values is uniform. Keys 1 and 3 then collide 4/3 as often as at random.
#pragma once

#include <array>
#include <cstdint>
#include <kwise/detail/mersenne_sums.hpp>
#include <kwise/family.hpp>
#include <kwise/fields/mersenne_field.hpp>

namespace kwise {

template <field Field, unsigned DigitBits, unsigned Digits>
class basic_dot_product {
  static_assert(Field::order == Field::characteristic && detail::high_word(Field::order) == 0,
                "the field must be the integers mod a prime below 2^64");
  static_assert(DigitBits >= 1 && uint128{1} << DigitBits <= Field::order, "a digit must be below the prime");
  static_assert(Digits >= 1 && DigitBits * (Digits - 1) < 64, "every digit must start within a 64-bit key");

 public:
  using parameters = std::array<Field, Digits>;

  KWISE_PER_CPU explicit constexpr basic_dot_product(const parameters& a) : a_(a) {}

  template <word_source Source>
  KWISE_PER_CPU static basic_dot_product draw(Source& source) {
    parameters a;
    for (Field& coefficient : a) coefficient = draw_element<Field>(source);
    return basic_dot_product(a);
  }

  KWISE_PER_CPU static constexpr family_spec spec() {
    return {.claimed = claim::universal(2),
            .max_key = detail::low_mask(DigitBits * Digits),
            .max_value = largest_word_in<Field>,
            .modulus = Field::order};
  }

  /// Digit 0 is the key's low `DigitBits` bits.
  KWISE_PER_CPU constexpr std::uint64_t operator()(std::uint64_t key) const {
    detail::require_in_domain(key, spec().max_key);
    if constexpr (std::same_as<Field, mersenne61> && DigitBits == 32 && Digits == 2) {
      const auto term = [&](std::size_t i, std::uint64_t digit) {
        return detail::product_mod_61(a_[i].congruent_number(), 8 * digit);
      };
      return detail::residue_61(term(0, key & detail::low_mask(32)) + term(1, key >> 32));
    }
    Field sum;
    for (const Field& coefficient : a_) {
      sum += coefficient * Field::from_number(key & detail::low_mask(DigitBits));
      key >>= DigitBits;
    }
    return sum.number();
  }

  KWISE_PER_CPU friend bool operator==(const basic_dot_product&, const basic_dot_product&) = default;

 private:
  parameters a_;
};

/// Two 32-bit digits, mod 2^61 - 1.
using dot_product = basic_dot_product<mersenne61, 32, 2>;

}  // namespace kwise
