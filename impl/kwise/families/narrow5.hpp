// Linear probing's guarantee at a lower price: a key is first cut down to a short number u by multiply-shift, and only
// u goes through a 5-independent function, the quintic of polynomial.hpp mod p = 2^61 - 1.
//
// The whole is not 5-independent, nor even universal: two keys share their u with probability up to 2^-29. But among n
// keys each then shares it with at most n / 2^29 others on average, and while that is bounded, linear probing takes
// constant expected time on any keys (Thorup, "String hashing for linear probing", 2009).
//
// A table says how many slots it has when it draws. Above `most_slots` the function is `polynomial<5>` on the whole
// key. One that is drawn without a number is safe to 2^26 keys and more. Past that a table stays correct, and its runs
// lengthen as n / 2^29 does.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <kwise/detail/mersenne_sums.hpp>
#include <kwise/families/polynomial.hpp>
#include <kwise/family.hpp>

namespace kwise {

class narrow5 {
 public:
  static constexpr unsigned short_bits = 30;
  static constexpr std::size_t most_slots = std::size_t{1} << 26;

  /// `multiplier` must be odd, and a[2] at most 2^61 - 2^30, so that 8 (u + a[2]) fits a word.
  KWISE_PER_CPU constexpr narrow5(std::uint64_t multiplier, const std::array<mersenne61, 5>& a)
      : multiplier_(multiplier),
        a_{2 * a[0].number(), 4 * a[1].number(), 8 * a[2].number(), a[3].number(), 8 * a[4].number()} {}

  template <word_source Source>
  KWISE_PER_CPU static narrow5 draw(Source& source, table_slots slots = {}) {
    if (slots.count > most_slots) return narrow5({source(), source(), source(), source(), source()});
    const std::uint64_t multiplier = draw_bits(source, 63) << 1 | 1;
    std::array<mersenne61, 5> a;
    // Leaving out 2^-31 of the draws raises no expected cost by more than that share.
    for (std::size_t i = 0; i < a.size(); ++i)
      a[i] =
          mersenne61::from_number(draw_below(source, detail::prime_61 - (i == 2 ? detail::low_mask(short_bits) : 0)));
    return {multiplier, a};
  }

  KWISE_PER_CPU static constexpr narrow5 blank() { return {1, {}}; }

  KWISE_PER_CPU static constexpr family_spec spec() {
    return {.claimed = {}, .max_value = detail::low_mask(64 - rough_bits)};
  }

  /// The top 58 bits of the quintic's residue, or a neighbour of that number, as the last reduction is left out. That
  /// moves a key's home by one slot at most.
  [[gnu::always_inline]] std::uint64_t operator()(std::uint64_t key) const { return leading_bits(key) >> rough_bits; }

  /// The same at the top of a word, above six bits that mean nothing.
  [[nodiscard, gnu::always_inline]] std::uint64_t leading_bits(std::uint64_t key) const {
    if (multiplier_ == 0) [[unlikely]]
      return of_whole_key(key);
    const std::uint64_t u = key * multiplier_ >> (64 - short_bits);
    const std::uint64_t square = u * u;
    const std::uint64_t quartic = detail::product_mod_61(2 * square + a_[0], 4 * (square + u) + a_[1]) + a_[3];
    const auto [low, high] = detail::wide_product(quartic, 8 * u + a_[2]);
    return 8 * high + low + a_[4];
  }

  KWISE_PER_CPU friend bool operator==(const narrow5&, const narrow5&) = default;

 private:
  static constexpr unsigned rough_bits = 6;

  KWISE_PER_CPU explicit constexpr narrow5(const std::array<std::uint64_t, 5>& words) : multiplier_(0), a_(words) {}

  [[nodiscard, gnu::noinline, gnu::pure]] KWISE_PER_CPU std::uint64_t of_whole_key(std::uint64_t key) const {
    return polynomial<5>(std::bit_cast<polynomial<5>::parameters>(a_))(key);
  }

  std::uint64_t multiplier_;        // 0 for a function of the whole key
  std::array<std::uint64_t, 5> a_;  // each times the power of two that it is used with
};

}  // namespace kwise
