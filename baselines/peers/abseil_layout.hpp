// Which bits of a hash value `absl::flat_hash_map` uses for a key's position, and which for its tag.
#pragma once

#include <absl/base/config.h>

#include <bit>
#include <cstdint>

namespace kwise {

inline constexpr unsigned abseil_tag_bits = 7;

enum class abseil_layout : std::uint8_t {
  low_tag,  ///< the tag is the low 7 bits, and the position starts just above
  top_tag,  ///< the tag is the top 7 bits, and the position starts at the lowest
};

// A build of Abseil's main branch has no version.
#if defined(ABSL_LTS_RELEASE_VERSION) && ABSL_LTS_RELEASE_VERSION < 20250814
inline constexpr abseil_layout built_abseil_layout = abseil_layout::low_tag;
#else
inline constexpr abseil_layout built_abseil_layout = abseil_layout::top_tag;
#endif

/// `value`, which has its tag in the low bits and its position above, as a table of `layout` needs it.
constexpr std::uint64_t in_layout(abseil_layout layout, std::uint64_t value) {
  return layout == abseil_layout::low_tag ? value : std::rotr(value, abseil_tag_bits);
}

/// Whether the Abseil of this build works as it should on values that are random only where `layout` says that it
/// looks. This counts the key comparisons of misses in a real table, which rise a hundredfold if it looks elsewhere.
bool abseil_reads(abseil_layout layout);

}  // namespace kwise
