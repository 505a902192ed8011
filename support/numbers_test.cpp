#include "support/numbers.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <rapidcheck.h>

#include "support/fuzz/sizes.hpp"
#include "support/testing/refusal.hpp"

namespace kwise {
namespace {

TEST(numbers, counts_are_read_in_each_notation) {
  for (const char* text : {"4096", "0x1000", "0X1000", "2^12", "4k", "4K"})
    EXPECT_EQ(parse_count(text, ""), 4096U) << text;
  EXPECT_EQ(parse_count("3M", ""), 3U << 20);
  EXPECT_EQ(parse_count("5G", ""), 5ULL << 30);
  EXPECT_EQ(parse_count("2^63", ""), 1ULL << 63);
  EXPECT_EQ(parse_count("18446744073709551615", ""), UINT64_MAX);
}

TEST(numbers, a_bad_count_is_refused_and_never_wraps) {
  for (const char* text :
       {"", "-1", "1.5", "1e3", "k", "0x", "2^64", "2^-1", "12 ", "4kb", "17179869184G", "18446744073709551616"}) {
    EXPECT_THAT(refusal_of([&] { parse_count(text, "--slots"); }), testing::StartsWith("--slots must be")) << text;
  }
}

TEST(numbers, counts_read_back_as_written) {
  EXPECT_TRUE(rc::check([](std::uint64_t count) {
    RC_ASSERT(parse_count(fmt::format("{}", count), "") == count);
    RC_ASSERT(parse_count(fmt::format("{:#x}", count), "") == count);
    RC_ASSERT(parse_count(fmt::format("{}k", count >> 10), "") == count >> 10 << 10);
    const std::uint64_t power = std::uint64_t{1} << count % 64;
    RC_ASSERT(parse_count(format_size(static_cast<double>(power)), "") == power);
  }));
}

TEST(numbers, reals_are_finite_decimals_fractions_or_percentages) {
  for (const char* text : {"0.75", ".75", "3/4", "75%", "7.5e-1"}) EXPECT_EQ(parse_real(text, ""), 0.75) << text;
  for (const char* text : {"", "%", "0,75", "1/0", "1/", "nan", "inf", "1e999", "1/2/3"}) {
    EXPECT_THAT(refusal_of([&] { parse_real(text, "--load"); }), testing::StartsWith("--load must be")) << text;
  }
}

TEST(numbers, values_show_their_significant_digits) {
  const std::pair<double, const char*> cases[] = {
      {0, "0"},         {0.012345, "0.0123"}, {1.5, "1.50"},         {9.996, "10.0"},    {428.2, "428"},
      {999.7, "1,000"}, {-123.4, "-123"},     {-123456, "-123,456"}, {1e-7, "1.00e-07"}, {2e15, "2.00e+15"}};
  for (const auto& [value, text] : cases) EXPECT_EQ(format_number(value), text);
  EXPECT_EQ(format_number(1234.5678, 6), "1,234.57");
}

TEST(numbers, sizes_and_bytes_use_powers_of_two) {
  EXPECT_EQ(format_size(128), "128");
  EXPECT_EQ(format_size(256), "2^8");
  EXPECT_EQ(format_size(1'048'577), "1,048,577");
  EXPECT_EQ(format_bytes(1023), "1023 bytes");
  EXPECT_EQ(format_bytes(48 << 10), "48 KiB");
  EXPECT_EQ(format_bytes(3 << 29), "1.5 GiB");
}

TEST(numbers, reals_read_back_as_written) {
  EXPECT_TRUE(rc::check([](double real, std::int32_t above, std::uint16_t below) {
    RC_ASSERT(parse_real(fmt::format("{}", real), "") == real);
    RC_ASSERT(parse_real(fmt::format("{}%", above), "") == above / 100.0);
    RC_ASSERT(parse_real(fmt::format("{}/{}", above, below + 1), "") == above / (below + 1.0));
  }));
}

TEST(numbers, the_fuzz_target_passes_on_its_kept_inputs) {
  EXPECT_EQ(failures_on_kept_inputs(fuzz_sizes, KWISE_SOURCE_DIR "/support/fuzz/sizes"), "");
}

}  // namespace
}  // namespace kwise
