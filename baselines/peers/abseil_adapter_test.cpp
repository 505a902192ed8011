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

TEST(abseil_layout, counting_comparisons_accepts_the_built_layout_and_refuses_the_other) {
  for (const abseil_layout layout : {abseil_layout::low_tag, abseil_layout::top_tag})
    EXPECT_EQ(abseil_reads(layout), layout == built_abseil_layout);
}

template <abseil_layout Layout>
struct abseil_routes {
  template <class Function>
  using adapter = abseil_adapter<Function, Layout>;

  static constexpr bool has_low_tag = Layout == abseil_layout::low_tag;
  static std::uint64_t position(std::uint64_t hash, std::uint64_t slots) {
    return (has_low_tag ? hash >> 7 : hash) % slots;
  }
  static std::uint64_t tag(std::uint64_t hash) { return has_low_tag ? hash % 128 : hash >> 57; }

  static void expect_top_bits_in_a_growing_table() {
    const adapter<multiply_shift> identity(multiply_shift(1));
    const adapter<basic_multiply_add_shift<16, 16, 32>> narrow({uint128{1} << 16, 0});
    for (unsigned bit = 0; bit < 16; ++bit) {
      EXPECT_EQ(position(identity(std::uint64_t{1} << (63 - bit)), 1ULL << 40), 1U << bit);
      EXPECT_EQ(position(narrow(std::uint64_t{1} << (15 - bit)), 1ULL << 40), 1U << bit);
    }
  }

  static void expect_home_slots_and_whole_tags() {
    word_stream words(1);
    const auto function = polynomial<2, mersenne61>::draw(words);
    const adapter<polynomial<2, mersenne61>> fixed(function, 1024);
    const adapter<polynomial<2, mersenne61>> growing(function);
    for (std::uint64_t key = 0; key < 100; ++key) {
      EXPECT_EQ(position(fixed(key), 1024), function(key) >> (61 - 10));
      EXPECT_EQ(tag(fixed(key)), (function(key) >> (61 - 17)) % 128);
      EXPECT_EQ(position(growing(key), 1ULL << 54), function(key) >> 7);
      EXPECT_EQ(tag(growing(key)), function(key) % 128);
    }
  }
};

TEST(abseil_adapter, a_growing_table_takes_its_position_from_the_top_bits_whatever_its_size) {
  abseil_routes<abseil_layout::low_tag>::expect_top_bits_in_a_growing_table();
  abseil_routes<abseil_layout::top_tag>::expect_top_bits_in_a_growing_table();
}

TEST(abseil_adapter, a_table_of_fixed_size_gets_the_home_slot_as_its_position_and_every_table_a_whole_tag) {
  abseil_routes<abseil_layout::low_tag>::expect_home_slots_and_whole_tags();
  abseil_routes<abseil_layout::top_tag>::expect_home_slots_and_whole_tags();
}

}  // namespace
}  // namespace kwise
