// Hands one of our functions to `absl::flat_hash_map`.
//
// Multiply-shift, the worst-case families and narrow families are good only in their top bits, so those are routed to
// where Abseil reads a key's position and its tag.
#pragma once

#include <absl/strings/string_view.h>

#include <bit>
#include <cstddef>
#include <cstdint>
#include <kwise/family.hpp>
#include <string>
#include <string_view>
#include <utility>

#include "baselines/peers/abseil_layout.hpp"
#include "baselines/peers/drawn_hash.hpp"

namespace kwise {

template <hash_function Function, abseil_layout Layout = built_abseil_layout>
class abseil_adapter {
 public:
  using is_transparent = void;

  /// For a table that grows.
  explicit abseil_adapter(Function function) : function_(std::move(function)) {}

  /// For a table that stays at `slots` slots, a power of two. A key's position is then its home slot in `flat_map`,
  /// so both tables meet the same clusters (until Abseil's salt moves them, in aligned blocks).
  abseil_adapter(Function function, std::size_t slots)
      : function_(std::move(function)), shift_(64 - abseil_tag_bits - static_cast<unsigned>(std::countr_zero(slots))) {}

  std::size_t operator()(std::uint64_t key) const { return route(function_(key)); }

  std::size_t operator()(absl::string_view key) const
    requires hashes_bytes<Function>
  {
    return route(function_(std::string_view(key.data(), key.size())));
  }

 private:
  [[nodiscard]] std::size_t route(std::uint64_t value) const {
    const family_spec spec = function_.spec();
    const std::uint64_t left_aligned = value << (64 - spec.output_bits());
    if (shift_ != 0) return in_layout(Layout, left_aligned >> shift_);
    // The bits of a wide independent value are all alike, and to leave it alone is the peer's best usage.
    if (detail::low_bits_are_good(spec)) return spec.output_bits() == 64 ? value : in_layout(Layout, value);
    // Whatever the table's size, the top bits give the position. Any other few bits may be the same for all keys, so
    // the tag is a digest of the whole value.
    constexpr std::uint64_t golden_ratio = 0x9e3779b97f4a7c15;
    return in_layout(Layout, detail::reverse_bits(left_aligned) << abseil_tag_bits |
                                 left_aligned * golden_ratio >> (64 - abseil_tag_bits));
  }

  Function function_;
  unsigned shift_ = 0;
};

}  // namespace kwise
