// XXH3-64 and XXH64 as families: the draw is their 64-bit seed, and an integer key is its eight little-endian bytes.
// Neither claims any independence.
#pragma once

#define XXH_INLINE_ALL  // their best usage: the length of an integer key becomes a constant
#include <xxhash.h>

#include <cstdint>
#include <kwise/family.hpp>
#include <string_view>

namespace kwise {

enum class xxhash_variant : std::uint8_t { xxh3, xxh64 };

template <xxhash_variant Variant>
class xxhash_family {
 public:
  explicit xxhash_family(std::uint64_t seed) : seed_(seed) {}

  template <word_source Source>
  static xxhash_family draw(Source& source) {
    return xxhash_family(source());
  }

  static constexpr family_spec spec() { return {}; }

  [[gnu::flatten]] std::uint64_t operator()(std::uint64_t key) const { return hash(&key, sizeof key); }
  std::uint64_t operator()(std::string_view bytes) const { return hash(bytes.data(), bytes.size()); }

 private:
  std::uint64_t hash(const void* bytes, std::size_t size) const {
    return Variant == xxhash_variant::xxh3 ? XXH3_64bits_withSeed(bytes, size, seed_) : XXH64(bytes, size, seed_);
  }

  std::uint64_t seed_;
};

using xxh3_family = xxhash_family<xxhash_variant::xxh3>;
using xxh64_family = xxhash_family<xxhash_variant::xxh64>;

}  // namespace kwise
