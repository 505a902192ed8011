// h(x) = the top OutputBits bits of (a x mod 2^KeyBits), for a uniform odd a.
//
// 2-universal on its top l bits, for every l: distinct keys collide with probability at most 2 / 2^l, and the 2 is
// tight. It is not even 1-independent, as h(0) = 0. The low bits of a full-width value are poor: use the top ones.
#pragma once

#include <cstdint>
#include <kwise/family.hpp>

namespace kwise {

template <unsigned KeyBits, unsigned OutputBits = KeyBits>
class basic_multiply_shift {
  static_assert(1 <= OutputBits && OutputBits <= KeyBits && KeyBits <= 64);

 public:
  /// The guarantee holds for odd multipliers only.
  KWISE_PER_CPU explicit constexpr basic_multiply_shift(std::uint64_t multiplier) : multiplier_(multiplier) {}

  template <word_source Source>
  KWISE_PER_CPU static basic_multiply_shift draw(Source& source) {
    return basic_multiply_shift(draw_bits(source, KeyBits - 1) << 1 | 1);
  }

  KWISE_PER_CPU static constexpr basic_multiply_shift blank() { return basic_multiply_shift(1); }

  KWISE_PER_CPU static constexpr family_spec spec() {
    return {.claimed = claim::universal(2),
            .max_key = detail::low_mask(KeyBits),
            .max_value = detail::low_mask(OutputBits)};
  }

  KWISE_PER_CPU constexpr std::uint64_t operator()(std::uint64_t key) const {
    detail::require_in_domain(key, spec().max_key);
    return (multiplier_ * key & detail::low_mask(KeyBits)) >> (KeyBits - OutputBits);
  }

  KWISE_PER_CPU friend bool operator==(const basic_multiply_shift&, const basic_multiply_shift&) = default;

 private:
  std::uint64_t multiplier_;
};

using multiply_shift = basic_multiply_shift<64>;

}  // namespace kwise
