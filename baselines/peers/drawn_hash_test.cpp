#include "baselines/peers/drawn_hash.hpp"

#include <gtest/gtest.h>

#include <kwise/families/dot_product.hpp>
#include <kwise/families/multiply_shift.hpp>
#include <kwise/families/polynomial.hpp>
#include <set>
#include <string>

namespace kwise {
namespace {

template <class Hash>
std::size_t positions_of_strided_keys(position_bits read) {
  word_stream words(1);
  const Hash hash(words);
  std::set<std::size_t> positions;
  for (std::uint64_t i = 0; i < 256; ++i) {
    positions.insert(read == position_bits::low ? hash(i << 32) & 0xff : hash(i << 32) >> 56);
  }
  return positions.size();
}

// Left where they are, the bits would give 1 position, and at most 32.
TEST(drawn_hash, moves_the_good_bits_to_where_the_table_reads) {
  using enum position_bits;
  EXPECT_GT((positions_of_strided_keys<drawn_hash<std::uint64_t, multiply_shift>>(low)), 32);
  EXPECT_GT((positions_of_strided_keys<drawn_hash<std::uint64_t, dot_product, top>>(top)), 32);
}

TEST(drawn_hash, leaves_a_wide_independent_value_as_it_is) {
  word_stream words(1);
  word_stream same_words(1);
  EXPECT_EQ((drawn_hash<std::uint64_t, polynomial<5>>(words)(7)), polynomial<5>::draw(same_words)(7));
  EXPECT_EQ((drawn_hash<std::string, polynomial<5>>(words)("seven")),
            with_strings<polynomial<5>>::draw(same_words)(std::string_view("seven")));
}

}  // namespace
}  // namespace kwise
