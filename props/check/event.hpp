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
  collision,  ///< the two values are equal
  values,     ///< value i is terms[i]
  parity,     ///< the bits terms[i] of the values i xor to accepted[0]
  sum,        ///< `reading` holds for the sum of terms[i] times value i, mod max_sum + 1
  xor_sum,    ///< `reading` holds for the xor of the values
  repeat,     ///< an earlier draw had the same bits terms[i] of every value i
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
  std::string undone_mixer;  ///< if not empty, this mixer is first undone on every value

  /// For the values under one draw, with any mixer undone. A `repeat` is not decided by one draw.
  [[nodiscard]] bool occurs(std::span<const std::uint64_t> values) const;

  friend bool operator==(const event&, const event&) = default;
};

/// Why `claimed` says nothing about this event on this subject, if that is so.
std::optional<std::string> objection_to(const event& happening, const subject_spec& spec, claim claimed);

/// The largest probability that `claimed` allows, with the subject's declared slack, and rounded up. For a `repeat` it
/// is that of matching one given draw. There must be no objection to the event.
double allowed_probability(const event& happening, const subject_spec& spec, claim claimed);

/// "(h(0) - 2 h(1) + h(2)) mod 2^32 = 0"
std::string formula(const event& happening);
std::string in_words(const event& happening);

namespace detail {

/// What becomes of the probability `ideal` of an event on `keys` values, if they are only almost uniform.
double with_slack(double ideal, std::size_t keys, const subject_spec& spec);

/// How many numbers below `range` have exactly the bits `value` under `mask`.
uint128 count_matching(uint128 range, std::uint64_t mask, std::uint64_t value);

/// "2^32", "2^61 - 1" or "24000".
std::string range_text(uint128 range);

}  // namespace detail
}  // namespace kwise::check
