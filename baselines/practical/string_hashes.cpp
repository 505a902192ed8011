#include "baselines/practical/string_hashes.hpp"

#include <array>
#include <bit>

#if defined(__SSE4_2__)
#include <nmmintrin.h>
#endif

#include "baselines/practical/integer_hashes.hpp"

namespace kwise::detail::everyday {
namespace {

constexpr std::array<std::uint32_t, 256> crc32c_of_bytes = [] {
  constexpr std::uint32_t reflected_polynomial = 0x82f63b78;
  std::array<std::uint32_t, 256> table{};
  for (std::uint32_t byte = 0; byte < table.size(); ++byte) {
    std::uint32_t remainder = byte;
    for (int bit = 0; bit < 8; ++bit) remainder = remainder >> 1 ^ (remainder & 1) * reflected_polynomial;
    table[byte] = remainder;
  }
  return table;
}();

std::uint64_t byte_at(std::string_view bytes, std::size_t at) { return static_cast<unsigned char>(bytes[at]); }
std::uint32_t half_at(std::string_view bytes, std::size_t at) { return load_unaligned<std::uint32_t>(&bytes[at]); }
std::uint64_t word_at(std::string_view bytes, std::size_t at) { return load_unaligned<std::uint64_t>(&bytes[at]); }

std::uint32_t murmur3_scrambled(std::uint32_t block) {
  return std::rotl(block * murmur3_first_factor, 15) * murmur3_second_factor;
}

/// The two words that wyhash makes of the last 16 bytes or fewer.
word_pair wyhash_tail(std::string_view bytes) {
  const std::size_t size = bytes.size();
  if (size > 8) return {word_at(bytes, 0), word_at(bytes, size - 8)};
  if (size >= 4) return {half_at(bytes, 0), half_at(bytes, size - 4)};
  if (size == 0) return {0, 0};
  return {byte_at(bytes, 0) << 16 | byte_at(bytes, size / 2) << 8 | byte_at(bytes, size - 1), 0};
}

}  // namespace

std::uint32_t crc32c(std::string_view bytes, std::uint64_t seed) {
  auto remainder = static_cast<std::uint32_t>(~seed);
#if defined(__SSE4_2__)
  for (; bytes.size() >= 8; bytes.remove_prefix(8))
    remainder = static_cast<std::uint32_t>(_mm_crc32_u64(remainder, word_at(bytes, 0)));
#endif
  for (const char byte : bytes)
    remainder = remainder >> 8 ^ crc32c_of_bytes[(remainder ^ static_cast<unsigned char>(byte)) & 0xff];
  return ~remainder;
}

std::uint64_t fnv1a(std::string_view bytes) {
  std::uint64_t state = 0xcbf29ce484222325;
  for (const char byte : bytes) state = (state ^ static_cast<unsigned char>(byte)) * 0x100000001b3;
  return state;
}

std::uint32_t murmur3(std::string_view bytes, std::uint64_t seed) {
  const auto length = static_cast<std::uint32_t>(bytes.size());
  auto state = static_cast<std::uint32_t>(seed);
  for (; bytes.size() >= 4; bytes.remove_prefix(4))
    state = 5 * std::rotl(state ^ murmur3_scrambled(half_at(bytes, 0)), 13) + 0xe6546b64;
  std::uint32_t tail = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i) tail |= static_cast<std::uint32_t>(byte_at(bytes, i) << 8 * i);
  state ^= murmur3_scrambled(tail) ^ length;
  state = (state ^ state >> 16) * 0x85ebca6b;
  state = (state ^ state >> 13) * 0xc2b2ae35;
  return state ^ state >> 16;
}

std::uint64_t wyhash(std::string_view bytes, std::uint64_t seed) {
  constexpr std::array<std::uint64_t, 5> secrets{0xa0761d6478bd642f, wyhash_key_secret, 0x8ebc6af09c88c6e3,
                                                 0x589965cc75374cc3, 0x1d8e4e27c47d124f};
  const std::uint64_t length = bytes.size();
  const auto absorb = [&](std::size_t block, std::uint64_t state) {
    return fold(word_at(bytes, 16 * block) ^ secrets[block + 1], word_at(bytes, 16 * block + 8) ^ state);
  };
  std::uint64_t state = seed ^ secrets[0];
  if (bytes.size() > 64) {
    std::uint64_t second_lane = state;
    for (; bytes.size() > 64; bytes.remove_prefix(64)) {
      state = absorb(0, state) ^ absorb(1, state);
      second_lane = absorb(2, second_lane) ^ absorb(3, second_lane);
    }
    state ^= second_lane;
  }
  for (; bytes.size() > 16; bytes.remove_prefix(16)) state = absorb(0, state);
  const auto [first, second] = wyhash_tail(bytes);
  return fold(length ^ wyhash_key_secret, fold(first ^ wyhash_key_secret, second ^ state));
}

}  // namespace kwise::detail::everyday
