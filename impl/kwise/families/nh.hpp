// NH: h(x) = (x0 + k0)(x1 + k1) + (x2 + k2)(x3 + k3) + ..., for the w-bit words xi of the key and uniform ki. Each
// bracket is taken mod 2^w, and the sum mod 2^(2w).
//
// Two distinct lists of words have any given difference of values with probability at most 2^-w: say they differ in
// x0. Whatever the other ki are, at most one k1 gives that difference. The values have 2w bits, so this is far from
// universal, and nothing is promised of a part of them: NH makes long keys short, for another family to finish.
//
// A string is padded with zeros and its length is added to the sum, so strings that differ only in padding never
// collide.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <kwise/family.hpp>
#include <stdexcept>
#include <string>
#include <string_view>

namespace kwise {

template <unsigned WordBits, std::size_t Pairs>
class basic_nh {
  static_assert(1 <= WordBits && WordBits <= 32 && Pairs >= 1);

 public:
  using words = std::array<std::uint32_t, 2 * Pairs>;
  static constexpr std::size_t max_bytes = sizeof(words);

  KWISE_PER_CPU explicit constexpr basic_nh(const words& k) : k_(k) {}

  template <word_source Source>
  KWISE_PER_CPU static basic_nh draw(Source& source) {
    words k;
    for (std::size_t i = 0; i < k.size(); i += 2) {
      const std::uint64_t both = draw_bits(source, 2 * WordBits);
      k[i] = word_of(both);
      k[i + 1] = word_of(both >> WordBits);
    }
    return basic_nh(k);
  }

  KWISE_PER_CPU static constexpr family_spec spec() {
    return {.claimed = claim::almost_universal(WordBits == 32 ? "2^-32" : "m^-0.5"),
            .max_key = detail::low_mask(key_words * WordBits),
            .max_value = detail::low_mask(2 * WordBits)};
  }

  /// Word 0 is the key's low `WordBits` bits.
  KWISE_PER_CPU constexpr std::uint64_t operator()(std::uint64_t key) const {
    detail::require_in_domain(key, spec().max_key);
    words x{};
    for (unsigned i = 0; i < key_words; ++i) x[i] = word_of(key >> (i * WordBits));
    return sum_of_products(x, key_words) & spec().max_value;
  }

  /// The words are little-endian. Throws `std::domain_error` for more than `max_bytes` bytes.
  KWISE_PER_CPU std::uint64_t operator()(std::string_view bytes) const
    requires(WordBits == 32)
  {
    if (bytes.size() > max_bytes) {
      detail::fail<std::domain_error>("nh takes at most " + std::to_string(max_bytes) + " bytes, and a key has " +
                                      std::to_string(bytes.size()) + "; use string-poly, which takes any length");
    }
    words x{};
    bytes.copy(reinterpret_cast<char*>(x.data()), bytes.size());
    return sum_of_products(x, x.size()) + bytes.size();
  }

  KWISE_PER_CPU friend bool operator==(const basic_nh&, const basic_nh&) = default;

 private:
  static constexpr unsigned key_words = 2 * (Pairs < 32 / WordBits ? Pairs : 32 / WordBits);

  KWISE_PER_CPU static constexpr std::uint32_t word_of(std::uint64_t number) {
    return static_cast<std::uint32_t>(number & detail::low_mask(WordBits));
  }

  [[nodiscard]] KWISE_PER_CPU constexpr std::uint64_t sum_of_products(const words& x, std::size_t count) const {
    std::uint64_t sum = 0;
    for (std::size_t i = 0; i < count; i += 2)
      sum += std::uint64_t{word_of(x[i] + k_[i])} * word_of(x[i + 1] + k_[i + 1]);
    return sum;
  }

  alignas(std::uint64_t) words k_;
};

/// Strings of up to 64 bytes, and 64-bit integers.
using nh = basic_nh<32, 8>;

}  // namespace kwise
