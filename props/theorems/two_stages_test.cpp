// T5: what narrow5 rests on.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <kwise/families/multiply_shift.hpp>
#include <kwise/families/narrow5.hpp>
#include <kwise/formulas.hpp>

#include "props/testing/every_outcome.hpp"
#include "props/testing/probed_table.hpp"

namespace kwise {
namespace {

TEST(two_stages, a_key_expects_to_share_its_short_number_with_at_most_2n_over_their_range) {
  using first_stage = basic_multiply_shift<12, 8>;
  constexpr std::uint64_t keys = 32;
  for (const std::uint64_t stride : {1U, 3U, 8U, 96U, 128U}) {
    std::array<std::uint64_t, keys> partners{};
    std::uint64_t draws = 0;
    for_every_outcome([&](outcome_odometer& source) {
      const first_stage shorten = first_stage::draw(source);
      ++draws;
      for (std::uint64_t i = 0; i < keys; ++i) {
        for (std::uint64_t j = 0; j < keys; ++j) partners[i] += i != j && shorten(i * stride) == shorten(j * stride);
      }
    });
    EXPECT_LE(std::ranges::max(partners) * 256, 2 * (keys - 1) * draws) << "stride " << stride;
  }
}

constexpr unsigned two_stage_slot_bits = 10;
constexpr std::uint64_t two_stage_slots = 1U << two_stage_slot_bits;
constexpr std::uint64_t two_stage_keys = two_stage_slots * 2 / 3;

/// How many standard errors the mean probes of a hit lie from Knuth's, on the multiples of `stride`.
template <class Draw>
double errors_from_knuth(std::uint64_t stride, Draw draw) {
  constexpr int draws = 200;
  word_stream words(stride);
  double sum = 0;
  double squares = 0;
  for (int i = 0; i < draws; ++i) {
    const auto function = draw(words);
    key_placement placement{two_stage_slots};
    for (std::uint64_t j = 0; j < two_stage_keys; ++j)
      placement.homes.push_back(function(j * stride) >> (64 - two_stage_slot_bits));
    const double probes = static_cast<double>(probe_flat_map(placement).hit_probes) / two_stage_keys;
    sum += probes;
    squares += probes * probes;
  }
  const double mean = sum / draws;
  const double error = std::sqrt((squares / draws - mean * mean) / (draws - 1));
  return std::abs(mean - linear_probing_hit_probes(two_stage_slots, two_stage_keys)) / error;
}

// Six standard errors of a nearly normal mean, four times: a false alarm less than once in a million.
TEST(two_stages, narrow5_costs_what_knuth_says_on_progressions_unless_the_short_number_is_too_short) {
  const auto shipped = [](word_stream& words) {
    return [function = narrow5::draw(words)](std::uint64_t key) { return left_aligned_value(function, key); };
  };
  for (const std::uint64_t stride : {1ULL, 19739ULL << 17, 1ULL << 34, 1ULL << 54})
    EXPECT_LT(errors_from_knuth(stride, shipped), 6) << "stride " << stride;

  const auto too_short = [](word_stream& words) {
    const auto shorten = basic_multiply_shift<64, two_stage_slot_bits - 2>::draw(words);
    return [shorten, function = polynomial<5>::draw(words)](std::uint64_t key) { return function(shorten(key)); };
  };
  EXPECT_GT(errors_from_knuth(1, too_short), 6);
}

}  // namespace
}  // namespace kwise
