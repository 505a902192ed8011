// A hash map by double hashing: a key probes slots h, h + s, h + 2s, ... of m = 2^b.
//
// h is the top b bits of the key's hash value, and s is the next b bits made odd, so the sequence visits every slot.
// There are only m^2 / 2 such sequences, not m!, but under a random function they cost what uniform probing does as m
// grows. A family with fewer than 2b output bits has fewer steps to choose from.
//
// An insertion may invalidate every iterator, pointer and reference; `erase` invalidates only those to its element. If
// an insertion throws, the map is unchanged. open_addressing.hpp has the algorithms.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <kwise/detail/tables/open_addressing.hpp>
#include <kwise/families/polynomial.hpp>
#include <memory>
#include <utility>

namespace kwise {

namespace detail::inline KWISE_CPU {

class double_hashing_order {
 public:
  static std::size_t fit(std::size_t slots) { return std::bit_ceil(slots); }

  double_hashing_order(std::uint64_t hash, std::size_t slots) : mask_(slots - 1) {
    const int bits = std::countr_zero(slots);
    slot_ = std::rotl(hash, bits) & mask_;
    step_ = std::rotl(hash, 2 * bits) | 1;
    hash_byte_ = static_cast<std::uint8_t>(step_ >> 56);
  }

  [[nodiscard]] std::size_t slot() const { return slot_; }
  [[nodiscard]] std::uint8_t hash_byte() const { return hash_byte_; }
  void advance() { slot_ = (slot_ + step_) & mask_; }

 private:
  std::size_t mask_;
  std::size_t slot_;
  std::size_t step_;  // only its low b bits matter
  std::uint8_t hash_byte_;
};

}  // namespace detail::inline KWISE_CPU

template <table_key Key, class Value, hash_function Family = polynomial<5>,
          class Allocator = std::allocator<std::pair<const Key, Value>>, table_observer Observer = no_observer>
using double_hashing_map =
    detail::open_addressing<detail::double_hashing_order, Key, Value, Family, Allocator, Observer>;

}  // namespace kwise
