#include "props/check/claims.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>
#include <limits>
#include <mutex>
#include <set>

#include "props/check/epsilon.hpp"
#include "props/check/event.hpp"
#include "support/input_error.hpp"

namespace kwise::check {
namespace {

constexpr std::array<std::pair<std::string_view, claim>, 18> claim_names{{
    {"universal", claim::universal()},
    {"weakly-universal", claim::universal()},
    {"uniform", claim::independent(1)},
    {"pairwise-independent", claim::independent(2)},
    {"strongly-universal", claim::independent(2)},
    {"almost-universal", claim::almost_universal({})},
    {"au", claim::almost_universal({})},
    {"xor-universal", claim::xor_universal()},
    {"almost-xor-universal", claim::xor_universal()},
    {"axu", claim::xor_universal()},
    {"delta-universal", claim::delta_universal()},
    {"almost-delta-universal", claim::delta_universal()},
    {"difference-universal", claim::delta_universal()},
    {"adu", claim::delta_universal()},
    {"min-wise", claim::min_wise()},
    {"minwise", claim::min_wise()},
    {"min-wise-independent", claim::min_wise()},
    {"minwise-independent", claim::min_wise()},
}};

/// A claim only points to its formula, so each is kept for as long as the program runs.
std::string_view lasting_copy(std::string text) {
  static std::mutex mutex;
  static std::set<std::string> kept;
  const std::scoped_lock lock(mutex);
  return *kept.insert(std::move(text)).first;
}

/// Digits, with at most one point among them.
bool is_decimal(std::string_view text) {
  return text.find_first_not_of("0123456789.") == std::string_view::npos && std::ranges::count(text, '.') <= 1 &&
         text.find_first_not_of('.') != std::string_view::npos;
}

std::optional<claim> universal_with_constant(std::string_view constant) {
  constexpr double largest_order = 1 << 16;
  if (!is_decimal(constant)) return std::nullopt;
  const double value = detail::formula_value(constant, 0, 0);
  if (value == 0) return std::nullopt;
  if (value == std::floor(value) && value <= largest_order) return claim::universal(static_cast<unsigned>(value));
  return claim::almost_universal(lasting_copy(std::string(constant) + "/m"));
}

claim named_claim(std::string_view typed) {
  std::string lower(typed);
  for (char& letter : lower) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  for (const auto& [name, claimed] : claim_names) {
    if (name == lower) return claimed;
  }
  const std::string_view number = std::string_view(lower).substr(0, lower.find('-'));
  const std::string_view kind = std::string_view(lower).substr(number.size());
  const std::optional<claim> scaled = universal_with_constant(number);
  if (scaled && kind == "-universal") return *scaled;
  const bool is_independence = kind == "-independent" || kind == "-wise-independent" || kind == "-wise";
  if (scaled && is_independence && 1 <= scaled->order && scaled->order <= largest_independence)
    return claim::independent(scaled->order);
  throw input_error(
      fmt::format("cannot check the claim '{}'; write K-independent with K from 1 to {}, universal, C-universal with "
                  "a decimal C above 0, almost-universal, xor-universal, delta-universal or min-wise",
                  typed, largest_independence));
}

std::string statement_of(claim claimed) {
  const std::string_view bound = claimed.epsilon.empty() ? "1/m" : claimed.epsilon;
  switch (claimed.kind) {
    case claim_kind::universal:
      return fmt::format("any pair of distinct keys collides with probability ≤ {}/m", claimed.order);
    case claim_kind::almost_universal:
      return fmt::format("any pair of distinct keys collides with probability ≤ {}", bound);
    case claim_kind::xor_universal:
      return fmt::format("for any distinct x and y and any d, h(x) xor h(y) = d with probability ≤ {}", bound);
    case claim_kind::delta_universal:
      return fmt::format("for any distinct x and y and any d, h(x) - h(y) = d mod m with probability ≤ {}", bound);
    case claim_kind::min_wise:
      return fmt::format(
          "each key of any set of s has the least value with probability {}/s, ties being shared equally",
          claimed.epsilon.empty() ? "1" : fmt::format("(1 ± {})", bound));
    default: break;
  }
  if (claimed.order == 1) return "any key takes any given value with probability ≤ 1/m";
  return fmt::format("any {0} distinct keys take any {0} given values with probability ≤ 1/m^{0}", claimed.order);
}

std::string slack_in_words(const subject_spec& spec) {
  const uint128 whole = spec.bits ? spec.max_whole_value + 1 : spec.range();
  const auto is_uneven = [](uint128 source, uint128 range) { return (range == 0 ? source : source % range) != 0; };
  if (is_uneven(spec.modulus, whole)) return "reducing from the modulus " + detail::range_text(spec.modulus);
  if (is_uneven(spec.narrowed_from, whole)) return "narrowing from " + detail::range_text(spec.narrowed_from);
  if (spec.bits && is_uneven(whole, kwise::detail::low_mask<uint128>(spec.bits->end) + 1))
    return "taking bits of a value below " + detail::range_text(whole);
  return "";
}

/// The letter n, as no function's name has one.
bool depends_on_length(claim claimed) { return claimed.epsilon.find('n') != std::string_view::npos; }

std::size_t integer_key_bytes(const subject_spec& spec) { return (kwise::detail::bit_width(spec.max_key) + 7) / 8; }

}  // namespace

claim parse_claim(std::string_view text) { return parse_claim(text, std::nullopt); }

claim parse_claim(std::string_view text, std::optional<std::string_view> epsilon) {
  constexpr std::string_view within = " within ";
  if (const std::size_t at = text.find(within); at != std::string_view::npos) {
    if (epsilon) throw input_error("the claim has its bound already; leave out --epsilon");
    epsilon = text.substr(at + within.size());
    text = text.substr(0, at);
  }
  claim claimed = named_claim(text);
  if (!epsilon) {
    if (claimed != claim::almost_universal({})) return claimed;
    throw input_error("almost-universal needs its bound: add --epsilon E, such as 2^-32 or '(n/7+2)/2^60'");
  }
  if (claimed.order != 0 || !claimed.epsilon.empty()) {
    throw input_error(
        fmt::format("{} has its own bound; --epsilon goes with almost-universal, xor-universal, delta-universal and "
                    "min-wise",
                    to_string(claimed)));
  }
  detail::formula_value(*epsilon, 1, 2);
  if (claimed.kind == claim_kind::almost_universal && epsilon->ends_with("/m")) {
    const std::string_view constant = epsilon->substr(0, epsilon->size() - 2);
    if (is_decimal(constant)) return named_claim(std::string(constant) + "-universal");
  }
  claimed.epsilon = lasting_copy(std::string(*epsilon));
  return claimed;
}

std::string claim_as_bound(claim claimed, const subject_spec& spec) {
  std::string bound = statement_of(claimed);
  std::vector<std::string> letters;
  const bool has_slack = detail::gets_slack(claimed);
  if (has_slack || claimed.kind == claim_kind::delta_universal)
    letters.push_back("m = " + detail::range_text(spec.range()));
  if (depends_on_length(claimed)) letters.emplace_back("n is the longer key's length in bytes");
  if (!letters.empty()) bound += fmt::format(", where {}", fmt::join(letters, " and "));
  const std::string slack = slack_in_words(spec);
  return has_slack && !slack.empty() ? bound + ", up to the slack of " + slack : bound;
}

double epsilon_of(claim claimed, const subject_spec& spec, std::size_t key_bytes) {
  if (!claimed.epsilon.empty())
    return detail::formula_value(claimed.epsilon, static_cast<double>(key_bytes), spec.value_count());
  if (claimed.kind == claim_kind::min_wise) return 0;
  return (claimed.kind == claim_kind::universal ? claimed.order : 1) / spec.value_count();
}

std::size_t detail::longest_key_bytes(std::span<const subject_key> keys, const subject_spec& spec) {
  std::size_t longest = 0;
  for (const subject_key& key : keys) {
    const auto* const bytes = std::get_if<std::string>(&key);
    longest = std::max(longest, bytes != nullptr ? bytes->size() : integer_key_bytes(spec));
  }
  return longest;
}

std::pair<double, double> detail::epsilon_range(claim claimed, const subject_spec& spec) {
  std::pair<double, double> range{std::numeric_limits<double>::infinity(), 0};
  const auto include = [&](std::size_t bytes) {
    const double epsilon = epsilon_of(claimed, spec, bytes);
    if (!(epsilon >= 0) || !std::isfinite(epsilon)) {
      throw input_error(fmt::format("the bound {} is {} at n = {}; --epsilon must be a number from 0 up on every key",
                                    claimed.epsilon, epsilon, bytes));
    }
    range = {std::min(range.first, epsilon), std::max(range.second, epsilon)};
  };
  if (spec.takes_integers) include(integer_key_bytes(spec));
  if (spec.takes_bytes) {
    // The longer of two distinct keys is never empty.
    const std::size_t shortest = depends_on_length(claimed) ? std::max<std::size_t>(1, spec.min_bytes) : spec.max_bytes;
    for (std::size_t bytes = shortest; bytes <= spec.max_bytes; ++bytes) include(bytes);
  }
  return range;
}

bool detail::gets_slack(claim claimed) {
  return claimed.kind != claim_kind::min_wise &&
         (claimed.epsilon.empty() || claimed.epsilon.find('m') != std::string_view::npos);
}

bool detail::holds_for_bits(claim claimed, const subject_spec& spec, bit_field bits) {
  if (bits.first >= bits.end || bits.end > spec.output_bits()) return false;
  if (claimed.kind == claim_kind::independent) return true;
  // An exactly uniform xor has uniform bits. So has a difference, but only its low bits are those of a difference.
  const bool is_exact = claimed.epsilon.empty() && spec.has_binary_range() && slack_in_words(spec).empty();
  return is_exact && (claimed.kind == claim_kind::xor_universal ||
                      (claimed.kind == claim_kind::delta_universal && bits.first == 0));
}

}  // namespace kwise::check
