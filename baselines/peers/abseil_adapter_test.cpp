#include "baselines/peers/abseil_adapter.hpp"

#include <absl/container/flat_hash_map.h>
#include <gtest/gtest.h>

#include <kwise/families/multiply_add_shift.hpp>
#include <kwise/families/multiply_shift.hpp>
#include <kwise/families/polynomial.hpp>

namespace kwise {
namespace {

struct counted_equality {
  std::size_t* comparisons;
  bool operator()(std::uint64_t a, std::uint64_t b) const {
    ++*comparisons;
    return a == b;
  }
};

/// Key comparisons per hit in the real Abseil table, on keys that differ only in their high bits.
double abseil_comparisons(const std::function<std::size_t(std::uint64_t)>& hash) {
  constexpr std::uint64_t count = 600;
  std::size_t comparisons = 0;
  absl::flat_hash_map<std::uint64_t, int, std::decay_t<decltype(hash)>, counted_equality> map(0, hash, {&comparisons});
  for (std::uint64_t i = 0; i < count; ++i) map[i << 32] = 0;
  comparisons = 0;
  for (std::uint64_t i = 0; i < count; ++i) static_cast<void>(map.contains(i << 32));
  return static_cast<double>(comparisons) / count;
}

TEST(abseil_adapter, makes_multiply_shift_usable_where_its_raw_value_is_not) {
  const multiply_shift function(0x9e3779b97f4a7c15);
  EXPECT_GT(abseil_comparisons(function), 250);
  EXPECT_LT(abseil_comparisons(abseil_adapter(function)), 1.5);
}

TEST(abseil_adapter, a_growing_table_takes_its_position_from_the_top_bits_whatever_its_size) {
  const abseil_adapter identity(multiply_shift(1));
  const abseil_adapter narrow(basic_multiply_add_shift<16, 16, 32>(uint128{1} << 16, 0));
  for (unsigned bit = 0; bit < 16; ++bit) {
    EXPECT_EQ(identity(std::uint64_t{1} << (63 - bit)) >> abseil_tag_bits, 1U << bit);
    EXPECT_EQ(narrow(std::uint64_t{1} << (15 - bit)) >> abseil_tag_bits, 1U << bit);
  }
}

TEST(abseil_adapter, a_table_of_fixed_size_gets_the_home_slot_as_its_position) {
  word_stream words(1);
  const auto function = polynomial<2, mersenne61>::draw(words);
  const abseil_adapter adapter(function, 1024);
  for (std::uint64_t key = 0; key < 100; ++key) {
    EXPECT_EQ(adapter(key) >> abseil_tag_bits, function(key) >> (61 - 10));
    EXPECT_EQ(abseil_adapter(function)(key), function(key));
  }
}

}  // namespace
}  // namespace kwise
