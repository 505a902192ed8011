// Claims as they are typed.
#pragma once

#include "props/check/check.hpp"
#include "support/testing/fuzzing.hpp"

namespace kwise {

inline void fuzz_claims(std::string_view input) {
  const auto claimed = unless_refused([&] { return check::parse_claim(input); });
  if (!claimed) return;
  const bool has_order = claimed->kind == claim_kind::universal || claimed->kind == claim_kind::independent;
  insist(has_order == (claimed->order != 0) && (!has_order || claimed->epsilon.empty()), "it has one bound");
  insist(claimed->kind != claim_kind::independent || claimed->order <= check::largest_independence,
         "it can be checked");
  insist(check::parse_claim(to_string(*claimed)) == *claimed, "a claim reads back");
  const std::string number = has_order ? std::to_string(claimed->order) : std::string(claimed->epsilon);
  insist(check::claim_as_bound(*claimed, {}).find(number) != std::string::npos, "its bound has its number");
  const auto range = unless_refused([&] { return check::detail::epsilon_range(*claimed, {}); });
  insist(!range || (0 <= range->first && range->first <= range->second), "its bound is a probability, or more");
}

}  // namespace kwise
