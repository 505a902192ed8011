// GF(2^Bits): polynomials over GF(2) mod an irreducible one of degree Bits. Bit i of an element's number is the
// coefficient of t^i, so a sum is an xor and a product is a carry-less multiplication.
//
// This is the portable arithmetic. detail/gf2_64_*.hpp compute the same values with the CPU's own instructions.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <kwise/fields/field.hpp>

namespace kwise {

namespace detail::inline KWISE_CPU {

/// The terms below t^bits of the field's modulus, or 0 where none is listed.
constexpr std::uint64_t modulus_low_terms(unsigned bits) {
  switch (bits) {
    case 1: return 0b1;
    case 2:
    case 3:
    case 4:
    case 6:
    case 7: return 0b11;
    case 5: return 0b101;
    case 8:
    case 64: return 0b11011;
    case 16: return 0b101011;
    case 32: return 0b10001101;
    default: return 0;
  }
}

/// Multiplies four bits of `b` at a time, from a table of the 16 smallest multiples of `a`.
constexpr uint128 carryless_product(std::uint64_t a, std::uint64_t b, unsigned bits_of_b) {
  std::array<uint128, 16> multiples{0, a};
  for (unsigned i = 2; i < 16; i += 2) {
    multiples[i] = multiples[i / 2] << 1;
    multiples[i + 1] = multiples[i] ^ a;
  }
  uint128 product = 0;
  for (unsigned digit = (bits_of_b + 3) / 4; digit-- > 0;) product = product << 4 ^ multiples[b >> (4 * digit) & 15];
  return product;
}

}  // namespace detail::inline KWISE_CPU

template <unsigned Bits>
class binary_field {
  static constexpr std::uint64_t low_terms = detail::modulus_low_terms(Bits);
  static_assert(low_terms != 0, "no irreducible polynomial is listed for this width");

 public:
  static constexpr uint128 order = uint128{1} << Bits;
  static constexpr uint128 characteristic = 2;

  KWISE_PER_CPU constexpr binary_field() = default;

  /// `number` must be below 2^Bits.
  KWISE_PER_CPU static constexpr binary_field from_number(uint128 number) {
    binary_field element;
    element.bits_ = detail::low_word(number);
    return element;
  }

  [[nodiscard]] KWISE_PER_CPU constexpr std::uint64_t number() const { return bits_; }

  KWISE_PER_CPU constexpr binary_field& operator+=(const binary_field& other) {
    bits_ ^= other.bits_;
    return *this;
  }

  KWISE_PER_CPU constexpr binary_field& operator*=(const binary_field& other) {
    // The low terms have degree at most Bits / 2, so two folds are enough.
    bits_ = detail::low_word(fold(fold(detail::carryless_product(bits_, other.bits_, Bits))));
    return *this;
  }

  KWISE_PER_CPU friend bool operator==(const binary_field&, const binary_field&) = default;

 private:
  /// Replaces t^Bits by the modulus's low terms.
  KWISE_PER_CPU static constexpr uint128 fold(uint128 value) {
    uint128 folded = value & (order - 1);
    for (std::uint64_t terms = low_terms; terms != 0; terms &= terms - 1) {
      folded ^= value >> Bits << std::countr_zero(terms);
    }
    return folded;
  }

  std::uint64_t bits_ = 0;
};

/// Mod t^64 + t^4 + t^3 + t + 1.
using gf2_64 = binary_field<64>;

}  // namespace kwise
