#include "props/check/mixers.hpp"

#include <algorithm>

#include "props/check/residues.hpp"

namespace kwise::check::detail {
namespace {

constexpr std::uint64_t golden_word = 0x9e3779b97f4a7c15;

constexpr std::array known_mixers{
    mixer{"murmur3_fmix64", 64, 0, {33, 33, 33}, {0xff51afd7ed558ccd, 0xc4ceb9fe1a85ec53}},
    mixer{"splitmix64_finalizer", 64, 0, {30, 27, 31}, {0xbf58476d1ce4e5b9, 0x94d049bb133111eb}},
    mixer{"splitmix64", 64, golden_word, {30, 27, 31}, {0xbf58476d1ce4e5b9, 0x94d049bb133111eb}},
    mixer{"xxh64_avalanche", 64, 0, {33, 29, 32}, {0xc2b2ae3d27d4eb4f, 0x165667b19e3779f9}},
    mixer{"xxh3_avalanche", 64, 0, {37, 32, 0}, {0x165667919e3779f9, 1}},
    mixer{"golden_ratio64", 64, 0, {}, {golden_word, 1}},
    mixer{"murmur3_fmix32", 32, 0, {16, 13, 16}, {0x85ebca6b, 0xc2b2ae35}},
    mixer{"xxh32_avalanche", 32, 0, {15, 13, 16}, {0x85ebca77, 0xc2b2ae3d}},
};

/// Newton's iteration doubles the correct low bits, of which an odd number has three as its own inverse.
std::uint64_t inverse_of_odd(std::uint64_t odd) {
  std::uint64_t inverse = odd;
  for (int step = 0; step < 5; ++step) inverse *= 2 - odd * inverse;
  return inverse;
}

}  // namespace

void mixer::undo(std::span<std::uint64_t> words) const {
  const std::uint64_t mask = low_mask(bits);
  const std::array inverses{inverse_of_odd(multipliers[0]), inverse_of_odd(multipliers[1])};
  for (std::uint64_t& word : words) {
    word = undo_xor_shift(word, shifts[2]) * inverses[1] & mask;
    word = undo_xor_shift(word, shifts[1]) * inverses[0] & mask;
    word = (undo_xor_shift(word, shifts[0]) - addend) & mask;
  }
}

std::span<const mixer> common_mixers() { return known_mixers; }

const mixer* find_mixer(std::string_view name) {
  const auto found = std::ranges::find(known_mixers, name, &mixer::name);
  return found == known_mixers.end() ? nullptr : &*found;
}

}  // namespace kwise::check::detail
