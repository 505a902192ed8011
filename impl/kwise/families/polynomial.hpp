// h(x) = a0 + a1 x + ... + a(K-1) x^(K-1) over a finite field, with uniform coefficients (the last may be 0).
//
// K-independent: at K distinct keys the values are a Vandermonde matrix times the coefficients, and that matrix is
// invertible. Keys must be field elements. In a field of more than 2^64 elements the value is the low 64 bits.
//
// For K = 5 the function is x^5 plus a uniform quartic. The fixed term costs no independence and saves a product:
// with y = x^2, (x + a2)((y + a0)(y + x + a1) + a3) + a4 runs through every monic quintic exactly once.
#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <kwise/detail/gf2_64_polynomial.hpp>
#include <kwise/detail/mersenne_sums.hpp>
#include <kwise/detail/polynomial_formula.hpp>
#include <kwise/family.hpp>
#include <kwise/fields/binary_field.hpp>
#include <kwise/fields/mersenne_field.hpp>
#include <kwise/vector_path.hpp>
#include <span>
#include <stdexcept>

namespace kwise {

template <std::size_t K, field Field = gf2_64>
class polynomial {
  static_assert(K >= 1);

 public:
  using parameters = std::array<Field, K>;

  KWISE_PER_CPU explicit constexpr polynomial(const parameters& a) : a_(a) {
    // A key is one word and these elements are wider, or would need folding, so Horner's rule is quicker here.
    if constexpr (K == 5 && detail::has_quick_horner<Field>) a_ = detail::quintic_coefficients(a);
  }

  template <word_source Source>
  KWISE_PER_CPU static polynomial draw(Source& source) {
    parameters a;
    for (Field& coefficient : a) coefficient = draw_element<Field>(source);
    return polynomial(a);
  }

  KWISE_PER_CPU static constexpr polynomial blank() { return polynomial({}); }

  KWISE_PER_CPU static constexpr family_spec spec() {
    return {.claimed = claim::independent(K),
            .max_key = largest_word_in<Field>,
            .max_value = largest_word_in<Field>,
            .modulus = Field::characteristic == 2 ? 0 : Field::order};
  }

  [[gnu::always_inline]] std::uint64_t operator()(std::uint64_t key) const {
    if constexpr (std::same_as<Field, gf2_64>) {
      return detail::gf2_64_polynomial<K>::template evaluate<true>(a_, key);
    } else {
      detail::require_in_domain(key, spec().max_key);
      if constexpr (detail::has_quick_horner<Field>) {
        constexpr auto leading = K == 5 ? detail::leading_term::one : detail::leading_term::last;
        return detail::horner<leading>(a_, key);
      } else {
        Field value;
        detail::evaluate_polynomial(a_, Field::from_number(key), value);
        return static_cast<std::uint64_t>(value.number());
      }
    }
  }

  /// The value, except in its low byte, which `flat_map` never reads. It saves the last step of the reduction.
  [[nodiscard, gnu::always_inline]] std::uint64_t leading_bits(std::uint64_t key) const
    requires std::same_as<Field, gf2_64>
  {
    return detail::gf2_64_polynomial<K>::template evaluate<false>(a_, key);
  }

  /// values[i] = h(keys[i]), several keys to an instruction. The two spans may be the same.
  KWISE_PER_CPU void hash_batch(std::span<const std::uint64_t> keys, std::span<std::uint64_t> values,
                                vector_path path = fastest_vector_path()) const
    requires std::same_as<Field, gf2_64>
  {
    if (values.size() < keys.size()) detail::fail<std::invalid_argument>("hash_batch needs room for one value per key");
    if (path != fastest_vector_path() && !can_run(path))
      detail::fail<std::invalid_argument>("this CPU cannot run that path");
    detail::gf2_64_polynomial<K>::evaluate(a_, keys, values.data(), path);
  }

  KWISE_PER_CPU friend bool operator==(const polynomial&, const polynomial&) = default;

 private:
  parameters a_;
};

}  // namespace kwise
