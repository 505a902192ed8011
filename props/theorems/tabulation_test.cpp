// K4 and K5. A value is an xor of cells, so keys are independent unless the cells that some of them read cancel.
#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <algorithm>
#include <bit>
#include <kwise/families/polynomial.hpp>
#include <kwise/families/thorup_zhang.hpp>
#include <vector>

#include "props/testing/picks.hpp"
#include "props/testing/value_table.hpp"

namespace kwise {
namespace {

/// Hands a tabulation's `draw` the cells that the test has chosen.
struct chosen_cells {
  std::vector<std::uint64_t> cells;
  std::size_t used = 0;

  std::uint64_t operator()() { return cells.at(used++); }
};

/// Two tables of 4 cells, each filled by its own K-independent function.
template <std::size_t K>
unsigned independence_with_tables_of() {
  value_table family(16, 4);
  for_every_outcome([&](outcome_odometer& source) {
    chosen_cells tables;
    for (int table = 0; table < 2; ++table) {
      const auto filler = polynomial<K, binary_field<2>>::draw(source);
      for (std::uint64_t character = 0; character < 4; ++character) tables.cells.push_back(filler(character));
    }
    family.add(basic_tabulation<simple_tabulation_scheme<2, 2>, 2>::draw(tables));
  });
  return family.independence();
}

TEST(simple_tabulation, is_3_independent_and_not_4) {
  EXPECT_EQ(simple_tabulation::spec().claimed, claim::independent(3));
  EXPECT_EQ((enumerate_family<basic_tabulation<simple_tabulation_scheme<2, 2>, 1>>().independence()), 3U);
  EXPECT_EQ((enumerate_family<basic_tabulation<simple_tabulation_scheme<1, 3>, 2>>().independence()), 3U);
}

TEST(simple_tabulation, is_as_independent_as_its_tables_up_to_3) {
  EXPECT_EQ(independence_with_tables_of<2>(), 2U);
  EXPECT_EQ(independence_with_tables_of<3>(), 3U);
}

RC_GTEST_PROP(simple_tabulation, the_corners_of_a_rectangle_xor_to_0, ()) {
  word_stream words(pick_number(0, 1000));
  const auto h = simple_tabulation::draw(words);
  const std::uint64_t low = detail::low_mask(8 * static_cast<unsigned>(pick_number(1, 7)));
  const std::uint64_t x = words();
  const std::uint64_t y = words();
  RC_ASSERT((h(x) ^ h(y)) == (h((x & low) | (y & ~low)) ^ h((y & low) | (x & ~low))));
}

/// Two characters of two bits, and a third that `Combine` derives.
template <std::size_t (*Combine)(std::size_t, std::size_t), std::size_t DerivedValues>
struct derived_character_scheme {
  static constexpr unsigned key_bits = 4;
  static constexpr unsigned independence = 3;
  static constexpr std::size_t cell_count = 8 + DerivedValues;

