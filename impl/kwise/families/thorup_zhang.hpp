// Thorup-Zhang tabulation: simple tabulation on the q characters of the key and q - 1 more, derived as x G mod p for
// the Cauchy matrix G[i][j] = 1 / (i + j + 1) and an odd prime p above the character range.
//
// 5-independent: every square submatrix of G is invertible, so no two pairs of keys read the same cells, and among
// five keys one then reads a cell of its own. For q = 2 this is T0[x0] ^ T1[x1] ^ T2[x0 + x1 / 2].
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <kwise/families/tabulation.hpp>
#include <kwise/fields/prime_field.hpp>

namespace kwise {

template <unsigned CharacterBits, unsigned Characters, std::uint32_t Prime>
class thorup_zhang_scheme {
  static_assert(Characters >= 2 && Prime % 2 == 1 && Prime > 1U << CharacterBits && Prime > 2 * Characters - 2);
  static_assert(Characters * Prime <= 0xffff, "the sums of a derived character must fit 16 bits");

  using plain = simple_tabulation_scheme<CharacterBits, Characters>;
  using residue = prime_field<Prime>;
  static constexpr unsigned derived_characters = Characters - 1;

 public:
  static constexpr unsigned key_bits = plain::key_bits;
  static constexpr unsigned independence = 5;
  static constexpr std::size_t cell_count = plain::cell_count + std::size_t{derived_characters} * Prime;

  template <class Visit>
  KWISE_PER_CPU static void for_each_cell(std::uint64_t key, Visit&& visit) {
    row sums{};
    plain::for_each_cell(key, [&](std::size_t cell) {
      visit(cell);
      const row& products = scaled_rows()[cell];
      for (std::size_t j = 0; j < sums.size(); ++j) sums[j] = static_cast<std::uint16_t>(sums[j] + products[j]);
    });
    for (std::uint16_t& sum : sums) sum %= Prime;
#pragma GCC unroll 8
    for (std::size_t j = 0; j < derived_characters; ++j) visit(plain::cell_count + j * Prime + sums[j]);
  }

  template <class Touch>
  KWISE_PER_CPU static void for_each_read(std::uint64_t key, Touch&& touch) {
    plain::for_each_cell(key, [&](std::size_t cell) { touch(&scaled_rows()[cell], sizeof(row)); });
  }

 private:
  using row = std::array<std::uint16_t, std::bit_ceil(derived_characters)>;
  using row_table = std::array<row, plain::cell_count>;

  /// For character i with value c: c times row i of G. Adding q of these is quicker than q (q - 1) products.
  KWISE_PER_CPU static const row_table& scaled_rows() {
    alignas(detail::cache_line_bytes) static const row_table rows = make_scaled_rows();
    return rows;
  }

  [[gnu::noinline]] KWISE_PER_CPU static row_table make_scaled_rows() {
    row_table rows{};
    for (std::size_t cell = 0; cell < rows.size(); ++cell) {
      const std::size_t i = cell >> CharacterBits;
      const residue character = residue::from_number(cell & detail::low_mask(CharacterBits));
      for (std::size_t j = 0; j < derived_characters; ++j) {
        rows[cell][j] = static_cast<std::uint16_t>((character * inverse(residue::from_number(i + j + 1))).number());
      }
    }
    return rows;
  }
};

/// Fifteen tables of 256 or 257 words (30 KiB), and 32 KiB of products that all functions share.
using thorup_zhang = basic_tabulation<thorup_zhang_scheme<8, 8, 257>>;

}  // namespace kwise
