// A polynomial string hash mod 2^64. Two Thue-Morse words collide under every base:
//
//   kwise check examples/strings.cc --claim universal
#include <cstddef>
#include <cstdint>
#include <span>

extern "C" std::uint64_t kwise_hash_bytes(const std::uint64_t* seed, const void* data, std::size_t size) {
  std::uint64_t value = seed[0];
  for (const unsigned char byte : std::span(static_cast<const unsigned char*>(data), size)) {
    value = value * (seed[1] | 1) + byte;
  }
  return value;
}
