// Distinct random-looking keys from a counter, with no need to remember those made so far.
//
// Each round adds a key, multiplies by an odd number and folds the high half onto the low half. Every step is a
// bijection, and they alternate between arithmetic mod 2^w and over GF(2), so the result is linear in neither.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <kwise/detail/bits.hpp>
#include <kwise/word_stream.hpp>

namespace kwise::detail {

/// A pseudorandom permutation of 0..max.
class keyed_permutation {
 public:
  keyed_permutation(std::uint64_t max, word_stream& words) : max_(max) {
    const auto bits = static_cast<unsigned>(std::bit_width(max | 1));
    mask_ = low_mask(bits);
    half_ = (bits + 1) / 2;
    multiplier_ = golden_ratio >> (64 - bits) | 1;
    for (std::uint64_t& key : keys_) key = words();
  }

  std::uint64_t operator()(std::uint64_t index) const {
    // Following the cycle until it is back within 0..max keeps the map one-to-one.
    do {
      index = four_rounds(index, 0);
      if (half_ < 16) index = four_rounds(four_rounds(index, 4), 8);  // a narrow word mixes less in a round
    } while (index > max_);
    return index;
  }

 private:
  static constexpr std::uint64_t golden_ratio = 0x9e3779b97f4a7c15;

  [[nodiscard]] std::uint64_t round(std::uint64_t word, std::size_t number) const {
    word = (word + keys_[number]) * multiplier_ & mask_;
    return word ^ word >> half_;
  }

  [[nodiscard]] std::uint64_t four_rounds(std::uint64_t word, std::size_t first) const {
    return round(round(round(round(word, first), first + 1), first + 2), first + 3);
  }

  std::uint64_t max_;
  std::uint64_t mask_;
  std::uint64_t multiplier_;
  unsigned half_;
  std::array<std::uint64_t, 12> keys_{};
};

}  // namespace kwise::detail
