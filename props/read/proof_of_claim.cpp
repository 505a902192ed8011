#include "props/read/proof_of_claim.hpp"

#include <fmt/format.h>

#include <cmath>

#include "props/check/claims.hpp"

namespace kwise::read {
namespace {

bool implies(const family_match& match, const claim& claimed, const subject_spec& spec) {
  if (claimed.kind == claim_kind::independent) return claimed.order <= match.independence;
  if (!check::is_about_pairs(claimed)) return false;
  const unsigned factor = match.independence >= 2 ? 1 : check::is_about_differences(claimed) ? 0 : match.universality;
  // In doubles 2^-61 is 1 / (2^61 - 1), so a bound that is not written in terms of such an m needs a margin.
  const bool is_rounded =
      spec.value_count() > 0x1p53 && !spec.has_binary_range() && !check::detail::gets_slack(claimed);
  const double needed = factor / spec.value_count() * (is_rounded ? 1 + 0x1p-50 : 1);
  return factor != 0 && check::detail::epsilon_range(claimed, spec).first >= needed;
}

}  // namespace

check::source_findings proof_of_claim(const family_match& match, const claim& claimed, const subject_spec& spec) {
  const auto declined = [&](const std::string& why) {
    return check::source_findings{
        .notes = {fmt::format("No proof: the source reads as {}, but {}.", match.family, why)}};
  };
  if (!match.obstacle.empty()) return declined(match.obstacle);
  if (match.max_value != spec.largest_value()) {
    return declined(
        fmt::format("its values go up to {:#x}, and the declared ones to {:#x} (see --out-bits and --range)",
                    match.max_value, spec.largest_value()));
  }
  if (!implies(match, claimed, spec)) {
    return declined(fmt::format("that is only known to be {}",
                                to_string(match.universality != 0 ? claim::universal(match.universality)
                                                                  : claim::independent(match.independence))));
  }
  // With the prime declared, these two claims already allow for what reducing its residues does.
  const bool is_independent = claimed.kind == claim_kind::independent;
  const bool has_slack = match.reduced_from != 0 && match.reduced_from == spec.modulus &&
                         (is_independent || claimed.kind == claim_kind::universal);
  const double distance =
      match.seed_distance + (has_slack ? 0 : match.value_distance * (is_independent ? claimed.order : 2));
  if (distance > largest_distance) {
    return declined(fmt::format(
        "{} so far from uniform that the distance is 2^{:.1f}, above the 2^{} that a proof may have",
        match.seed_distance > largest_distance ? "its coefficients are" : "its values (see --range and --modulus) are",
        std::log2(distance), std::log2(largest_distance)));
  }
  return {.proof = check::source_proof{match.method, match.family, distance}};
}

}  // namespace kwise::read
