// Polynomials mod 2^61 - 1 and 2^89 - 1 at a one-word key. They give the values of mersenne_field.hpp, but let a sum
// grow for as long as it fits, and reduce it once.
#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <kwise/detail/bits.hpp>
#include <kwise/fields/mersenne_field.hpp>

namespace kwise::detail::inline KWISE_CPU {

inline constexpr std::uint64_t prime_61 = low_mask(61);

/// Congruent to `value`, and below 2^61 + 7.
constexpr std::uint64_t fold_61(std::uint64_t value) { return (value & prime_61) + (value >> 61); }

constexpr std::uint64_t residue_61(std::uint64_t value) {
  // Folding a sum that is almost reduced gives the same quotient as a division would.
  return (value + ((value + (value >> 61) + 1) >> 61)) & prime_61;
}

/// Congruent to a * b / 8, and below its high word plus 2^61. As 8 divides the product, the split between its words is
/// the split at bit 61 that a fold needs.
constexpr std::uint64_t product_mod_61(std::uint64_t a, std::uint64_t b) {
  const auto [low, high] = wide_product(a, b);
  return high + (low >> 3);
}

template <class Field>
concept has_quick_horner = std::same_as<Field, mersenne61> || std::same_as<Field, mersenne89>;

enum class leading_term : std::uint8_t {
  last,  ///< of the coefficients
  one,   ///< a further power, with the coefficient 1
};

/// c[0] + c[1] key + ..., for a key below the prime.
template <leading_term Leading, std::size_t N>
[[gnu::always_inline]] constexpr std::uint64_t horner(const std::array<mersenne61, N>& c, std::uint64_t key) {
  constexpr std::size_t most_units = 7;  // of 2^61 in a word, with room for what a fold leaves over
  std::size_t units = Leading == leading_term::one ? 2 : 1;
  std::uint64_t sum = c[N - 1].congruent_number() + (Leading == leading_term::one ? key : 0);
#pragma GCC unroll 8
  for (std::size_t step = 1; step < N; ++step) {
    if (units + 2 > most_units) {
      sum = fold_61(sum);
      units = 1;
    }
    sum = product_mod_61(sum, 8 * key) + c[N - 1 - step].congruent_number();
    units += 2;
  }
  return residue_61(sum);
}

/// The low word of that. The sum stays below 2^92.
template <leading_term Leading, std::size_t N>
[[gnu::always_inline]] constexpr std::uint64_t horner(const std::array<mersenne89, N>& c, std::uint64_t key) {
  constexpr unsigned high_bits = 89 - 64;
  std::uint64_t low = 0;
  std::uint64_t high = 0;
  const auto add = [&](std::uint64_t low_part, std::uint64_t high_part) {
    high += high_part + (__builtin_add_overflow(low, low_part, &low) ? 1 : 0);
  };
  const auto add_coefficient = [&](std::size_t i) {
    add(low_word(c[i].congruent_number()), high_word(c[i].congruent_number()));
  };
  add_coefficient(N - 1);
  if constexpr (Leading == leading_term::one) add(key, 0);
#pragma GCC unroll 8
  for (std::size_t step = 1; step < N; ++step) {
    const auto [lowest, carried] = wide_product(low, key);
    auto [middle, top] = wide_product(high, key);
    top += __builtin_add_overflow(middle, carried, &middle) ? 1 : 0;
    low = lowest;
    high = middle & low_mask(high_bits);
    add(middle >> high_bits | top << (64 - high_bits), top >> high_bits);
    add_coefficient(N - 1 - step);
  }
  // The quotient by the prime is what stands above bit 89, once that and 1 have been added.
  const std::uint64_t unreduced = low;
  add((high >> high_bits) + 1, 0);
  return unreduced + (high >> high_bits);
}

}  // namespace kwise::detail::inline KWISE_CPU
