// Something that may happen to the values of a few keys, and the most often that a claim lets it happen.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "baselines/subjects/subject.hpp"

namespace kwise::check {

enum class event_kind : std::uint8_t {
  collision,       ///< the two values are equal
  values,          ///< value i is terms[i]
  parity,          ///< the bits terms[i] of the values i xor to accepted[0]
  sum,             ///< `reading` holds for the sum of terms[i] times value i, mod max_sum + 1
  xor_sum,         ///< `reading` holds for the xor of the values
  repeat,          ///< an earlier draw had the same bits terms[i] of every value i
  xor_difference,  ///< the xor of the two values is the number whose low and high word are the terms
  difference,      ///< the same for the first value less the second, mod m
  least,           ///< the first key has the least value, or with `negated` has not; a lot decides among equals
};

/// A test of one number s: whether (s >> shift) & mask, or its parity, is among `accepted`.
struct reading {
  unsigned shift = 0;
  std::uint64_t mask = ~std::uint64_t{0};
  bool takes_parity = false;
  std::vector<std::uint64_t> accepted;  ///< in increasing order
  bool negated = false;

  [[nodiscard]] bool holds(std::uint64_t number) const;

  friend bool operator==(const reading&, const reading&) = default;
};

struct event {
  event_kind kind = event_kind::collision;
  std::vector<subject_key> keys;
  std::vector<std::uint64_t> terms;
  std::uint64_t max_sum = 0;
  reading test;
  std::string undone_mixer;       ///< if not empty, this mixer is first undone on every value
  std::optional<bit_field> bits;  ///< if present, the event is about these bits of the values

  /// For the values up to `largest` under one draw, with any mixer undone. A wide value has two words, and two `terms`.
  /// A `repeat` or a `least` is not decided by the values of one draw.
  [[nodiscard]] bool occurs(std::span<const std::uint64_t> values, uint128 largest = ~std::uint64_t{0}) const;

  friend bool operator==(const event&, const event&) = default;
};

/// Why `claimed` says nothing about this event on this subject, if that is so.
std::optional<std::string> objection_to(const event& happening, const subject_spec& spec, claim claimed);

/// The largest probability that `claimed` allows, with the subject's declared slack, and rounded up. For a `repeat` it
/// is that of matching one given draw. There must be no objection to the event.
double allowed_probability(const event& happening, const subject_spec& spec, claim claimed);

/// "(h(0) - 2 h(1) + h(2)) mod 2^32 = 0"
std::string formula(const event& happening, const subject_spec& spec = {});
std::string in_words(const event& happening, const subject_spec& spec = {});

namespace detail {

/// What a search looks for in the values of two keys: that they are equal, or that their xor or difference recurs.
struct pair_relation {
  event_kind kind = event_kind::collision;
  uint128 largest = 0;

  pair_relation(claim claimed, const subject_spec& spec);

  [[nodiscard]] bool is_equality() const { return kind == event_kind::collision; }
  /// 0 if they are equal.
  [[nodiscard]] uint128 between(uint128 first, uint128 second) const {
    return kind != event_kind::difference ? first ^ second : first - second + (first < second ? largest + 1 : 0);
  }
  /// The event, without keys, that `between` gives this.
  [[nodiscard]] event with_outcome(uint128 outcome) const;
};

/// The most often that the claim lets these two keys collide, or have any one difference. For a claim that has no such
/// bound, what chance gives.
double pair_bound(claim claimed, const subject_spec& spec, std::span<const subject_key> keys);

/// What becomes of the probability `ideal` of an event on `keys` values, if they are only almost uniform.
double with_slack(double ideal, std::size_t keys, const subject_spec& spec);

/// How many numbers below `range` have exactly the bits `value` under `mask`.
uint128 count_matching(uint128 range, std::uint64_t mask, std::uint64_t value);

/// "2^32", "2^61 - 1" or "24000". 0 stands for 2^128.
std::string range_text(uint128 range);

}  // namespace detail
}  // namespace kwise::check
