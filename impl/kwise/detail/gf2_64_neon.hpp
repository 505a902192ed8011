// GF(2^64) in aarch64 registers. A product high * t^64 + low is reduced by folding twice with the modulus's low terms.
#pragma once

#if defined(__aarch64__)

#include <arm_neon.h>

#include <cstddef>
#include <cstdint>
#include <kwise/fields/binary_field.hpp>

#if defined(__clang__)
#define KWISE_TARGET_CLMUL gnu::target("aes")
#else
#define KWISE_TARGET_CLMUL gnu::target("+crypto")
#endif

#if defined(__ARM_FEATURE_AES) && (defined(__clang__) || defined(__ARM_FEATURE_CRYPTO))
#define KWISE_CLMUL_ALWAYS_AVAILABLE
#endif

namespace kwise::detail::inline KWISE_CPU {

/// One element in the low half of a register. The high half is never read.
struct gf2_64_scalar {
  static constexpr std::size_t width = 1;
  uint64x2_t bits;

  void load(const std::uint64_t* words) { broadcast(*words); }
  void broadcast(std::uint64_t word) { bits = vdupq_n_u64(word); }
  void store(std::uint64_t* words) const { *words = vgetq_lane_u64(bits, 0); }
  void operator+=(const gf2_64_scalar& other) { bits ^= other.bits; }

  [[KWISE_TARGET_CLMUL]] void operator*=(const gf2_64_scalar& other) {
    const poly64x2_t low_terms = vreinterpretq_p64_u64(vdupq_n_u64(modulus_low_terms(64)));
    const poly128_t product = vmull_p64(vgetq_lane_u64(bits, 0), vgetq_lane_u64(other.bits, 0));
    const poly128_t folded = vmull_high_p64(vreinterpretq_p64_p128(product), low_terms);
    const poly128_t spill = vmull_high_p64(vreinterpretq_p64_p128(folded), low_terms);
    bits = vreinterpretq_u64_p128(product) ^ vreinterpretq_u64_p128(folded) ^ vreinterpretq_u64_p128(spill);
  }
};

}  // namespace kwise::detail::inline KWISE_CPU

#endif
