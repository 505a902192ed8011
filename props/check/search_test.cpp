// Calibration. At a false-alarm rate of 10^-9 no test could see a miscalculation, so these use a loose rate on events
// whose bound is tight.
#include "props/check/search.hpp"

#include <gmock/gmock.h>

#include "props/check/binomial.hpp"
#include "props/check/testing/zoo_parts.hpp"

namespace kwise::check::detail {
namespace {

using zoo::seed;
using zoo::word;

constexpr std::uint64_t calibration_runs = 300;
/// The first confirmation gets half of this.
constexpr double loose_rate = 0.2;

std::uint64_t confirmations_of(const zoo::specimen& family, const event& happening, std::size_t draws) {
  std::uint64_t confirmed = 0;
  const options chosen{.false_alarm_rate = loose_rate};
  for (std::uint64_t run = 0; run < calibration_runs; ++run) {
    sampler source(*family.box, word_stream(run), 1);
    confirmed += search(source, parse_claim(family.claimed), chosen).confirm(happening, draws, "test") ? 1U : 0U;
  }
  return confirmed;
}

/// A sound checker fails this once in 10^6 seeds.
testing::AssertionResult is_within(std::uint64_t alarms, std::uint64_t runs, double rate) {
  if (log_binomial_tail(alarms, runs, rate) > std::log(1e-6)) return testing::AssertionSuccess();
  return testing::AssertionFailure() << alarms << " alarms in " << runs << " runs";
}

TEST(calibration, a_tight_bound_is_refuted_at_no_more_than_the_stated_rate) {
  const event worst_pair{.keys = {1UL << 59, 3UL << 59}};
  const auto hash = [](seed s, word x) { return (s[0] | 1) * x >> 61; };
  const std::uint64_t alarms =
      confirmations_of({"multiply-shift", "2-universal", zoo::widths(64, 3, 1), hash}, worst_pair, 1000);
  EXPECT_TRUE(is_within(alarms, calibration_runs, loose_rate / 2));
  // About 27 are expected: the test is not vacuous, and its level is not far below the stated one.
  EXPECT_GT(alarms, 5);
  EXPECT_EQ(confirmations_of({"multiply-shift", "universal", zoo::widths(64, 3, 1), hash}, worst_pair, 1000),
            calibration_runs);
}

TEST(calibration, tight_bounds_on_differences_and_minima_alarm_at_no_more_than_the_stated_rate) {
  const auto two_bits = [](seed s, word x) { return s[0] >> 2 * x & 3; };
  const std::vector<std::pair<const char*, event>> tight{
      {"almost-universal within 0.25", {.keys = {0UL, 1UL}}},
      {"xor-universal", {event_kind::xor_difference, {0UL, 1UL}, {3, 0}}},
      {"delta-universal", {event_kind::difference, {0UL, 1UL}, {3, 0}}},
      {"min-wise", {event_kind::least, {0UL, 1UL, 2UL}}},
      {"min-wise", {.kind = event_kind::least, .keys = {0UL, 1UL, 2UL}, .test = {.negated = true}}}};
  for (const auto& [claimed, happening] : tight) {
    const std::uint64_t alarms =
        confirmations_of({"two bits", claimed, zoo::widths(2, 2, 1), two_bits}, happening, 500);
    EXPECT_TRUE(is_within(alarms, calibration_runs, loose_rate / 2)) << claimed;
    EXPECT_GT(alarms, 5) << claimed;
  }
}

TEST(calibration, tight_slack_is_respected_only_if_declared) {
  const event likeliest{event_kind::values, {0UL, 1UL}, {0, 0}};
  const auto hash = [](seed s, word x) { return zoo::polynomial_mod(5, s, 2, x) % 4; };
  const subject_options shape{.max_key = 4, .max_value = 3, .seed_words = 2};
  const std::uint64_t alarms =
      confirmations_of({"mod 5", "2-independent", zoo::reduced_from(5, shape), hash}, likeliest, 500);
  EXPECT_TRUE(is_within(alarms, calibration_runs, loose_rate / 2));
  EXPECT_GT(alarms, 5);
  EXPECT_FALSE(is_within(confirmations_of({"mod 5", "2-independent", shape, hash}, likeliest, 500), calibration_runs,
                         loose_rate / 2));
}

TEST(calibration, repeats_alarm_at_no_more_than_the_stated_rate) {
  const event repeat{event_kind::repeat, {0UL, 1UL}, {255, 255}};
  const zoo::specimen sound{"16 bits", "2-independent", zoo::widths(1, 8, 2),
                            [](seed s, word x) { return s[x] & 255; }};
  const zoo::specimen short_one{"15 bits", "2-independent", zoo::widths(1, 8, 2),
                                [](seed s, word x) { return s[x] & (255 >> x); }};
  EXPECT_TRUE(is_within(confirmations_of(sound, repeat, 1500), calibration_runs, loose_rate / 2));
  EXPECT_FALSE(is_within(confirmations_of(short_one, repeat, 1500), calibration_runs, loose_rate / 2));
}

TEST(calibration, many_confirmations_share_one_rate) {
  const zoo::specimen coin{"coin", "1-independent", zoo::widths(1, 1, 1), [](seed s, word /*x*/) { return s[0] & 1; }};
  const options chosen{.false_alarm_rate = loose_rate};
  std::uint64_t alarms = 0;
  for (std::uint64_t run = 0; run < calibration_runs; ++run) {
    sampler source(*coin.box, word_stream(run), 1);
    search hunt(source, claim::independent(1), chosen);
    for (int attempt = 0; attempt < 20; ++attempt) hunt.confirm({event_kind::values, {0UL}, {1}}, 200, "test");
    alarms += hunt.found() ? 1U : 0U;
  }
  EXPECT_TRUE(is_within(alarms, calibration_runs, loose_rate));
  EXPECT_GT(alarms, 15);
}

TEST(calibration, whole_checks_of_tight_claims_stay_within_a_loose_rate) {
  const std::vector<zoo::specimen> tight{{"multiply-shift", "2-universal", zoo::widths(8, 3, 1),
                                          [](seed s, word x) { return ((s[0] | 1) * x & 255) >> 5; }},
                                         {"mod 13", "2-independent", zoo::reduced_from(13, zoo::ranged(13, 5)),
                                          [](seed s, word x) { return zoo::polynomial_mod(13, s, 2, x) % 5; }}};
  constexpr std::uint64_t runs = 40;
  for (const zoo::specimen& family : tight) {
    std::uint64_t alarms = 0;
    for (std::uint64_t each = 0; each < runs; ++each) {
      const outcome checked =
          run(*family.box, parse_claim(family.claimed), {.seed = each, .depth = 0.002, .false_alarm_rate = 0.05});
      alarms += checked.found == verdict::refuted ? 1U : 0U;
    }
    EXPECT_TRUE(is_within(alarms, runs, 0.05)) << family;
  }
}

}  // namespace
}  // namespace kwise::check::detail
