// The integers mod a Mersenne prime p = 2^Exponent - 1.
//
// As 2^Exponent = 1 (mod p), a number is reduced by adding its high bits to its low bits, with no division.
#pragma once

#include <cstdint>
#include <kwise/fields/field.hpp>
#include <type_traits>

namespace kwise {

template <unsigned Exponent>
class mersenne_field {
  static_assert(Exponent == 2 || Exponent == 3 || Exponent == 5 || Exponent == 7 || Exponent == 13 || Exponent == 17 ||
                    Exponent == 19 || Exponent == 31 || Exponent == 61 || Exponent == 89 || Exponent == 107,
                "2^Exponent - 1 must be a prime below 2^127");

  using word = std::conditional_t<(Exponent < 64), std::uint64_t, uint128>;
  static constexpr word prime = detail::low_mask<word>(Exponent);

 public:
  static constexpr uint128 order = prime;
  static constexpr uint128 characteristic = prime;

  KWISE_PER_CPU constexpr mersenne_field() = default;

  /// `number` must be below the prime.
  KWISE_PER_CPU static constexpr mersenne_field from_number(uint128 number) {
    mersenne_field element;
    element.partly_reduced_ = static_cast<word>(number);
    return element;
  }

  [[nodiscard]] KWISE_PER_CPU constexpr word number() const { return partly_reduced_ == prime ? 0 : partly_reduced_; }

  /// The same, except that zero may come as the prime.
  [[nodiscard]] KWISE_PER_CPU constexpr word congruent_number() const { return partly_reduced_; }

  KWISE_PER_CPU constexpr mersenne_field& operator+=(const mersenne_field& other) {
    partly_reduced_ = fold(partly_reduced_ + other.partly_reduced_);
    return *this;
  }

  KWISE_PER_CPU constexpr mersenne_field& operator*=(const mersenne_field& other) {
    partly_reduced_ = fold(folded_product(partly_reduced_, other.partly_reduced_));
    return *this;
  }

  KWISE_PER_CPU friend constexpr bool operator==(const mersenne_field& a, const mersenne_field& b) {
    return a.number() == b.number();
  }

 private:
  /// Takes [0, 2p] to [0, p] without a branch.
  KWISE_PER_CPU static constexpr word fold(word value) { return (value & prime) + (value >> Exponent); }

  /// A number in [0, 2p] that is congruent to a * b. The product is formed in full: it must not wrap.
  KWISE_PER_CPU static constexpr word folded_product(word a, word b) {
    if constexpr (Exponent < 64) {
      const uint128 product = uint128{a} * b;
      return (detail::low_word(product) & prime) + detail::low_word(product >> Exponent);
    } else {
      using detail::high_word;
      using detail::low_word;
      const uint128 low = uint128{low_word(a)} * low_word(b);
      const uint128 middle = uint128{low_word(a)} * high_word(b) + uint128{high_word(a)} * low_word(b) + high_word(low);
      const uint128 high = uint128{high_word(a)} * high_word(b) + high_word(middle);
      const uint128 below_2_128 = middle << 64 | low_word(low);
      return (below_2_128 & prime) + (high << (128 - Exponent) | below_2_128 >> Exponent);
    }
  }

  word partly_reduced_ = 0;  // in [0, p]: zero has two forms
};

using mersenne61 = mersenne_field<61>;
using mersenne89 = mersenne_field<89>;

}  // namespace kwise