  template <class Visit>
  static void for_each_cell(std::uint64_t key, Visit&& visit) {
    simple_tabulation_scheme<2, 2>::for_each_cell(key, visit);
    visit(8 + Combine(key % 4, key / 4));
  }
};

std::size_t xor_of_characters(std::size_t x, std::size_t y) { return x ^ y; }
std::size_t wrapped_sum_of_characters(std::size_t x, std::size_t y) { return (x + y) % 4; }
std::size_t sum_of_characters(std::size_t x, std::size_t y) { return x + y; }

/// Whether the xors of all pairs of `reads`, one bit set for each key, are distinct and not 0.
bool pairs_never_cancel(const std::vector<std::uint64_t>& reads) {
  std::vector<std::uint64_t> sums{0};
  for (std::size_t y = 0; y < reads.size(); ++y) {
    for (std::size_t x = 0; x < y; ++x) sums.push_back(reads[x] ^ reads[y]);
  }
  std::sort(sums.begin(), sums.end());
  return std::adjacent_find(sums.begin(), sums.end()) == sums.end();
}

/// Every key's value when cell i holds `cells[i]`.
template <tabulation_scheme Scheme>
std::vector<std::uint64_t> values_with(chosen_cells cells) {
  const auto function = basic_tabulation<Scheme>::draw(cells);
  std::vector<std::uint64_t> values;
  for (std::uint64_t key = 0; key <= function.spec().max_key; ++key) values.push_back(function(key));
  return values;
}

/// With bit i alone in cell i, a key's value is the set of cells that it reads.
template <tabulation_scheme Scheme>
std::vector<std::uint64_t> cells_read() {
  static_assert(Scheme::cell_count <= 64);
  chosen_cells unit_vectors;
  for (std::size_t i = 0; i < Scheme::cell_count; ++i) unit_vectors.cells.push_back(std::uint64_t{1} << i);
  return values_with<Scheme>(unit_vectors);
}

TEST(thorup_zhang, is_5_independent_and_not_6) {
  EXPECT_EQ(thorup_zhang::spec().claimed, claim::independent(5));
  EXPECT_EQ((enumerate_family<basic_tabulation<thorup_zhang_scheme<2, 2, 5>, 1>>().independence()), 5U);
}

TEST(thorup_zhang, no_two_pairs_of_keys_read_the_same_cells) {
  EXPECT_TRUE(pairs_never_cancel(cells_read<thorup_zhang_scheme<4, 2, 17>>()));
  EXPECT_TRUE(pairs_never_cancel(cells_read<thorup_zhang_scheme<3, 3, 11>>()));
  EXPECT_TRUE(pairs_never_cancel(cells_read<thorup_zhang_scheme<2, 4, 7>>()));
  EXPECT_TRUE(pairs_never_cancel(cells_read<derived_character_scheme<sum_of_characters, 7>>()));
  EXPECT_FALSE(pairs_never_cancel(cells_read<simple_tabulation_scheme<2, 4>>()));
}

TEST(thorup_zhang, xor_or_a_wrapped_sum_leaves_only_3_independence) {
  using with_xor = basic_tabulation<derived_character_scheme<xor_of_characters, 4>, 1>;
  using with_wrapped_sum = basic_tabulation<derived_character_scheme<wrapped_sum_of_characters, 4>, 1>;
  EXPECT_EQ(enumerate_family<with_xor>().independence(), 3U);
  EXPECT_EQ(enumerate_family<with_wrapped_sum>().independence(), 3U);
}

TEST(thorup_zhang, needs_only_5_independent_tables) {
  // A cell is the xor of the seed bits that its word marks. Marking (1, c, c^3) over GF(16), with separate seed bits
  // for each table, makes a table 5-independent and not 6. The constant keeps any odd number of keys from cancelling.
  const auto tables_with_cubes = [](std::uint64_t cube_mask) {
    chosen_cells tables;
    unsigned first_bit = 0;
    for (const std::uint64_t size : {8U, 8U, 11U}) {
      for (std::uint64_t character = 0; character < size; ++character) {
        const auto c = binary_field<4>::from_number(character);
        tables.cells.push_back((1 | character << 1 | ((c * c * c).number() & cube_mask) << 5) << first_bit);
      }
      first_bit += 9;
    }
    return values_with<thorup_zhang_scheme<3, 2, 11>>(tables);
  };
  EXPECT_TRUE(pairs_never_cancel(tables_with_cubes(15)));
  EXPECT_FALSE(pairs_never_cancel(tables_with_cubes(0))) << "3-independent tables are not enough";
}

using residue_matrix = std::vector<std::vector<std::uint64_t>>;

bool is_invertible_mod(std::uint64_t prime, residue_matrix rows) {
  for (std::size_t column = rows.size(); column-- > 0; rows.pop_back()) {
    const auto pivot = std::ranges::find_if(rows, [column](const auto& row) { return row[column] != 0; });
    if (pivot == rows.end()) return false;
    std::swap(*pivot, rows.back());
    for (std::size_t row = 0; row < column; ++row) {
      for (std::size_t j = 0; j < column; ++j) {
        rows[row][j] = (rows[row][j] * rows.back()[column] + (prime - rows[row][column]) * rows.back()[j]) % prime;
      }
    }
  }
  return true;
}

TEST(thorup_zhang, every_square_part_of_the_shipped_matrix_is_invertible) {
  constexpr std::uint64_t prime = 257;
  ASSERT_FALSE(is_invertible_mod(prime, {{1, 2}, {129, 1}}));
  residue_matrix matrix(8);
  for (std::size_t i = 0; i < 8; ++i) {
    thorup_zhang::scheme::for_each_cell(std::uint64_t{1} << (8 * i), [&](std::size_t cell) {
      if (cell >= 8 * 256) matrix[i].push_back((cell - 8 * 256) % prime);
    });
    ASSERT_EQ(matrix[i].size(), 7U);
  }
  for_every_outcome([&](outcome_odometer& source) {
    const std::uint64_t rows = source.below(1 << 8);
    const std::uint64_t columns = source.below(1 << 7);
    if (std::popcount(rows) != std::popcount(columns)) return;
    residue_matrix part;
    for (std::uint64_t i = rows; i != 0; i &= i - 1) {
      part.emplace_back();
      for (std::uint64_t j = columns; j != 0; j &= j - 1) {
        part.back().push_back(
            matrix[static_cast<std::size_t>(std::countr_zero(i))][static_cast<std::size_t>(std::countr_zero(j))]);
      }
    }
    ASSERT_TRUE(is_invertible_mod(prime, part)) << "rows " << rows << ", columns " << columns;
  });
}

}  // namespace
}  // namespace kwise
