#include <gtest/gtest.h>

#include <kwise/families/thorup_zhang.hpp>
#include <vector>

namespace kwise {
namespace {

std::vector<std::size_t> byte_cells(std::uint64_t key) {
  std::vector<std::size_t> cells(8);
  for (std::size_t i = 0; i < 8; ++i) cells[i] = 256 * i + (key >> (8 * i)) % 256;
  return cells;
}

std::vector<std::size_t> byte_and_cauchy_cells(std::uint64_t key) {
  std::vector<std::size_t> cells = byte_cells(key);
  for (std::size_t j = 0; j < 7; ++j) {
    std::size_t derived = 0;
    for (std::size_t i = 0; i < 8; ++i) {
      std::size_t multiple = cells[i] % 256;
      while (multiple % (i + j + 1) != 0) multiple += 257;
      derived += multiple / (i + j + 1);
    }
    cells.push_back(8 * 256 + 257 * j + derived % 257);
  }
  return cells;
}

template <hash_family Family>
void expect_xor_of_cells(std::vector<std::size_t> (*cells_of)(std::uint64_t)) {
  word_stream words(3);
  word_stream same_words = words;
  const Family function = Family::draw(words);
  std::vector<std::uint64_t> table(Family::scheme::cell_count);
  for (std::uint64_t& cell : table) cell = same_words();

  std::vector<std::uint64_t> keys{0, 1, 255, 256, std::uint64_t{1} << 63, detail::low_mask(64)};
  while (keys.size() < 1000) keys.push_back(words());
  for (const std::uint64_t key : keys) {
    std::uint64_t expected = 0;
    for (const std::size_t cell : cells_of(key)) expected ^= table.at(cell);
    ASSERT_EQ(function(key), expected) << key;
  }
}

TEST(tabulation, xors_one_cell_for_each_byte) { expect_xor_of_cells<simple_tabulation>(byte_cells); }

TEST(thorup_zhang, derives_seven_characters_by_the_cauchy_matrix) {
  expect_xor_of_cells<thorup_zhang>(byte_and_cauchy_cells);
}

TEST(tabulation, the_reads_that_it_names_are_those_of_its_value) {
  word_stream words(4);
  const auto function = thorup_zhang::draw(words);
  const std::uint64_t key = words();
  std::uint64_t value = 0;
  std::size_t bytes_read = 0;
  function.for_each_read(key, [&](const void* address, std::size_t bytes) {
    if (bytes == sizeof value) value ^= detail::load_unaligned<std::uint64_t>(address);
    bytes_read += bytes;
  });
  EXPECT_EQ(value, function(key));
  EXPECT_EQ(bytes_read, 15U * 8 + 8 * 16) << "15 cells, and 8 rows of products";
}

}  // namespace
}  // namespace kwise
