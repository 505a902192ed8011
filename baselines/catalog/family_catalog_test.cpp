#include "baselines/catalog/family_catalog.hpp"

#include <gtest/gtest.h>

#include <set>

namespace kwise {
namespace {

TEST(family_catalog, names_are_distinct_and_everyday_hashes_claim_nothing) {
  const std::vector<std::string> names = all_family_names();
  EXPECT_EQ(std::set(names.begin(), names.end()).size(), names.size());
  for (const family_entry& hash : everyday_catalog()) {
    EXPECT_EQ(find_family(hash.name), &hash);
    EXPECT_EQ(hash.spec.claimed.kind, claim_kind::none) << hash.name;
  }
}

TEST(family_catalog, a_low_home_is_the_value_modulo_the_slots) {
  for (const auto& [name, skipped] : {std::pair{"fxhash1", 0}, {"absl-2022", 7}, {"murmur3", 0}}) {
    for (const unsigned bits : {1U, 12U, 31U}) {
      word_stream words(1);
      word_stream same_words = words;
      const any_function raw = find_family(name)->draw(words);
      const any_function homed = find_family(name)->draw_for_slots(same_words, std::size_t{1} << bits);
      const std::vector<std::uint64_t> keys{3, 1'000'003, ~std::uint64_t{5}};
      std::vector<std::uint64_t> values(keys.size());
      homed.hash_batch(keys, values);
      for (std::size_t i = 0; i < keys.size(); ++i) {
        EXPECT_EQ(left_aligned_value(homed, keys[i]), values[i]);
        EXPECT_EQ(values[i] >> (64 - bits), (raw(keys[i]) >> skipped) % (std::uint64_t{1} << bits)) << name;
      }
    }
  }
}

}  // namespace
}  // namespace kwise
