// h(x) = ((a x + b) mod p) mod Range, for uniform a != 0 and b, and keys below the prime p.
//
// Universal: for x != y, (a, b) -> (a x + b, a y + b) is a bijection onto the pairs of distinct residues, and at most
// a 1 / Range share of those agree mod Range.
#pragma once

#include <cstdint>
#include <kwise/detail/mersenne_sums.hpp>
#include <kwise/family.hpp>
#include <kwise/fields/mersenne_field.hpp>

namespace kwise {

template <field Field, uint128 Range>
class basic_carter_wegman {
  static_assert(Field::order == Field::characteristic, "the field must be the integers mod a prime");
  static_assert(2 <= Range && Range <= Field::order && Range <= uint128{1} << 64);

 public:
  KWISE_PER_CPU constexpr basic_carter_wegman(Field multiplier, Field addend)
      : multiplier_(multiplier), addend_(addend) {}

  template <word_source Source>
  KWISE_PER_CPU static basic_carter_wegman draw(Source& source) {
    const Field multiplier = Field::from_number(1 + draw_wide_below(source, Field::order - 1));
    return {multiplier, draw_element<Field>(source)};
  }

  KWISE_PER_CPU static constexpr family_spec spec() {
    return {.claimed = claim::universal(),
            .max_key = largest_word_in<Field>,
            .max_value = detail::low_word(Range - 1),
            .modulus = Field::order};
  }

  KWISE_PER_CPU constexpr std::uint64_t operator()(std::uint64_t key) const {
    detail::require_in_domain(key, spec().max_key);
    if constexpr (detail::has_quick_horner<Field> && (Range & (Range - 1)) == 0) {
      return detail::horner<detail::leading_term::last>(std::array{addend_, multiplier_}, key) & spec().max_value;
    } else {
      return detail::low_word((multiplier_ * Field::from_number(key) + addend_).number() % Range);
    }
  }

  KWISE_PER_CPU friend bool operator==(const basic_carter_wegman&, const basic_carter_wegman&) = default;

 private:
  Field multiplier_;
  Field addend_;
};

using carter_wegman = basic_carter_wegman<mersenne89, uint128{1} << 64>;

}  // namespace kwise
