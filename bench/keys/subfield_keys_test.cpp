#include <gtest/gtest.h>

#include <kwise/fields/binary_field.hpp>
#include <set>

#include "bench/keys/key_set.hpp"

namespace kwise {
namespace {

// GF(2^d) is the 2^d roots of x^(2^d) = x.
TEST(subfield_keys, start_with_each_subfield_in_turn) {
  for (const unsigned degree : {1U, 2U, 4U, 8U}) {
    const any_keys keys = generated_keys("subfield")->take(std::size_t{1} << degree, UINT64_MAX, word_stream(1));
    const std::vector<std::uint64_t>& stored = std::get<integer_keys>(keys).stored;
    EXPECT_EQ(std::set(stored.begin(), stored.end()).size(), std::size_t{1} << degree);
    for (const std::uint64_t key : stored) {
      gf2_64 power = gf2_64::from_number(key);
      for (unsigned squarings = 0; squarings < degree; ++squarings) power = power * power;
      EXPECT_EQ(power.number(), key);
    }
  }
}

}  // namespace
}  // namespace kwise
