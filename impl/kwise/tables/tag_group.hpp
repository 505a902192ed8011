// Compares a group of consecutive one-byte tags at once.
//
// The group has the same width on every CPU, so that the cache lines which a search touches do too.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <kwise/detail/bits.hpp>

#if defined(__SSE2__)
#include <immintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

namespace kwise::detail {

/// A byte type that, unlike `unsigned char`, cannot alias the table's other members and force them to be read again.
enum class tag : std::uint8_t { empty = 0 };

inline constexpr std::size_t group_width = 32;

/// Bit i stands for the group's slot i.
using slot_mask = std::uint32_t;

struct portable_tag_group {
  const tag* tags;

  [[nodiscard]] slot_mask match(tag wanted) const {
    constexpr std::uint64_t ones = 0x0101010101010101;
    constexpr std::uint64_t low_bits = ones * 0x7f;
    constexpr std::uint64_t gather_top_bits = 0x0002040810204081;
    slot_mask mask = 0;
    for (unsigned first = 0; first < group_width; first += 8) {
      const std::uint64_t differences =
          load_unaligned<std::uint64_t>(tags + first) ^ ones * static_cast<std::uint8_t>(wanted);
      const std::uint64_t zero_bytes = ~(((differences & low_bits) + low_bits) | differences | low_bits);
      mask |= static_cast<slot_mask>(zero_bytes * gather_top_bits >> 56) << first;
    }
    return mask;
  }
};

#if defined(__SSE2__)
struct sse2_tag_group {
  const tag* tags;

  [[nodiscard]] slot_mask match(tag wanted) const {
    const auto half = [pattern = _mm_set1_epi8(static_cast<char>(wanted))](const tag* first) {
      return static_cast<slot_mask>(_mm_movemask_epi8(_mm_cmpeq_epi8(load_unaligned<__m128i>(first), pattern)));
    };
    return half(tags) | half(tags + 16) << 16;
  }
};
#endif

#if defined(__AVX2__)
struct avx2_tag_group {
  const tag* tags;

  [[nodiscard]] slot_mask match(tag wanted) const {
    const __m256i group = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(tags));
    const __m256i pattern = _mm256_set1_epi8(static_cast<char>(wanted));
    return static_cast<slot_mask>(_mm256_movemask_epi8(_mm256_cmpeq_epi8(group, pattern)));
  }
};
using tag_group = avx2_tag_group;
#elif defined(__SSE2__)
using tag_group = sse2_tag_group;
#elif defined(__aarch64__)
struct neon_tag_group {
  const tag* tags;

  [[nodiscard]] slot_mask match(tag wanted) const {
    const uint8x16_t pattern = vdupq_n_u8(static_cast<std::uint8_t>(wanted));
    const uint8x16_t bit_of_byte = vreinterpretq_u8_u64(vdupq_n_u64(0x8040201008040201));
    const uint8x16_t low = vceqq_u8(load_unaligned<uint8x16_t>(tags), pattern) & bit_of_byte;
    const uint8x16_t high = vceqq_u8(load_unaligned<uint8x16_t>(tags + 16), pattern) & bit_of_byte;
    uint8x16_t sums = vpaddq_u8(low, high);
    sums = vpaddq_u8(sums, sums);
    return vgetq_lane_u32(vreinterpretq_u32_u8(vpaddq_u8(sums, sums)), 0);
  }
};
using tag_group = neon_tag_group;
#else
using tag_group = portable_tag_group;
#endif

/// The tags of every table that has no array yet.
alignas(cache_line_bytes) inline constexpr std::array<tag, group_width> all_empty_tags{};

}  // namespace kwise::detail
