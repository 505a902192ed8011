#include "props/read/testing/algebra_faults.hpp"

#include <fmt/format.h>

#include "props/read/prove/algebra.hpp"

namespace kwise::read {

std::string fault_of_algebra(const graph& code, std::uint64_t max_key, std::span<const input> inputs) {
  std::int64_t work = 1'000'000;
  algebra derived(code, {.max_key = max_key}, work);
  std::vector<std::pair<node_id, exact>> claims;
  try {
    for (const node_id id : code.output_cone()) claims.emplace_back(id, derived.of(id));
  } catch (const out_of_work&) {
    // What it has said so far must still hold.
  }
  for (const input& given : inputs) {
    const node_values values = evaluate(code, given);
    const auto fault = [&](std::string_view what, std::size_t which) {
      return fmt::format("{} {}, for key {:#x} and seed {:#x}", what, which, given.integer(),
                         fmt::join(given.seed, " "));
    };
    std::vector<integer> at;
    for (const variable& each : derived.variables()) {
      at.push_back(each.divisor == 0 ? to_integer(values[each.node]) : floor_of(each.numerator.at(at), each.divisor));
      if (at.back() < each.range.low || at.back() > each.range.high)
        return fault("the bounds of variable", at.size() - 1);
    }
    for (const auto& [id, said] : claims) {
      const integer value = to_integer(values[id]);
      if (value < said.range.low || value > said.range.high) return fault("the bounds of node", id);
      if (value != said.form.at(at)) return fault("the polynomial of node", id);
    }
  }
  return "";
}

}  // namespace kwise::read
