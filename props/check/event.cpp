#include "props/check/event.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numeric>
#include <set>
#include <utility>

#include "baselines/subjects/bit_field_subject.hpp"
#include "props/check/claims.hpp"
#include "props/check/mixers.hpp"
#include "props/check/residues.hpp"

namespace kwise::check {
namespace detail {
namespace {

/// Calls `visit(prefix, free_bits)` for the aligned blocks that make up the numbers below `range`.
template <class Visit>
void for_each_aligned_block(uint128 range, Visit visit) {
  for (unsigned bit = 0; bit <= 64; ++bit) {
    if ((range >> bit & 1) != 0) visit(low_word(range >> (bit + 1) << (bit + 1)), bit);
  }
}

/// How many numbers below `range` have an even, and an odd, number of the bits `mask`.
std::array<uint128, 2> count_by_parity(uint128 range, std::uint64_t mask) {
  std::array<uint128, 2> counts{};
  for_each_aligned_block(range, [&](std::uint64_t prefix, unsigned free_bits) {
    if ((mask & low_mask(free_bits)) == 0) {
      counts[static_cast<std::size_t>(std::popcount(prefix & mask) % 2)] += uint128{1} << free_bits;
    } else {
      for (uint128& count : counts) count += uint128{1} << (free_bits - 1);
    }
  });
  return counts;
}

uint128 count_holding(const reading& test, uint128 range) {
  const std::uint64_t mask = test.mask << test.shift;
  uint128 count = 0;
  for (const std::uint64_t value : test.accepted) {
    count += test.takes_parity ? count_by_parity(range, mask)[value] : count_matching(range, mask, value << test.shift);
  }
  return test.negated ? range - count : count;
}

/// A `whole` of 0 stands for 2^128.
double share_of(uint128 part, uint128 whole) {
  return static_cast<double>(part) / (whole == 0 ? 0x1p128 : static_cast<double>(whole));
}

double parity_probability(const event& happening, const subject_spec& spec) {
  // Sums of positive terms only, so that a tiny probability is not lost to cancellation.
  std::array<double, 2> so_far{1, 0};
  for (std::size_t word = 0; word < happening.terms.size(); ++word) {
    // The two words of a wide value are independent, as its range is then a power of two.
    const uint128 range = uint128{word % spec.value_words() == 0 ? spec.max_value : spec.max_value_high} + 1;
    const auto counts = count_by_parity(range, happening.terms[word]);
    const double even = share_of(counts[0], range);
    const double odd = share_of(counts[1], range);
    so_far = {so_far[0] * even + so_far[1] * odd, so_far[0] * odd + so_far[1] * even};
  }
  return so_far[happening.test.accepted[0]];
}

/// For independent, uniform values.
double ideal_probability(const event& happening, const subject_spec& spec) {
  const uint128 range = spec.range();
  switch (happening.kind) {
    case event_kind::collision:
    case event_kind::xor_difference:
    case event_kind::difference: return share_of(1, range);
    case event_kind::least: return 1;  // only a min-wise claim bounds it
    case event_kind::values: return std::pow(share_of(1, range), static_cast<double>(happening.keys.size()));
    case event_kind::parity: return parity_probability(happening, spec);
    case event_kind::xor_sum: return share_of(count_holding(happening.test, range), range);
    case event_kind::sum: {
      // Fix all values but one whose coefficient is invertible. Each sum then comes from one residue of that value.
      const uint128 modulus = uint128{happening.max_sum} + 1;
      return share_of(count_holding(happening.test, modulus) * ((range + modulus - 1) / modulus), range);
    }
    case event_kind::repeat: break;
  }
  double likeliest = 1;  // no pattern of bits is more common below a bound than all zeros
  for (const std::uint64_t mask : happening.terms) likeliest *= share_of(count_matching(range, mask, 0), range);
  return likeliest;
}

/// For values uniform mod `source` and then spread as evenly as possible over `range`.
double after_reduction(double ideal, std::size_t keys, uint128 source, uint128 range) {
  const uint128 remainder = range == 0 ? source : source % range;
  if (remainder == 0) return ideal;
  const double excess = share_of(range - remainder, source);
  const auto count = static_cast<double>(keys);
  return std::min(ideal * std::pow(1 + excess, count), ideal + count * excess * share_of(remainder, range));
}

bool is_well_formed(const reading& test) {
  const std::uint64_t largest = test.takes_parity ? 1 : test.mask;
  return test.shift < 64 && test.mask << test.shift >> test.shift == test.mask && !test.accepted.empty() &&
         std::ranges::adjacent_find(test.accepted, std::greater_equal{}) == test.accepted.end() &&
         std::ranges::all_of(test.accepted, [largest](std::uint64_t value) { return (value & ~largest) == 0; });
}

bool is_well_formed(const event& happening, const subject_spec& spec) {
  const std::vector<std::uint64_t>& terms = happening.terms;
  const bool one_term_each = terms.size() == happening.keys.size() * spec.value_words();
  const uint128 modulus = uint128{happening.max_sum} + 1;
  switch (happening.kind) {
    case event_kind::collision: return happening.keys.size() == 2;
    case event_kind::xor_difference:
    case event_kind::difference: return happening.keys.size() == 2 && terms.size() == 2;
    case event_kind::least: return happening.keys.size() >= 2;
    case event_kind::values: return one_term_each;
    case event_kind::parity:
      return one_term_each && (!spec.is_wide() || spec.has_binary_range()) && happening.test.accepted.size() == 1 &&
             happening.test.accepted[0] < 2;
    case event_kind::xor_sum: return !spec.is_wide() && spec.has_binary_range() && is_well_formed(happening.test);
    case event_kind::sum:
      return !spec.is_wide() && one_term_each && is_well_formed(happening.test) && std::ranges::max(terms) < modulus &&
             std::ranges::any_of(terms, [modulus](std::uint64_t term) { return common_divisor(term, modulus) == 1; });
    case event_kind::repeat: break;
  }
  int bits = 0;
  for (const std::uint64_t mask : terms) bits += mask != 0 && (mask & (mask + 1)) == 0 ? std::popcount(mask) : 65;
  return !spec.is_wide() && one_term_each && bits <= 64;
}

bool is_bounded_by(const event& happening, claim claimed, const subject_spec& spec) {
  const event_kind kind = happening.kind;
  if (claimed.kind == claim_kind::independent)
    return kind != event_kind::least && happening.keys.size() <= claimed.order;
  if (claimed.kind == claim_kind::min_wise) return kind == event_kind::least && happening.undone_mixer.empty();
  if (!is_about_pairs(claimed) || happening.keys.size() != 2) return false;
  if (kind == event_kind::collision) return true;
  if (!happening.undone_mixer.empty()) return false;
  if (claimed.kind == claim_kind::xor_universal)
    return kind == event_kind::xor_difference || kind == event_kind::xor_sum;
  const bool subtracts = kind == event_kind::sum && happening.max_sum == spec.max_value &&
                         happening.terms == std::vector<std::uint64_t>{1, spec.max_value};
  return claimed.kind == claim_kind::delta_universal && (kind == event_kind::difference || subtracts);
}

double probability_allowed_by(claim claimed, const event& happening, const subject_spec& spec) {
  if (claimed.kind == claim_kind::independent)
    return with_slack(ideal_probability(happening, spec), happening.keys.size(), spec);
  if (claimed.kind == claim_kind::min_wise) {
    const double epsilon = epsilon_of(claimed, spec, longest_key_bytes(happening.keys, spec));
    const auto size = static_cast<double>(happening.keys.size());
    return happening.test.negated ? 1 - (1 - epsilon) / size : (1 + epsilon) / size;
  }
  const bool has_many_outcomes = happening.kind == event_kind::sum || happening.kind == event_kind::xor_sum;
  const uint128 outcomes = has_many_outcomes ? count_holding(happening.test, spec.range()) : 1;
  return static_cast<double>(outcomes) * pair_bound(claimed, spec, happening.keys);
}

event without_bits(event happening) {
  happening.bits.reset();
  return happening;
}

}  // namespace

pair_relation::pair_relation(claim claimed, const subject_spec& spec) : largest(spec.largest_value()) {
  if (claimed.kind == claim_kind::xor_universal) kind = event_kind::xor_difference;
  if (claimed.kind == claim_kind::delta_universal) kind = event_kind::difference;
}

event pair_relation::with_outcome(uint128 outcome) const {
  return outcome == 0 ? event{} : event{.kind = kind, .terms = {low_word(outcome), high_word(outcome)}};
}

double pair_bound(claim claimed, const subject_spec& spec, std::span<const subject_key> keys) {
  if (!is_about_pairs(claimed)) claimed = claim::universal();
  const double epsilon = epsilon_of(claimed, spec, longest_key_bytes(keys, spec));
  return gets_slack(claimed) ? with_slack(epsilon, 2, spec) : std::min(1.0, epsilon);
}

uint128 count_matching(uint128 range, std::uint64_t mask, std::uint64_t value) {
  uint128 count = 0;
  for_each_aligned_block(range, [&](std::uint64_t prefix, unsigned free_bits) {
    const std::uint64_t free = low_mask(free_bits);
    if (((prefix ^ value) & mask & ~free) == 0) count += uint128{1} << std::popcount(free & ~mask);
  });
  return count;
}

double with_slack(double ideal, std::size_t keys, const subject_spec& spec) {
  // The steps that made the value, from the last back. Dropping low bits loses nothing, but dropping high ones may.
  uint128 range = spec.range();
  if (spec.bits) {
    range = spec.max_whole_value + 1;
    ideal = after_reduction(ideal, keys, range, low_mask<uint128>(spec.bits->end) + 1);
  }
  if (spec.narrowed_from != 0)
    ideal = after_reduction(ideal, keys, spec.narrowed_from, std::exchange(range, spec.narrowed_from));
  return std::min(1.0, after_reduction(ideal, keys, spec.modulus, range));
}

}  // namespace detail

bool reading::holds(std::uint64_t number) const {
  const std::uint64_t bits = number >> shift & mask;
  return std::ranges::binary_search(
             accepted, takes_parity ? static_cast<std::uint64_t>(std::popcount(bits) % 2) : bits) != negated;
}

bool event::occurs(std::span<const std::uint64_t> values, uint128 largest) const {
  const auto value = [&](std::size_t key) { return value_at(values, key, values.size() != keys.size()); };
  std::uint64_t combined = 0;
  switch (kind) {
    case event_kind::collision: return value(0) == value(1);
    case event_kind::xor_difference: return (value(0) ^ value(1)) == value_at(terms, 0, true);
    case event_kind::difference:
      return value(0) - value(1) + (value(0) < value(1) ? largest + 1 : 0) == value_at(terms, 0, true);
    case event_kind::values: return std::ranges::equal(values, terms);
    case event_kind::parity:
      for (std::size_t i = 0; i < values.size(); ++i) combined ^= values[i] & terms[i];
      return static_cast<std::uint64_t>(std::popcount(combined) % 2) == test.accepted[0];
    case event_kind::xor_sum:
      return test.holds(std::accumulate(values.begin(), values.end(), combined, std::bit_xor{}));
    case event_kind::sum:
      for (std::size_t i = 0; i < values.size(); ++i) {
        combined = detail::low_word((combined + uint128{terms[i]} * values[i]) % (uint128{max_sum} + 1));
      }
      return test.holds(combined);
    case event_kind::least:
    case event_kind::repeat: break;
  }
  throw std::logic_error("the values of one draw do not decide this event");
}

std::optional<std::string> objection_to(const event& happening, const subject_spec& spec, claim claimed) {
  const std::vector<subject_key>& keys = happening.keys;
  if (happening.bits) {
    if (!detail::holds_for_bits(claimed, spec, *happening.bits)) return "the claim does not bound those bits";
    return objection_to(detail::without_bits(happening), with_bits(spec, *happening.bits), claimed);
  }
  if (!detail::is_bounded_by(happening, claimed, spec)) return "the claim does not bound such an event";
  if (keys.empty() || std::set(keys.begin(), keys.end()).size() != keys.size()) return "its keys are not distinct";
  for (const subject_key& key : keys) {
    if (key.index() != keys[0].index()) return "it mixes integer and string keys";
    if (!spec.accepts(key)) return "key " + key_text(key) + " is outside the subject's domain";
  }
  if (!happening.undone_mixer.empty()) {
    const detail::mixer* const undone = detail::find_mixer(happening.undone_mixer);
    if (undone == nullptr || spec.largest_value() != detail::low_mask(undone->bits))
      return "its mixer does not fit the range";
  }
  if (!detail::is_well_formed(happening, spec)) return "its terms do not fit its kind, or the range";
  return std::nullopt;
}

double allowed_probability(const event& happening, const subject_spec& spec, claim claimed) {
  constexpr double above_rounding_errors = 1 + 1e-13;
  if (happening.bits)
    return allowed_probability(detail::without_bits(happening), with_bits(spec, *happening.bits), claimed);
  return std::min(1.0, detail::probability_allowed_by(claimed, happening, spec) * above_rounding_errors);
}

}  // namespace kwise::check
