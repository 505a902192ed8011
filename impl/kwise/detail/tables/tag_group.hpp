// The one-byte tag of a slot, and comparisons on a group of consecutive tags at once.
//
// A tag's low three bits are its key's probe count (displacement + 1), capped at 7, or 0 for an empty slot. They let a
// search skip the keys of other homes, and an erase find what must move without hashing. Its high five bits are more
// bits of the key's hash value.
//
// The group has the same width on every CPU, so that the cache lines which a search touches do too.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <kwise/detail/bits.hpp>

#if defined(__SSE2__)
#include <immintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

namespace kwise::detail::inline KWISE_CPU {

/// A byte type that, unlike `unsigned char`, cannot alias the table's other members and force them to be read again.
enum class tag : std::uint8_t { empty = 0 };

inline constexpr unsigned fingerprint_bits = 5;
inline constexpr std::uint8_t probes_cap = 0xff >> fingerprint_bits;

/// The fingerprint is the high bits of `byte`.
constexpr tag make_tag(std::uint8_t byte, std::size_t probes) {
  return static_cast<tag>((byte & ~probes_cap) | static_cast<int>(std::min<std::size_t>(probes, probes_cap)));
}

constexpr std::size_t capped_probes(tag of) { return static_cast<std::uint8_t>(of) & probes_cap; }

inline constexpr std::size_t group_width = 32;

/// Bit i stands for the group's slot i.
using slot_mask = std::uint32_t;

/// For each fingerprint, the tags that a key would have along its path: with the probe counts 1, 2, ..., 7, 7, ...
/// Reading a row is quicker than spreading the fingerprint over a vector.
alignas(cache_line_bytes) inline constexpr auto path_tags = [] {
  std::array<tag, group_width << fingerprint_bits> tags{};
  for (std::size_t i = 0; i < tags.size(); ++i)
    tags[i] = make_tag(static_cast<std::uint8_t>(i / group_width * (probes_cap + 1)), i % group_width + 1);
  return tags;
}();

/// The tags of every table that has no array yet.
alignas(cache_line_bytes) inline constexpr std::array<tag, group_width> all_empty_tags{};

struct portable_lanes {
  using bytes = std::uint8_t __attribute__((vector_size(8)));

  /// One bit for each byte of a comparison's result.
  static slot_mask bits_of(bytes flags) {
    constexpr std::uint64_t bit_of_byte = 0x8040201008040201;
    constexpr std::uint64_t sum_into_top_byte = 0x0101010101010101;
    return static_cast<slot_mask>((load_unaligned<std::uint64_t>(&flags) & bit_of_byte) * sum_into_top_byte >> 56);
  }
};

#if defined(__SSE2__)
struct sse2_lanes {
  using bytes = std::uint8_t __attribute__((vector_size(16)));
  static slot_mask bits_of(bytes flags) {
    return static_cast<slot_mask>(_mm_movemask_epi8(reinterpret_cast<__m128i>(flags)));
  }
};
#endif

#if defined(__AVX2__)
struct avx2_lanes {
  using bytes = std::uint8_t __attribute__((vector_size(32)));
  static slot_mask bits_of(bytes flags) {
    return static_cast<slot_mask>(_mm256_movemask_epi8(reinterpret_cast<__m256i>(flags)));
  }
};
using native_lanes = avx2_lanes;
#elif defined(__SSE2__)
using native_lanes = sse2_lanes;
#elif defined(__aarch64__)
struct neon_lanes {
  using bytes = uint8x16_t;
  static slot_mask bits_of(bytes flags) {
    const bytes bits = flags & vreinterpretq_u8_u64(vdupq_n_u64(0x8040201008040201));
    return slot_mask{vaddv_u8(vget_low_u8(bits))} | slot_mask{vaddv_u8(vget_high_u8(bits))} << 8;
  }
};
using native_lanes = neon_lanes;
#else
using native_lanes = portable_lanes;
#endif

template <class Lanes>
struct basic_tag_group {
  const tag* tags;

  [[nodiscard]] slot_mask empties() const {
    return select(tags, [](bytes group, bytes /*same*/) { return group == 0; });
  }

  /// Quicker than asking which.
  [[nodiscard]] bool has_empty() const {
    auto least = load_unaligned<bytes>(tags);
#pragma GCC unroll 4
    for (unsigned first = sizeof(bytes); first < group_width; first += sizeof(bytes)) {
      const auto next = load_unaligned<bytes>(tags + first);
      least = next < least ? next : least;
    }
    return Lanes::bits_of(reinterpret_cast<bytes>(least == 0)) != 0;
  }

  /// The slots whose tag a key with this fingerprint would have there, if the group starts at the key's home.
  [[nodiscard]] slot_mask candidates(std::uint8_t fingerprint) const {
    const std::size_t row = (fingerprint & ~std::size_t{probes_cap}) * (group_width / (probes_cap + 1));
    return select(path_tags.data() + row, [](bytes group, bytes path) { return group == path; });
  }

  /// The same for any later group.
  [[nodiscard]] slot_mask later_candidates(std::uint8_t fingerprint) const {
    const auto capped = static_cast<std::uint8_t>(fingerprint | probes_cap);
    return select(tags, [capped](bytes group, bytes /*same*/) { return group == capped; });
  }

  /// The slots whose key has probed past the slot before the group, or may have, as its count is capped.
  [[nodiscard]] slot_mask came_from_before() const {
    return select(least_to_move.data(), [](bytes group, bytes least) { return (group & probes_cap) >= least; });
  }

 private:
  using bytes = typename Lanes::bytes;

  alignas(group_width) static constexpr auto least_to_move = [] {
    std::array<tag, group_width> least{};
    for (std::size_t i = 0; i < least.size(); ++i) least[i] = make_tag(0, i + 2);
    return least;
  }();

  template <class Compare>
  [[gnu::always_inline]] slot_mask select(const tag* others, Compare compare) const {
    slot_mask mask = 0;
#pragma GCC unroll 4
    for (unsigned first = 0; first < group_width; first += sizeof(bytes)) {
      const auto flags = compare(load_unaligned<bytes>(tags + first), load_unaligned<bytes>(others + first));
      mask |= Lanes::bits_of(reinterpret_cast<bytes>(flags)) << first;
    }
    return mask;
  }
};

using tag_group = basic_tag_group<native_lanes>;

}  // namespace kwise::detail::inline KWISE_CPU
