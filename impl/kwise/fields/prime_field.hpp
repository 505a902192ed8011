// The integers mod a prime below 2^32, by plain division. For large fields see mersenne_field.hpp.
#pragma once

#include <cstdint>
#include <kwise/fields/field.hpp>

namespace kwise {

namespace detail::inline KWISE_CPU {
constexpr bool is_small_prime(std::uint32_t number) {
  for (std::uint64_t divisor = 2; divisor * divisor <= number; ++divisor) {
    if (number % divisor == 0) return false;
  }
  return number >= 2;
}
}  // namespace detail::inline KWISE_CPU

template <std::uint32_t Prime>
class prime_field {
  static_assert(detail::is_small_prime(Prime), "a composite modulus does not give a field");

 public:
  static constexpr uint128 order = Prime;
  static constexpr uint128 characteristic = Prime;

  KWISE_PER_CPU constexpr prime_field() = default;

  /// `number` must be below the prime.
  KWISE_PER_CPU static constexpr prime_field from_number(uint128 number) {
    prime_field element;
    element.residue_ = detail::low_word(number);
    return element;
  }

  [[nodiscard]] KWISE_PER_CPU constexpr std::uint64_t number() const { return residue_; }

  KWISE_PER_CPU constexpr prime_field& operator+=(const prime_field& other) {
    residue_ = (residue_ + other.residue_) % Prime;
    return *this;
  }

  KWISE_PER_CPU constexpr prime_field& operator*=(const prime_field& other) {
    residue_ = residue_ * other.residue_ % Prime;
    return *this;
  }

  KWISE_PER_CPU friend bool operator==(const prime_field&, const prime_field&) = default;

 private:
  std::uint64_t residue_ = 0;
};

}  // namespace kwise
