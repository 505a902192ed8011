#include "baselines/practical/string_hashes.hpp"

#include <gtest/gtest.h>
#include <murmurhash.h>
#include <wyhash/wyhash.h>

#include <boost/crc.hpp>
#include <kwise/detail/bits.hpp>
#include <kwise/word_stream.hpp>
#include <string>

namespace kwise::detail {
namespace {

/// On every length that takes another route, each with a seed of its own.
void expect_same_values(const auto& ours, const auto& theirs) {
  word_stream words(1);
  for (std::string text; text.size() < 300; text += static_cast<char>(words())) {
    const std::uint64_t seed = words();
    ASSERT_EQ(ours(text, seed), theirs(text, seed)) << text.size() << " bytes";
  }
}

TEST(string_hashes, crc32c_agrees_with_boost) {
  expect_same_values(everyday::crc32c, [](const std::string& text, std::uint64_t seed) {
    // Boost takes the first remainder unreflected.
    boost::crc_optimal<32, 0x1edc6f41, 0, 0xffffffff, true, true> crc(
        static_cast<std::uint32_t>(reverse_bits(~seed) >> 32));
    crc.process_bytes(text.data(), text.size());
    return crc.checksum();
  });
  EXPECT_EQ(everyday::crc32c("123456789", 0), 0xe3069283);
}

TEST(string_hashes, fnv1a_gives_the_published_values) {
  EXPECT_EQ(everyday::fnv1a(""), 0xcbf29ce484222325);
  EXPECT_EQ(everyday::fnv1a("a"), 0xaf63dc4c8601ec8c);
  EXPECT_EQ(everyday::fnv1a("foobar"), 0x85944171f73967e8);
}

TEST(string_hashes, murmur3_agrees_with_libmurmurhash) {
  expect_same_values(everyday::murmur3, [](const std::string& text, std::uint64_t seed) {
    std::uint32_t value = 0;
    lmmh_x86_32(text.data(), static_cast<unsigned>(text.size()), static_cast<std::uint32_t>(seed), &value);
    return value;
  });
}

TEST(string_hashes, wyhash_agrees_with_its_own_header) {
#if defined(wyhash_final_version)
  expect_same_values(everyday::wyhash, [](const std::string& text, std::uint64_t seed) {
    return wyhash(text.data(), text.size(), seed, _wyp);
  });
#else
  GTEST_SKIP() << "this is another version of wyhash";
#endif
}

}  // namespace
}  // namespace kwise::detail
