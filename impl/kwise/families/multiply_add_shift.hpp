// h(x) = the top OutputBits bits of ((a x + b) mod 2^WordBits), for uniform a and b.
//
// 2-independent if WordBits >= KeyBits + OutputBits - 1: b makes h(x) uniform, and a (x - y) is uniform in every bit
// from the lowest set bit of x - y upwards, which covers the output. With one bit less that fails, and nothing is
// claimed.
#pragma once

#include <cstdint>
#include <kwise/family.hpp>

namespace kwise {

template <unsigned KeyBits, unsigned OutputBits, unsigned WordBits = KeyBits + OutputBits>
class basic_multiply_add_shift {
  static_assert(KeyBits <= 64 && 1 <= OutputBits && OutputBits <= 64 && OutputBits <= WordBits && WordBits <= 128);

 public:
  KWISE_PER_CPU constexpr basic_multiply_add_shift(uint128 multiplier, uint128 addend)
      : multiplier_(multiplier), addend_(addend) {}

  template <word_source Source>
  KWISE_PER_CPU static basic_multiply_add_shift draw(Source& source) {
    const uint128 multiplier = draw_wide_bits(source, WordBits);
    return {multiplier, draw_wide_bits(source, WordBits)};
  }

  KWISE_PER_CPU static constexpr basic_multiply_add_shift blank() { return {0, 0}; }

  KWISE_PER_CPU static constexpr family_spec spec() {
    return {.claimed = WordBits + 1 >= KeyBits + OutputBits ? claim::independent(2) : claim{},
            .max_key = detail::low_mask(KeyBits),
            .max_value = detail::low_mask(OutputBits)};
  }

  KWISE_PER_CPU constexpr std::uint64_t operator()(std::uint64_t key) const {
    detail::require_in_domain(key, spec().max_key);
    const uint128 word = (multiplier_ * key + addend_) & detail::low_mask<uint128>(WordBits);
    return detail::low_word(word >> (WordBits - OutputBits));
  }

  KWISE_PER_CPU friend bool operator==(const basic_multiply_add_shift&, const basic_multiply_add_shift&) = default;

 private:
  uint128 multiplier_;
  uint128 addend_;
};

using multiply_add_shift = basic_multiply_add_shift<64, 64>;

}  // namespace kwise
