// Hashes of byte strings in everyday use. docs/reference/everyday-hashes.md names each one's version, and what it was
// tested against.
#pragma once

#include <cstdint>
#include <string_view>

namespace kwise::detail::everyday {

inline constexpr std::uint32_t murmur3_first_factor = 0xcc9e2d51;
inline constexpr std::uint32_t murmur3_second_factor = 0x1b873593;
inline constexpr std::uint64_t wyhash_key_secret = 0xe7037ed1a0b428db;

/// `seed` is the checksum so far, so 0 gives the standard CRC-32C.
std::uint32_t crc32c(std::string_view bytes, std::uint64_t seed);
std::uint64_t fnv1a(std::string_view bytes);
/// MurmurHash3_x86_32, which reads 32 bits of `seed`.
std::uint32_t murmur3(std::string_view bytes, std::uint64_t seed);
std::uint64_t wyhash(std::string_view bytes, std::uint64_t seed);

}  // namespace kwise::detail::everyday
