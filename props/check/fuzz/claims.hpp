// Claims as they are typed.
#pragma once

#include "props/check/check.hpp"
#include "support/testing/fuzzing.hpp"

namespace kwise {

inline void fuzz_claims(std::string_view input) {
  const auto claimed = unless_refused([&] { return check::parse_claim(input); });
  if (!claimed) return;
  const bool is_universal = claimed->kind == claim_kind::universal;
  insist(claimed->order >= 1 && (is_universal || claimed->order <= check::largest_independence), "it can be checked");
  insist(check::parse_claim(to_string(*claimed)) == *claimed, "a claim reads back");
  const std::string order = std::to_string(claimed->order);
  const std::string_view typed = input.substr(input.find_first_not_of('0'));
  insist(typed == to_string(*claimed) || typed == order + "-universal", "it is the claim that was typed");
  insist(check::claim_as_bound(*claimed, {}).find(order) != std::string::npos, "its bound has its number");
}

}  // namespace kwise
