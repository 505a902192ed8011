// What tables in everyday use do to a 64-bit key. docs/reference/everyday-hashes.md names each one's version, and what
// it was tested against.
#pragma once

#include <bit>
#include <cstdint>
#include <kwise/detail/bits.hpp>

namespace kwise::detail::everyday {

inline constexpr std::uint64_t golden_ratio = 0x9e3779b97f4a7c15;

/// The xor of the two halves of the whole product.
constexpr std::uint64_t fold(std::uint64_t a, std::uint64_t b) {
  const auto [low, high] = wide_product(a, b);
  return low ^ high;
}

constexpr std::uint64_t xor_shifted(std::uint64_t word, unsigned by) { return word ^ word >> by; }

constexpr std::uint64_t identity(std::uint64_t key) { return key; }
constexpr std::uint64_t fibonacci(std::uint64_t key) { return key * golden_ratio; }

/// `Long.hashCode`, and then the spread that `HashMap` applies to it.
constexpr std::uint32_t java(std::uint64_t key) {
  return static_cast<std::uint32_t>(xor_shifted(xor_shifted(key, 32) & low_mask(32), 16));
}

constexpr std::uint64_t fxhash1(std::uint64_t key) { return key * 0x517cc1b727220a95; }
constexpr std::uint64_t fxhash2(std::uint64_t key) { return std::rotl(key * 0xf1357aea2e62a9c5, 26); }

constexpr std::uint64_t abseil_2022(std::uint64_t key, std::uint64_t seed) {
  return fold(key + seed, 0x9ddfea08eb382d69);
}

constexpr std::uint64_t abseil_2026(std::uint64_t key, std::uint64_t seed) {
  return fold(key ^ seed, 0x79d5f9e0de1e8cf5);
}

constexpr std::uint64_t boost_xmx(std::uint64_t key) {
  return xor_shifted(xor_shifted(key, 23) * 0xff51afd7ed558ccd, 23);
}

constexpr std::uint64_t boost_mulx(std::uint64_t key) { return fold(key, golden_ratio); }

/// foldhash sets three bits of its multiplier.
constexpr std::uint64_t foldhash(std::uint64_t key, std::uint64_t seed, std::uint64_t multiplier) {
  return fold(key ^ seed, multiplier | 0x8000000080000001);
}

constexpr std::uint64_t murmur3_finalizer(std::uint64_t key, std::uint64_t seed) {
  const std::uint64_t once = xor_shifted(key ^ seed, 33) * 0xff51afd7ed558ccd;
  return xor_shifted(xor_shifted(once, 33) * 0xc4ceb9fe1a85ec53, 33);
}

}  // namespace kwise::detail::everyday
