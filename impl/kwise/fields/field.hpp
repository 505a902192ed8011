#pragma once

#include <concepts>
#include <cstdint>
#include <kwise/detail/bits.hpp>
#include <kwise/draw.hpp>

namespace kwise {

/// An element of a finite field. Elements are numbered from 0 to `order - 1`.
template <class Element>
concept field = std::regular<Element> && requires(Element a, const Element b, uint128 number) {
  { Element::order } -> std::convertible_to<uint128>;
  { Element::characteristic } -> std::convertible_to<uint128>;
  { Element::from_number(number) } -> std::same_as<Element>;
  { b.number() } -> std::convertible_to<uint128>;
  { a += b } -> std::same_as<Element&>;
  { a *= b } -> std::same_as<Element&>;
};

template <field Element>
KWISE_PER_CPU constexpr Element operator+(Element a, const Element& b) {
  return a += b;
}

template <field Element>
KWISE_PER_CPU constexpr Element operator*(Element a, const Element& b) {
  return a *= b;
}

/// The largest element number that fits a 64-bit key or value.
template <field Element>
inline constexpr std::uint64_t largest_word_in =
    detail::high_word(Element::order) != 0 ? detail::low_mask(64) : detail::low_word(Element::order - 1);

/// A uniform element.
template <field Element, word_source Source>
KWISE_PER_CPU Element draw_element(Source& source) {
  return Element::from_number(draw_wide_below(source, Element::order));
}

/// The multiplicative inverse of a non-zero element: its power `order - 2`.
template <field Element>
KWISE_PER_CPU constexpr Element inverse(Element element) {
  Element power = Element::from_number(1);
  for (uint128 exponent = Element::order - 2; exponent != 0; exponent >>= 1) {
    if ((exponent & 1) != 0) power *= element;
    element *= element;
  }
  return power;
}

}  // namespace kwise
