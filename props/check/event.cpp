#include "props/check/event.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numeric>
#include <set>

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

double share_of(uint128 part, uint128 whole) { return static_cast<double>(part) / static_cast<double>(whole); }

double parity_probability(const event& happening, uint128 range) {
  // Sums of positive terms only, so that a tiny probability is not lost to cancellation.
  std::array<double, 2> so_far{1, 0};
  for (const std::uint64_t mask : happening.terms) {
    const auto counts = count_by_parity(range, mask);
    const double even = share_of(counts[0], range);
    const double odd = share_of(counts[1], range);
    so_far = {so_far[0] * even + so_far[1] * odd, so_far[0] * odd + so_far[1] * even};
  }
  return so_far[happening.test.accepted[0]];
}

double ideal_probability(const event& happening, uint128 range, claim claimed) {
  switch (happening.kind) {
    case event_kind::collision: return share_of(claimed.kind == claim_kind::universal ? claimed.order : 1, range);
    case event_kind::values: return std::pow(share_of(1, range), static_cast<double>(happening.keys.size()));
    case event_kind::parity: return parity_probability(happening, range);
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
  const uint128 remainder = source % range;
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
  const bool one_term_each = terms.size() == happening.keys.size();
  const uint128 modulus = uint128{happening.max_sum} + 1;
  switch (happening.kind) {
    case event_kind::collision: return happening.keys.size() == 2;
    case event_kind::values: return one_term_each;
    case event_kind::parity:
      return one_term_each && happening.test.accepted.size() == 1 && happening.test.accepted[0] < 2;
    case event_kind::xor_sum: return spec.has_binary_range() && is_well_formed(happening.test);
    case event_kind::sum:
      return one_term_each && is_well_formed(happening.test) && std::ranges::max(terms) < modulus &&
             std::ranges::any_of(terms, [modulus](std::uint64_t term) { return common_divisor(term, modulus) == 1; });
    case event_kind::repeat: break;
  }
  int bits = 0;
  for (const std::uint64_t mask : terms) bits += mask != 0 && (mask & (mask + 1)) == 0 ? std::popcount(mask) : 65;
  return one_term_each && bits <= 64;
}

}  // namespace

uint128 count_matching(uint128 range, std::uint64_t mask, std::uint64_t value) {
  uint128 count = 0;
  for_each_aligned_block(range, [&](std::uint64_t prefix, unsigned free_bits) {
    const std::uint64_t free = low_mask(free_bits);
    if (((prefix ^ value) & mask & ~free) == 0) count += uint128{1} << std::popcount(free & ~mask);
  });
  return count;
}

double with_slack(double ideal, std::size_t keys, const subject_spec& spec) {
  if (spec.narrowed_from == 0) return std::min(1.0, after_reduction(ideal, keys, spec.modulus, spec.range()));
  const double before_narrowing = after_reduction(ideal, keys, spec.narrowed_from, spec.range());
  return std::min(1.0, after_reduction(before_narrowing, keys, spec.modulus, spec.narrowed_from));
}

}  // namespace detail

bool reading::holds(std::uint64_t number) const {
  const std::uint64_t bits = number >> shift & mask;
  return std::ranges::binary_search(
             accepted, takes_parity ? static_cast<std::uint64_t>(std::popcount(bits) % 2) : bits) != negated;
}

bool event::occurs(std::span<const std::uint64_t> values) const {
  std::uint64_t combined = 0;
  switch (kind) {
    case event_kind::collision: return values[0] == values[1];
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
    case event_kind::repeat: break;
  }
  throw std::logic_error("a repeat is a matter of two draws");
}

std::optional<std::string> objection_to(const event& happening, const subject_spec& spec, claim claimed) {
  const std::vector<subject_key>& keys = happening.keys;
  if (claimed.kind == claim_kind::universal ? happening.kind != event_kind::collision : keys.size() > claimed.order) {
    return "the claim does not bound such an event";
  }
  if (keys.empty() || std::set(keys.begin(), keys.end()).size() != keys.size()) return "its keys are not distinct";
  for (const subject_key& key : keys) {
    if (key.index() != keys[0].index()) return "it mixes integer and string keys";
    if (!spec.accepts(key)) return "key " + key_text(key) + " is outside the subject's domain";
  }
  if (!happening.undone_mixer.empty()) {
    const detail::mixer* const undone = detail::find_mixer(happening.undone_mixer);
    if (undone == nullptr || spec.max_value != detail::low_mask(undone->bits))
      return "its mixer does not fit the range";
  }
  if (!detail::is_well_formed(happening, spec)) return "its terms do not fit its kind, or the range";
  return std::nullopt;
}

double allowed_probability(const event& happening, const subject_spec& spec, claim claimed) {
  constexpr double above_rounding_errors = 1 + 1e-13;
  const double ideal = detail::ideal_probability(happening, spec.range(), claimed);
  return std::min(1.0, detail::with_slack(ideal, happening.keys.size(), spec) * above_rounding_errors);
}

}  // namespace kwise::check
