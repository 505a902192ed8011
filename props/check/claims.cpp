// Claims as they are typed, and as bounds.
#include <fmt/format.h>

#include <charconv>

#include "props/check/check.hpp"
#include "support/input_error.hpp"

namespace kwise::check {

claim parse_claim(std::string_view text) {
  constexpr unsigned largest_constant = 1 << 16;
  if (text == "universal") return claim::universal();
  unsigned order = 0;
  const char* const end = text.data() + text.size();
  const std::string_view kind(std::from_chars(text.data(), end, order).ptr, end);
  if (kind == "-independent" && 1 <= order && order <= largest_independence) return claim::independent(order);
  if (kind == "-universal" && 1 <= order && order <= largest_constant) return claim::universal(order);
  throw input_error(
      fmt::format("cannot check the claim '{}'; write K-independent with K from 1 to {}, universal, or "
                  "C-universal with a whole C from 1 to {}",
                  text, largest_independence, largest_constant));
}

std::string claim_as_bound(claim claimed, const subject_spec& spec) {
  std::string bound =
      claimed.kind == claim_kind::universal
          ? fmt::format("any pair of distinct keys collides with probability ≤ {}/m", claimed.order)
      : claimed.order == 1
          ? "any key takes any given value with probability ≤ 1/m"
          : fmt::format("any {0} distinct keys take any {0} given values with probability ≤ 1/m^{0}", claimed.order);
  bound += ", where m = " + detail::range_text(spec.range());
  if (spec.modulus % spec.range() != 0) {
    bound += ", up to the slack of reducing from the modulus " + detail::range_text(spec.modulus);
  } else if (spec.narrowed_from % spec.range() != 0) {
    bound += ", up to the slack of narrowing from " + detail::range_text(spec.narrowed_from);
  }
  return bound;
}

}  // namespace kwise::check
