// The division method on a string: its bytes are the digits of one long number, first byte highest, and h is that
// number mod m. Horner's rule reduces after each digit, so the number is never formed.
//
// A fixed function, so it guarantees nothing. If m divides radix - 1, all permutations of a string collide.
#pragma once

#include <cstdint>
#include <kwise/detail/bits.hpp>
#include <stdexcept>
#include <string>
#include <string_view>

namespace kwise {

class radix_method {
 public:
  explicit constexpr radix_method(std::uint64_t slots, std::uint64_t radix = 128) : slots_(slots), radix_(radix) {
    if (slots == 0 || radix < 2)
      detail::fail<std::invalid_argument>("the radix method needs a slot, and a radix of 2 or more");
  }

  /// Throws `std::domain_error` for a byte that is not below the radix.
  std::uint64_t operator()(std::string_view digits) const {
    std::uint64_t remainder = 0;
    for (const char byte : digits) {
      const auto digit = static_cast<unsigned char>(byte);
      if (digit >= radix_) {
        detail::fail<std::domain_error>("byte " + std::to_string(digit) + " is no digit in radix " +
                                        std::to_string(radix_) + "; radix 256 takes every byte");
      }
      remainder = detail::low_word((uint128{remainder} * radix_ + digit) % slots_);
    }
    return remainder;
  }

  friend bool operator==(const radix_method&, const radix_method&) = default;

 private:
  std::uint64_t slots_;
  std::uint64_t radix_;
};

}  // namespace kwise
