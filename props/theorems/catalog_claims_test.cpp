// Every family of the catalog at full size, against the claim that it declares.
//
// Each check counts how often an event happens in 8192 draws, and fails if Chernoff's bound gives that count a chance
// below 1e-11. There are fewer than 100,000 such counts, so the false-alarm rate of this file is below 1e-6.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <kwise/formulas/balls_in_bins.hpp>
#include <vector>

#include "baselines/catalog/family_catalog.hpp"

namespace kwise {
namespace {

constexpr std::size_t full_size_draws = 8192;
constexpr unsigned most_keys_together = 6;

using key_tuple = std::array<std::uint64_t, most_keys_together>;

bool is_too_frequent(std::size_t count, double chance) {
  const double mean = chance * full_size_draws;
  const double delta = static_cast<double>(count) / mean - 1;
  return delta > 0 && chernoff_bound(mean, delta) < 1e-11;
}

/// Keys with the structure that the shipped families are known to dislike.
std::vector<key_tuple> awkward_tuples(const family_spec& spec) {
  const std::uint64_t top = spec.max_key;
  const std::uint64_t high = top / 2 + 1;
  return {{0, 1, 2, 3, 4, 5},
          {1, 3, 257, 259, 513, 515},
          {0, high, high / 2, high + high / 2, 1, high + 1},
          {high >> 3, 3 * (high >> 3), high >> 6, 3 * (high >> 6), high >> 32, 3 * (high >> 32)},
          {top, top - 1, top >> 1, top >> 8, top >> 32, 0}};
}

/// The values of one tuple of keys, in each draw.
using tuple_values = std::vector<key_tuple>;

bool refutes_independence(const tuple_values& draws, unsigned output_bits, unsigned k) {
  const unsigned width = std::max(1U, 5 / k);
  for (const unsigned shift : {0U, (output_bits - width) / 2, output_bits - width}) {
    std::vector<std::size_t> counts(std::size_t{1} << (k * width));
    for (const key_tuple& values : draws) {
      std::size_t cell = 0;
      for (unsigned i = 0; i < k; ++i) cell = cell << width | (values[i] >> shift & detail::low_mask(width));
      ++counts[cell];
    }
    if (is_too_frequent(std::ranges::max(counts), 1 / static_cast<double>(counts.size()))) return true;
  }
  return false;
}

bool refutes_universality(const tuple_values& draws, unsigned output_bits, unsigned c) {
  for (const unsigned top_bits : {2U, 5U, 12U}) {
    for (std::size_t first = 0; first < most_keys_together; first += 2) {
      std::size_t collisions = 0;
      for (const key_tuple& values : draws) {
        collisions += (values[first] ^ values[first + 1]) >> (output_bits - top_bits) == 0 ? 1 : 0;
      }
      if (is_too_frequent(collisions, c / static_cast<double>(1U << top_bits))) return true;
    }
  }
  return false;
}

bool is_refuted_at_full_size(const family_entry& family, claim claimed) {
  const std::vector<key_tuple> tuples = awkward_tuples(family.spec);
  std::vector<tuple_values> values(tuples.size(), tuple_values(full_size_draws));
  word_stream words = word_stream(1).fork(family.name);
  std::uint64_t largest = 0;
  for (std::size_t draw = 0; draw < full_size_draws; ++draw) {
    const any_function function = family.draw(words);
    for (std::size_t i = 0; i < tuples.size(); ++i) {
      function.hash_batch(tuples[i], values[i][draw]);
      largest = std::max(largest, std::ranges::max(values[i][draw]));
    }
  }
  EXPECT_LE(largest, family.spec.max_value) << family.name;
  EXPECT_GT(largest, family.spec.max_value / 2) << family.name << " does not use its top bit";

  const unsigned bits = family.spec.output_bits();
  return std::ranges::any_of(values, [&](const tuple_values& draws) {
    if (claimed.kind == claim_kind::none) return false;
    if (claimed.kind == claim_kind::universal) return refutes_universality(draws, bits, claimed.order);
    const bool is_random = claimed.kind == claim_kind::pseudorandom;
    const unsigned k = is_random ? most_keys_together : std::min(claimed.order, most_keys_together);
    return refutes_independence(draws, bits, k) || (k >= 2 && refutes_universality(draws, bits, 1));
  });
}

TEST(catalog_claims, every_family_keeps_its_claim_at_full_size) {
  for (const family_entry& family : family_catalog()) {
    EXPECT_FALSE(is_refuted_at_full_size(family, family.spec.claimed)) << family.name;
  }
}

TEST(catalog_claims, the_same_test_refutes_claims_that_are_too_strong) {
  EXPECT_TRUE(is_refuted_at_full_size(*find_family("multiply-shift"), claim::universal(1)));
  EXPECT_TRUE(is_refuted_at_full_size(*find_family("multiply-shift"), claim::independent(1)));
  EXPECT_TRUE(is_refuted_at_full_size(*find_family("dot-product"), claim::universal(1)));
  EXPECT_TRUE(is_refuted_at_full_size(*find_family("poly3"), claim::independent(4)));
  EXPECT_TRUE(is_refuted_at_full_size(*find_family("tabulation"), claim::independent(4)));
}

}  // namespace
}  // namespace kwise
