#include "baselines/catalog/worst_case_catalog.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <set>

namespace kwise {
namespace {

TEST(worst_case_catalog, names_a_family_for_each_independence) {
  for (const unsigned k : {2U, 3U, 4U}) {
    EXPECT_EQ(find_worst_case("worst" + std::to_string(k))->claimed, claim::independent(k));
  }
  EXPECT_EQ(find_worst_case("worst5"), nullptr);
}

TEST(worst_case_catalog, an_instance_has_the_drawn_homes_in_its_top_bits_and_noise_below) {
  for (const worst_case_entry& family : worst_case_catalog()) {
    for (const stratum_choice stratum : {stratum_choice(), stratum_choice(1)}) {
      word_stream words(1);
      word_stream same_words = words;
      const worst_case_instance instance = draw_instance(family, 256, words, stratum);
      const placement placed = family.place(256, same_words, stratum);
      std::vector<std::uint32_t> counts(256);
      for (const std::uint64_t value : instance.stored_values) ++counts[value >> 56];
      EXPECT_EQ(counts, placed.keys_at_home);
      EXPECT_EQ(instance.query_value >> 56, placed.query_slot);
      EXPECT_EQ(instance.weight == 1, !stratum);
      const std::set distinct(instance.stored_values.begin(), instance.stored_values.end());
      EXPECT_EQ(static_cast<double>(distinct.size()), 256 * family.load);
      EXPECT_FALSE(std::ranges::is_sorted(instance.stored_values, {}, [](std::uint64_t value) { return value >> 56; }));
    }
  }
}

}  // namespace
}  // namespace kwise
