// Fixed bijections that people put before or after a family. They add no independence, and can be undone.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>

namespace kwise::check::detail {

/// x += addend; x ^= x >> shifts[0]; x *= multipliers[0]; and so on in turn, mod 2^bits. A shift of 0 is left out.
struct mixer {
  std::string_view name;
  unsigned bits = 64;
  std::uint64_t addend = 0;
  std::array<unsigned, 3> shifts{};
  std::array<std::uint64_t, 2> multipliers{1, 1};

  /// Replaces each word by the one that the mixer takes to it.
  void undo(std::span<std::uint64_t> words) const;
};

std::span<const mixer> common_mixers();

/// Null if there is no such mixer.
const mixer* find_mixer(std::string_view name);

/// The x for which x ^ (x >> shift) is `word`.
constexpr std::uint64_t undo_xor_shift(std::uint64_t word, unsigned shift) {
  for (; shift != 0 && shift < 64; shift *= 2) word ^= word >> shift;
  return word;
}

}  // namespace kwise::check::detail
