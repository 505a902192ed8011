// Hands one of our functions to a table that takes a hasher as the standard containers do.
#pragma once

#include <cstddef>
#include <cstdint>
#include <kwise/families/string_hash.hpp>
#include <kwise/family.hpp>
#include <string_view>
#include <type_traits>

namespace kwise {
namespace detail {

/// Multiply-shift, the worst-case families and narrow families are good only in their top bits.
constexpr bool low_bits_are_good(const family_spec& spec) {
  constexpr unsigned bits_for_any_table = 48;
  return spec.claimed != claim::universal(2) && spec.output_bits() >= bits_for_any_table;
}

}  // namespace detail

/// The end of a hash value from which a table takes a key's position.
enum class position_bits : std::uint8_t { low, top };

/// A function drawn from `Family`, with its good bits moved to where the table reads.
template <class Key, hash_family Family, position_bits Bits = position_bits::low>
class drawn_hash {
  static_assert(Family::spec().max_key == ~std::uint64_t{0},
                "a registered table is given any 64-bit key; choose a family that takes them all");
  static constexpr bool has_strings = !std::is_integral_v<Key>;
  using function_type = std::conditional_t<has_strings, string_capable<Family>, Family>;

 public:
  using is_avalanching = void;  // or Boost's tables would mix the value again

  explicit drawn_hash(word_stream& words) : function_(function_type::draw(words)) {}

  std::size_t operator()(std::conditional_t<has_strings, std::string_view, std::uint64_t> key) const {
    if constexpr (Bits == position_bits::top) {
      return left_aligned_value(function_, key);
    } else if constexpr (detail::low_bits_are_good(Family::spec())) {
      return function_(key);
    } else {
      return detail::reverse_bits(left_aligned_value(function_, key));
    }
  }

 private:
  function_type function_;
};

}  // namespace kwise
