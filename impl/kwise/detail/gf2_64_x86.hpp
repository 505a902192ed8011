// GF(2^64) in x86 registers: one element at a time, and 4 or 8 at a time.
//
// A product high * t^64 + low is reduced as low + high * r, where r = t^4 + t^3 + t + 1. That leaves up to three bits
// above t^63, which are folded in the same way.
#pragma once

#if defined(__x86_64__)

#include <immintrin.h>

#include <cstddef>
#include <cstdint>
#include <kwise/fields/binary_field.hpp>

#define KWISE_TARGET_CLMUL gnu::target("pclmul,ssse3")
#define KWISE_TARGET_AVX2 gnu::target("pclmul,avx2,vpclmulqdq")
#define KWISE_TARGET_AVX512 gnu::target("pclmul,avx512f,avx512bw,vpclmulqdq")

#if defined(__PCLMUL__) && defined(__SSSE3__)
#define KWISE_CLMUL_ALWAYS_AVAILABLE
#endif

namespace kwise::detail {

inline constexpr long long gf2_64_low_terms = modulus_low_terms(64);

/// Byte i is i * r: the fold of the three bits that spill over.
inline constexpr long long gf2_64_spill_folds = [] {
  std::uint64_t folds = 0;
  for (unsigned spill = 0; spill < 8; ++spill) {
    folds |= low_word(carryless_product(modulus_low_terms(64), spill, 3)) << (8 * spill);
  }
  return static_cast<long long>(folds);
}();

/// One element in the low half of a register. The high half is never read.
struct gf2_64_scalar {
  static constexpr std::size_t width = 1;
  __m128i bits;

  void load(const std::uint64_t* words) { broadcast(*words); }
  void broadcast(std::uint64_t word) { bits = _mm_cvtsi64_si128(static_cast<long long>(word)); }
  void store(std::uint64_t* words) const { *words = static_cast<std::uint64_t>(_mm_cvtsi128_si64(bits)); }
  void operator+=(const gf2_64_scalar& other) { bits ^= other.bits; }

  [[KWISE_TARGET_CLMUL]] void operator*=(const gf2_64_scalar& other) {
    const __m128i product = _mm_clmulepi64_si128(bits, other.bits, 0x00);
    const __m128i folded = _mm_clmulepi64_si128(product, _mm_cvtsi64_si128(gf2_64_low_terms), 0x01);
    bits = product ^ folded ^ _mm_shuffle_epi8(_mm_cvtsi64_si128(gf2_64_spill_folds), _mm_srli_si128(folded, 8));
  }
};

/// Sets `low` to low + high * r, in each 64-bit lane. Shifts are quicker than two more multiplications here.
template <class Words>
[[gnu::always_inline]] inline void reduce_lanes(Words& low, const Words& high) {
  Words folded = high ^ high >> 60 ^ high >> 61;
  folded ^= folded + folded;  // r = (t + 1)(t^3 + 1)
  low ^= folded ^ folded << 3;
}

struct gf2_64_avx2 {
  static constexpr std::size_t width = 4;
  using words = std::uint64_t __attribute__((vector_size(32)));
  words bits;

  [[KWISE_TARGET_AVX2]] void load(const std::uint64_t* from) { __builtin_memcpy(&bits, from, sizeof bits); }
  [[KWISE_TARGET_AVX2]] void broadcast(std::uint64_t word) { bits = words{} + word; }
  [[KWISE_TARGET_AVX2]] void store(std::uint64_t* to) const { __builtin_memcpy(to, &bits, sizeof bits); }
  [[KWISE_TARGET_AVX2]] void operator+=(const gf2_64_avx2& other) { bits ^= other.bits; }

  [[KWISE_TARGET_AVX2]] void operator*=(const gf2_64_avx2& other) {
    const auto a = reinterpret_cast<__m256i>(bits);
    const auto b = reinterpret_cast<__m256i>(other.bits);
    const auto even = reinterpret_cast<words>(_mm256_clmulepi64_epi128(a, b, 0x00));
    const auto odd = reinterpret_cast<words>(_mm256_clmulepi64_epi128(a, b, 0x11));
    const words high = __builtin_shufflevector(even, odd, 1, 5, 3, 7);
    bits = __builtin_shufflevector(even, odd, 0, 4, 2, 6);
    reduce_lanes(bits, high);
  }
};

struct gf2_64_avx512 {
  static constexpr std::size_t width = 8;
  using words = std::uint64_t __attribute__((vector_size(64)));
  words bits;

  [[KWISE_TARGET_AVX512]] void load(const std::uint64_t* from) { __builtin_memcpy(&bits, from, sizeof bits); }
  [[KWISE_TARGET_AVX512]] void broadcast(std::uint64_t word) { bits = words{} + word; }
  [[KWISE_TARGET_AVX512]] void store(std::uint64_t* to) const { __builtin_memcpy(to, &bits, sizeof bits); }
  [[KWISE_TARGET_AVX512]] void operator+=(const gf2_64_avx512& other) { bits ^= other.bits; }

  [[KWISE_TARGET_AVX512]] void operator*=(const gf2_64_avx512& other) {
    const auto a = reinterpret_cast<__m512i>(bits);
    const auto b = reinterpret_cast<__m512i>(other.bits);
    const auto even = reinterpret_cast<words>(_mm512_clmulepi64_epi128(a, b, 0x00));
    const auto odd = reinterpret_cast<words>(_mm512_clmulepi64_epi128(a, b, 0x11));
    const words high = __builtin_shufflevector(even, odd, 1, 9, 3, 11, 5, 13, 7, 15);
    bits = __builtin_shufflevector(even, odd, 0, 8, 2, 10, 4, 12, 6, 14);
    reduce_lanes(bits, high);
  }
};

}  // namespace kwise::detail

#endif
