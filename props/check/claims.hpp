// Claims as they are typed, and what each of them bounds.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "baselines/subjects/subject.hpp"

namespace kwise::check {

inline constexpr unsigned largest_independence = 8;

/// "5-independent", "1.5-universal", "min-wise" or "xor-universal within 2^-32". Throws `input_error`.
claim parse_claim(std::string_view text);
/// The same, with the bound given apart.
claim parse_claim(std::string_view text, std::optional<std::string_view> epsilon);

/// The claim as a bound: "any pair of distinct keys collides with probability ≤ 2/m, where m = 2^32".
std::string claim_as_bound(claim claimed, const subject_spec& spec);

/// Whether it is one of the four kinds of universality.
constexpr bool is_about_pairs(claim claimed) {
  return claimed.kind == claim_kind::universal || claimed.kind == claim_kind::almost_universal ||
         claimed.kind == claim_kind::xor_universal || claimed.kind == claim_kind::delta_universal;
}

constexpr bool is_about_differences(claim claimed) {
  return claimed.kind == claim_kind::xor_universal || claimed.kind == claim_kind::delta_universal;
}

constexpr bool bounds_collisions(claim claimed) {
  return is_about_pairs(claimed) || (claimed.kind == claim_kind::independent && claimed.order >= 2);
}

/// The claim's bound for a pair whose longer key has `key_bytes` bytes, without slack; or its tolerance, if it is
/// min-wise.
double epsilon_of(claim claimed, const subject_spec& spec, std::size_t key_bytes);

namespace detail {

/// The n of a formula. An integer has as many bytes as the domain's largest.
std::size_t longest_key_bytes(std::span<const subject_key> keys, const subject_spec& spec);

/// The least and the greatest of `epsilon_of` over the domain. Throws `input_error` if it is negative or undefined.
std::pair<double, double> epsilon_range(claim claimed, const subject_spec& spec);

/// A bound in terms of m gets the slack of a declared modulus. A bare number is taken as it is.
bool gets_slack(claim claimed);

/// Whether the claim implies itself for these bits of the values.
bool holds_for_bits(claim claimed, const subject_spec& spec, bit_field bits);

}  // namespace detail
}  // namespace kwise::check
