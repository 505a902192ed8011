#include "baselines/practical/integer_hashes.hpp"

#include <absl/hash/hash.h>
#include <gmock/gmock.h>
#include <murmurhash.h>

#include <array>
#include <boost/version.hpp>
#include <kwise/word_stream.hpp>
#include <tuple>

#if BOOST_VERSION / 100 == 1081
#include <boost/unordered/detail/xmx.hpp>
#endif

namespace kwise::detail::everyday {
namespace {

using testing::ElementsAre;

std::array<std::uint64_t, 4> on_sample_keys(const auto& hash) {
  return {hash(1), hash(100), hash(0x0123456789abcdef), hash(~std::uint64_t{0})};
}

TEST(integer_hashes, identity_is_that_of_libstdcxx) {
  EXPECT_EQ(on_sample_keys(identity), on_sample_keys(std::hash<std::uint64_t>()));
}

TEST(integer_hashes, fibonacci_multiplies_by_the_golden_ratios_fraction) {
  // f = 1 / the golden ratio is the root of f^2 + f = 1, so the multiplier is the last word for which that sum fits.
  const auto fits = [](std::uint64_t f) { return high_word(uint128{f} * f) <= ~f; };
  EXPECT_TRUE(fits(fibonacci(1)));
  EXPECT_FALSE(fits(fibonacci(1) + 1));
  EXPECT_EQ(fibonacci(3), 3 * fibonacci(1));
}

TEST(integer_hashes, abseil_2022_agrees_with_the_library) {
#if defined(ABSL_LTS_RELEASE_VERSION) && ABSL_LTS_RELEASE_VERSION == 20220623
  const std::uint64_t seed = absl::Hash<std::tuple<>>()({});  // nothing is mixed in
  EXPECT_EQ(on_sample_keys([seed](std::uint64_t key) { return abseil_2022(key, seed); }),
            on_sample_keys(absl::Hash<std::uint64_t>()));
#else
  GTEST_SKIP() << "this is another version of Abseil";
#endif
}

TEST(integer_hashes, boost_xmx_agrees_with_the_library) {
#if BOOST_VERSION / 100 == 1081
  EXPECT_EQ(on_sample_keys(boost_xmx), on_sample_keys(boost::unordered::detail::xmx));
#else
  GTEST_SKIP() << "this is another version of Boost";
#endif
}

TEST(integer_hashes, murmur3_finalizer_agrees_with_libmurmurhash) {
  word_stream words(1);
  for (int i = 0; i < 100; ++i) {
    // On no bytes, the 128-bit hash's halves are f(2s) + f(3s) and f(2s) + 2 f(3s), for the finalizer f.
    const auto seed = static_cast<std::uint32_t>(words());
    std::array<std::uint64_t, 2> halves{};
    lmmh_x64_128("", 0, seed, halves.data());
    const std::uint64_t mask = words();
    ASSERT_EQ(murmur3_finalizer(3 * std::uint64_t{seed} ^ mask, mask), halves[1] - halves[0]);
  }
}

TEST(integer_hashes, fxhash2_gives_the_values_in_the_tests_of_rustc_hash_2_1_1) {
  EXPECT_THAT(on_sample_keys(fxhash2),
              ElementsAre(12157901119326311915U, 16751747135202103309U, testing::_, 6288842954450348564U));
}

// The values below were printed by the libraries themselves.

TEST(integer_hashes, java_agrees_with_openjdk_17) {
  EXPECT_THAT((std::array{java(1), java(100'000), java(0x0123456789abcdef), java(0xfedcba9800000001)}),
              ElementsAre(1, 0x186a1, 0x88880000, 0xfedc4445));
}

TEST(integer_hashes, fxhash1_agrees_with_rustc_hash_1_1_0) {
  EXPECT_THAT(on_sample_keys(fxhash1),
              ElementsAre(0x517cc1b727220a95, 0xd4bbab8b494c2234, 0x56cc4aad99c8321b, 0xae833e48d8ddf56b));
}

TEST(integer_hashes, abseil_2026_agrees_with_release_20260817) {
  EXPECT_THAT(on_sample_keys([](std::uint64_t key) { return abseil_2026(key, 0x4c0); }),
              ElementsAre(0x3238e5ffef3c1af6, 0x64fb9786c5c622c1, 0x74de795bf57ddb83, 0xb412e3e0cedd6dfa));
}

TEST(integer_hashes, boost_mulx_agrees_with_release_1_86) {
  EXPECT_THAT(on_sample_keys(boost_mulx),
              ElementsAre(0x9e3779b97f4a7c15, 0xcdab8c75b9187809, 0x0c27a443d5ff218e, 0xffffffffffffffff));
}

TEST(integer_hashes, foldhash_agrees_with_release_0_2_0) {
  EXPECT_THAT(on_sample_keys([](std::uint64_t key) { return foldhash(key, 0x243f6a8885a308d3, 0x1bc7913d0805b890); }),
              ElementsAre(0xff321b14817720b1, 0x6d3ecd915991b994, 0xa67829b739579f34, 0x5a8cc8db396e75a7));
}

}  // namespace
}  // namespace kwise::detail::everyday
