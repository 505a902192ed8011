#include "baselines/practical/xxhash_families.hpp"

#include <gtest/gtest.h>

#include <string>

// The shared library's own entry points. In this program their usual names mean the inlined copies.
extern "C" std::uint64_t library_xxh3(const void*, std::size_t, std::uint64_t) __asm__("XXH3_64bits_withSeed");
extern "C" std::uint64_t library_xxh64(const void*, std::size_t, std::uint64_t) __asm__("XXH64");

namespace kwise {
namespace {

template <hash_family Family>
void expect_values_of(std::uint64_t (*library)(const void*, std::size_t, std::uint64_t)) {
  word_stream words(1);
  // Past 1024 bytes, so that each of XXH3's routes is taken.
  for (std::string text; text.size() < 1100; text += static_cast<char>(words())) {
    const std::uint64_t seed = word_stream(words)();
    const Family function = Family::draw(words);
    const std::uint64_t key = words();
    ASSERT_EQ(function(key), library(&key, sizeof key, seed));
    ASSERT_EQ(function(text), library(text.data(), text.size(), seed)) << text.size() << " bytes";
  }
}

TEST(xxhash_families, xxh3_agrees_with_libxxhash) { expect_values_of<xxh3_family>(library_xxh3); }
TEST(xxhash_families, xxh64_agrees_with_libxxhash) { expect_values_of<xxh64_family>(library_xxh64); }

}  // namespace
}  // namespace kwise
