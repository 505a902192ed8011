#include "bench/keys/key_set.hpp"

#include <gmock/gmock.h>

#include <algorithm>
#include <bit>
#include <set>

#include "bench/keys/real_keys.hpp"
#include "support/testing/refusal.hpp"

namespace kwise {
namespace {

using testing::HasSubstr;
using words_list = std::vector<std::uint64_t>;

integer_keys generated_integers(std::string_view name, std::size_t count, std::uint64_t max_key = UINT64_MAX,
                                std::uint64_t seed = 1) {
  return std::get<integer_keys>(generated_keys(name)->take(count, max_key, word_stream(seed)));
}

std::string refusal_to_generate(std::string_view name, std::size_t count, std::uint64_t max_key = UINT64_MAX) {
  return refusal_of([&] { generated_integers(name, count, max_key); });
}

template <class Key>
std::set<Key> stored_and_absent(const key_set<Key>& keys) {
  std::set<Key> all(keys.stored.begin(), keys.stored.end());
  all.insert(keys.absent.begin(), keys.absent.end());
  return all;
}

TEST(key_set, every_source_gives_distinct_keys_that_repeat_with_the_seed) {
  for (const key_generator_entry& entry : key_generators()) {
    const std::string name =
        entry.name.ends_with(":N") ? entry.name.substr(0, entry.name.size() - 1) + "12" : entry.name;
    SCOPED_TRACE(name);
    const auto source = generated_keys(name);
    EXPECT_EQ(source->name(), name);
    for (const std::size_t count : {0U, 1U, 3U, 2500U}) {
      const any_keys taken = source->take(count, UINT64_MAX, word_stream(1));
      EXPECT_EQ(std::holds_alternative<string_keys>(taken), source->has_strings());
      const auto check = [&](const auto& keys) {
        EXPECT_EQ(keys.stored.size(), count);
        EXPECT_EQ(keys.absent.size(), count);
        EXPECT_EQ(stored_and_absent(keys).size(), 2 * count);
        EXPECT_TRUE(source->take_stored(count, UINT64_MAX, word_stream(1)) == key_list(keys.stored));
      };
      std::visit(check, taken);
    }
  }
}

TEST(key_set, everyday_patterns_are_what_their_names_say) {
  EXPECT_EQ(generated_integers("pointers:48", 2).stored, (words_list{0x7f3a00000000, 0x7f3a00000030}));
  EXPECT_EQ(generated_integers("milliseconds:60", 2).stored, (words_list{1'704'067'200'000, 1'704'067'260'000}));
  EXPECT_EQ(generated_integers("pairs:8", 4).absent, (words_list{0x200, 0x201, 0x300, 0x301}));
  EXPECT_EQ(generated_integers("triples:4", 8).stored, (words_list{0, 1, 0x10, 0x11, 0x100, 0x101, 0x110, 0x111}));
  EXPECT_EQ(generated_integers("doubles:2", 3).stored, (words_list{0, 0x3fe0000000000000, 0x3ff0000000000000}));
  EXPECT_EQ(generated_integers("swapped", 2).stored, (words_list{0, 1ULL << 56}));
  EXPECT_EQ(generated_integers("digits", 13).stored.back(), 0x3231303030303030U);
  const auto letters = std::get<string_keys>(generated_keys("letters")->take(26, UINT64_MAX, word_stream(1)));
  EXPECT_EQ(letters.stored.back() + letters.absent.front(), "zaa");
}

TEST(key_set, an_everyday_pattern_that_would_overflow_is_refused) {
  for (const char* name : {"pairs:60", "pairs:64", "triples:32", "pointers:2^60", "nanoseconds:2^40", "pairs:0"})
    EXPECT_THROW(generated_integers(name, 1000), input_error) << name;
}

TEST(key_set, fixed_shapes_continue_into_the_absent_keys) {
  constexpr std::uint64_t row = 1ULL << 32;
  EXPECT_EQ(generated_integers("dense", 3).stored, (words_list{0, 1, 2}));
  EXPECT_EQ(generated_integers("dense", 3).absent, (words_list{3, 4, 5}));
  EXPECT_EQ(generated_integers("stride:4k", 2).absent, (words_list{8192, 12288}));
  EXPECT_EQ(generated_keys("stride:2^12")->name(), "stride:4096");
  EXPECT_EQ(generated_integers("grid", 4).stored, (words_list{0, 1, row, row + 1}));
  EXPECT_EQ(generated_integers("grid", 4).absent, (words_list{2 * row, 2 * row + 1, 3 * row, 3 * row + 1}));
  EXPECT_EQ(generated_integers("hypercube", 4).stored, (words_list{0, 1, 0x100, 0x101}));
  EXPECT_EQ(generated_integers("hypercube", 1024).stored.back(), 0x0101010101010303U);
}

TEST(key_set, intervals_are_eight_runs_far_apart) {
  const words_list stored = generated_integers("intervals", 800).stored;
  const std::set<std::uint64_t> sorted(stored.begin(), stored.end());
  std::multiset<std::uint64_t> gaps;
  for (auto key = std::next(sorted.begin()); key != sorted.end(); ++key) gaps.insert(*key - *std::prev(key));
  EXPECT_EQ(gaps.count(1), 792U);
  EXPECT_GT(*gaps.upper_bound(1), 1ULL << 60);
}

TEST(key_set, a_subspace_is_closed_under_exclusive_or) {
  const words_list stored = generated_integers("subspace", 32).stored;
  std::set<std::uint64_t> sums;
  for (const std::uint64_t a : stored) {
    for (const std::uint64_t b : stored) sums.insert(a ^ b);
  }
  EXPECT_EQ(sums, std::set(stored.begin(), stored.end()));
}

TEST(key_set, random_shapes_follow_the_seed_and_keep_to_the_domain) {
  for (const char* name : {"random", "intervals", "subspace"}) {
    EXPECT_NE(generated_integers(name, 9, UINT64_MAX, 1).stored, generated_integers(name, 9, UINT64_MAX, 2).stored);
    for (const std::uint64_t max_key : words_list{1000, (1ULL << 32) - 1, (1ULL << 61) - 2}) {
      const auto all = stored_and_absent(generated_integers(name, 100, max_key));
      EXPECT_EQ(all.size(), 200U) << name;
      EXPECT_LE(*all.rbegin(), max_key) << name;
      EXPECT_GT(*all.rbegin(), max_key / 4) << name;
    }
  }
}

TEST(key_set, random_keys_can_fill_a_domain_of_any_size) {
  for (std::size_t count = 1; count <= 70; ++count) {
    EXPECT_EQ(stored_and_absent(generated_integers("random", count, 2 * count - 1)).size(), 2 * count);
  }
  EXPECT_EQ(stored_and_absent(generated_integers("subspace", 128, 255)).size(), 256U);
}

/// The most that any bit strays from being set half the time, in standard deviations, in the differences and the
/// exclusive-ors of keys a power of two apart.
double worst_bias_between_neighbours(const words_list& keys, unsigned bits) {
  constexpr std::size_t pairs = 1024;
  double worst = 0;
  for (std::size_t distance = 1; distance <= pairs; distance *= 4) {
    std::vector<int> ones(2 * bits);
    for (std::size_t pair = 0; pair < pairs; ++pair) {
      const std::size_t first = pair / distance * 2 * distance + pair % distance;
      const std::uint64_t a = keys[first];
      const std::uint64_t b = keys[first + distance];
      for (unsigned bit = 0; bit < bits; ++bit) {
        ones[bit] += static_cast<int>((a - b) >> bit & 1);
        ones[bits + bit] += static_cast<int>((a ^ b) >> bit & 1);
      }
    }
    for (const int count : ones) worst = std::max(worst, std::abs(count - 512) / 16.0);
  }
  return worst;
}

TEST(key_set, random_keys_are_linear_in_neither_sense) {
  // 2,172 counts, each beyond 6 standard deviations with chance 2e-9: a false alarm has chance below 1e-5.
  for (const unsigned bits : {24U, 32U, 61U, 64U}) {
    EXPECT_LT(worst_bias_between_neighbours(generated_integers("random", 2048, UINT64_MAX >> (64 - bits)).stored, bits),
              6);
  }
  EXPECT_GT(worst_bias_between_neighbours(generated_integers("subspace", 2048).stored, 64), 6);
  EXPECT_GT(worst_bias_between_neighbours(generated_integers("stride:0x9e3779b97f4a7", 2048).stored, 52), 6);
}

TEST(key_set, strings_lie_on_both_sides_of_the_small_string_size) {
  std::set<std::size_t> lengths;
  const key_list keys = generated_keys("strings")->take_stored(4000, 0, word_stream(1));
  for (const std::string& key : std::get<std::vector<std::string>>(keys)) lengths.insert(key.size());
  EXPECT_EQ(*lengths.begin(), 6U);
  EXPECT_EQ(*lengths.rbegin(), 64U);
  EXPECT_EQ(lengths.size(), 59U);
}

TEST(key_set, keys_outside_the_domain_are_refused_and_never_reduced) {
  EXPECT_THAT(refusal_to_generate("grid", 4, UINT32_MAX), HasSubstr("'grid' has the key 4294967296"));
  EXPECT_THAT(refusal_to_generate("macs", 100, 0xffff), HasSubstr("takes keys up to 65535"));
  EXPECT_EQ(refusal_to_generate("dense", 128, 255), "accepted");
  EXPECT_THAT(refusal_to_generate("dense", 129, 255), HasSubstr("too few"));
  EXPECT_THAT(refusal_to_generate("subspace", 65, 254), HasSubstr("too few"));
  EXPECT_THAT(refusal_to_generate("intervals", 100, 255), HasSubstr("too few"));
}

TEST(key_set, bad_requests_are_refused) {
  EXPECT_EQ(refusal_to_generate("stride:2^62", 2), "accepted");
  EXPECT_THAT(refusal_to_generate("stride:2^62", 3), HasSubstr("overflows"));
  EXPECT_THAT(refusal_to_generate("stride:0", 3), HasSubstr("1 or more"));
  EXPECT_THAT(refusal_to_generate("stride:N", 3), HasSubstr("whole number"));
  EXPECT_THAT(refusal_to_generate("stride", 3), HasSubstr("mean 'stride:N'"));
  EXPECT_THAT(refusal_to_generate("random", 1ULL << 63), HasSubstr("memory"));
  EXPECT_THAT(refusal_to_generate("macs", 1 << 20), HasSubstr("too few"));
  EXPECT_THAT(refusal_of([] { detail::word_keys("/no/such/list"); }), HasSubstr("install the package wamerican"));
}

TEST(key_set, all_mac_prefixes_go_in_beside_absent_ones_of_24_bits) {
  const std::size_t size = *generated_keys("macs")->size();
  EXPECT_GT(size, 30'000U);
  const integer_keys keys = generated_integers("macs", size, 0xffffff);
  EXPECT_EQ(stored_and_absent(keys).size(), 2 * size);
  EXPECT_EQ(std::ranges::count(keys.stored, 0x002272U), 1);  // looks decimal
  EXPECT_EQ(std::ranges::count(keys.stored, 0xf4bd9eU), 1);  // has a quoted comma in its row
}

}  // namespace
}  // namespace kwise
