// GF(2^64) in x86 registers: one element at a time, and 4 or 8 at a time.
//
// A product high * t^64 + low is reduced as low + high * r, where r = t^4 + t^3 + t + 1. That leaves up to three bits
// above t^63, which are folded in the same way.
#pragma once

#if defined(__x86_64__)

#include <immintrin.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <kwise/fields/binary_field.hpp>
#include <kwise/vector_path.hpp>

#define KWISE_TARGET_CLMUL gnu::target("pclmul,ssse3")
#define KWISE_TARGET_AVX2 gnu::target("pclmul,avx2,vpclmulqdq")
#define KWISE_TARGET_AVX512 gnu::target("pclmul,avx512f,avx512bw,vpclmulqdq")

#if defined(__PCLMUL__) && defined(__SSSE3__)
#define KWISE_CLMUL_ALWAYS_AVAILABLE
#endif

namespace kwise::detail::inline KWISE_CPU {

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

#if defined(KWISE_CLMUL_ALWAYS_AVAILABLE)
inline constexpr bool cpu_has_clmul = true;
#else
/// False until the program's static objects are made, and the portable path gives the same values meanwhile.
inline const bool cpu_has_clmul = can_run(vector_path::pclmul);
#endif

/// One key at a time, for a table. Where the compiler may not assume the instructions, they are written in assembly,
/// which unlike an intrinsic can be inlined. That is volatile, so that it never moves in front of `cpu_has_clmul`.
class gf2_64_inline {
 public:
  struct coefficient {
    __m128i bits;
  };

  /// Safe on any CPU. Done before the test of `cpu_has_clmul`, it can move out of a caller's loop.
  template <std::size_t K>
  [[gnu::always_inline]] static std::array<coefficient, K> in_registers(const std::array<gf2_64, K>& a) {
    std::array<coefficient, K> loaded;
#pragma GCC unroll 8
    for (std::size_t i = 0; i < K; ++i) loaded[i].bits = of(a[i].number());
    if constexpr (K == 5) loaded[1].bits ^= loaded[0].bits;
    return loaded;
  }

  /// The polynomial of polynomial_formula.hpp. With `Exact` false, its low byte may be wrong.
  template <bool Exact, std::size_t K>
  [[gnu::always_inline]] static std::uint64_t evaluate(const std::array<coefficient, K>& a, std::uint64_t key) {
    const __m128i x = of(key);
    __m128i value = a[K - 1].bits;
    __m128i last_factor = x;
    if constexpr (K == 5) {
      // What spills from a square follows from the key's top two bits, so nothing waits for it.
      const __m128i square = multiply<0x00>(x, x);
      const __m128i spill = look_up(of(square_spill_folds), _mm_srli_epi64(x, 62));
      const __m128i factor = settled(spill ^ a[0].bits ^ square) ^ fold(square);
      value = multiply_add<true>(factor, factor ^ settled(x ^ a[1].bits), a[3].bits);
      last_factor = x ^ a[2].bits;
    } else {
#pragma GCC unroll 8
      for (std::size_t step = 2; step < K; ++step) value = multiply_add<true>(value, x, a[K - step].bits);
    }
    if constexpr (K > 1) value = multiply_add<Exact>(value, last_factor, a[K == 5 ? 4 : 0].bits);
    return static_cast<std::uint64_t>(_mm_cvtsi128_si64(value));
  }

 private:
  /// Byte i is for a key whose top bits are i.
  static constexpr std::uint64_t square_spill_folds = [] {
    std::uint64_t folds = 0;
    for (std::uint64_t top = 0; top < 4; ++top) {
      const std::uint64_t high = high_word(carryless_product(top << 62, top << 62, 64));
      const std::uint64_t spill = high_word(carryless_product(high, modulus_low_terms(64), 5));
      folds |= (static_cast<std::uint64_t>(gf2_64_spill_folds) >> (8 * spill) & 0xff) << (8 * top);
    }
    return folds;
  }();

  [[gnu::always_inline]] static __m128i of(std::uint64_t word) {
    return _mm_cvtsi64_si128(static_cast<long long>(word));
  }

  /// Keeps a sum of what is known early from being mixed into one that must wait.
  [[gnu::always_inline]] static __m128i settled(__m128i sum) {
    asm("" : "+x"(sum));
    return sum;
  }

  template <int Halves>
  [[gnu::always_inline]] static __m128i multiply(__m128i a, __m128i b) {
#if defined(KWISE_CLMUL_ALWAYS_AVAILABLE)
    a = _mm_clmulepi64_si128(a, b, Halves);
#elif defined(__AVX__)
    asm volatile("vpclmulqdq {%3, %2, %1, %0|%0, %1, %2, %3}" : "=x"(a) : "x"(a), "x"(b), "i"(Halves));
#else
    asm volatile("pclmulqdq {%2, %1, %0|%0, %1, %2}" : "+x"(a) : "x"(b), "i"(Halves));
#endif
    return a;
  }

  [[gnu::always_inline]] static __m128i look_up(__m128i table, __m128i indices) {
#if defined(__SSSE3__)
    table = _mm_shuffle_epi8(table, indices);
#else
    asm volatile("pshufb {%1, %0|%0, %1}" : "+x"(table) : "x"(indices));
#endif
    return table;
  }

  [[gnu::always_inline]] static __m128i fold(__m128i product) {
    return multiply<0x01>(product, of(modulus_low_terms(64)));
  }

  template <bool Exact>
  [[gnu::always_inline]] static __m128i multiply_add(__m128i a, __m128i b, __m128i addend) {
    const __m128i product = multiply<0x00>(a, b);
    const __m128i early = settled(product ^ addend);
    const __m128i folded = fold(product);
    if constexpr (!Exact) return early ^ folded;
    return settled(early ^ folded) ^ look_up(of(gf2_64_spill_folds), _mm_shuffle_epi32(folded, 0xee));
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

}  // namespace kwise::detail::inline KWISE_CPU

#endif
