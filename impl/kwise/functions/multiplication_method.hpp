// h(x) = floor(m frac(x A)), by default for A = (sqrt(5) - 1) / 2. A fixed function, so it guarantees nothing.
//
// A is held to 128 binary places, which leaves frac(x A) right to 2^-64 for every 64-bit key. A double would have no
// fraction left from x = 2^53 on.
#pragma once

#include <cstdint>
#include <kwise/family.hpp>
#include <stdexcept>

namespace kwise {

class multiplication_method {
 public:
  /// floor(2^128 (sqrt(5) - 1) / 2).
  static constexpr uint128 golden_fraction = uint128{0x9e3779b97f4a7c15} << 64 | 0xf39cc0605cedc834;

  /// A = fraction / 2^128.
  explicit constexpr multiplication_method(std::uint64_t slots, uint128 fraction = golden_fraction)
      : fraction_(fraction), slots_(slots) {
    if (slots == 0) detail::fail<std::invalid_argument>("the multiplication method needs at least one slot");
  }

  [[nodiscard]] constexpr family_spec spec() const { return {.max_value = slots_ - 1}; }

  constexpr std::uint64_t operator()(std::uint64_t key) const {
    const uint128 fraction = fraction_ * key;
    const std::uint64_t carry = detail::high_word(uint128{detail::low_word(fraction)} * slots_);
    return detail::high_word(uint128{detail::high_word(fraction)} * slots_ + carry);
  }

  friend bool operator==(const multiplication_method&, const multiplication_method&) = default;

 private:
  uint128 fraction_;
  std::uint64_t slots_;
};

}  // namespace kwise
