// Distinct random-looking keys from a counter, with no need to remember those made so far.
//
// Each round adds a key, multiplies by an odd number and folds the high half onto the low half. Every step is a
// bijection, and they alternate between arithmetic mod 2^w and over GF(2), so the result is linear in neither.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <kwise/detail/bits.hpp>
#include <kwise/word_stream.hpp>
#include <span>

namespace kwise::detail {

/// A pseudorandom permutation of 0..max.
class keyed_permutation {
 public:
  keyed_permutation(std::uint64_t max, word_stream& words) : max_(max) {
    const auto bits = static_cast<unsigned>(std::bit_width(max | 1));
    mask_ = low_mask(bits);
    half_ = (bits + 1) / 2;
    multiplier_ = golden_ratio >> (64 - bits) | 1;
    rounds_ = bits >= 32 ? 4 : keys_.size();  // a narrow word mixes less in a round
    for (std::uint64_t& key : keys_) key = words();
  }

  std::uint64_t operator()(std::uint64_t index) const {
    // Following the cycle until it is back within 0..max keeps the map one-to-one.
    do {
      for (const std::uint64_t key : std::span(keys_).first(rounds_)) {
        index = (index + key) * multiplier_ & mask_;
        index ^= index >> half_;
      }
    } while (index > max_);
    return index;
  }

 private:
  static constexpr std::uint64_t golden_ratio = 0x9e3779b97f4a7c15;

  std::uint64_t max_;
  std::uint64_t mask_;
  std::uint64_t multiplier_;
  unsigned half_;
  std::size_t rounds_;
  std::array<std::uint64_t, 12> keys_{};
};

}  // namespace kwise::detail
