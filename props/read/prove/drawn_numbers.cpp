#include "props/read/prove/drawn_numbers.hpp"

#include <algorithm>
#include <optional>
#include <ranges>
#include <set>

namespace kwise::read {
namespace {

/// `words` are those of the seed that have been used, and no word may be used twice.
std::optional<drawn_number> as_drawn(const graph& code, node_id id, std::set<node_id>& words, int depth = 12) {
  const node& it = code[id];
  if (it.kind == op::seed)
    return words.insert(id).second ? std::optional(drawn_number{power_of_two(64)}) : std::nullopt;
  if (it.arity() == 0 || depth == 0) return std::nullopt;
  const auto inner = [&](node_id operand) { return as_drawn(code, operand, words, depth - 1); };

  if (it.kind == op::bit_or && code[it.a].kind == op::shift_left) {
    const integer unit = power_of_two(static_cast<unsigned>(code[it.a].number));
    const std::optional<drawn_number> high = inner(code[it.a].a);
    const std::optional<drawn_number> low = inner(it.b);
    if (!high || !low || low->count != unit || high->count * unit > power_of_two(it.width)) return std::nullopt;
    return drawn_number{high->count * unit, high->distance + low->distance};
  }
  if (it.kind == op::select) {
    const node& test = code[it.a];
    if (test.kind != op::equal || test.a != it.c || !code[test.b].is_constant() || !code[it.b].is_constant())
      return std::nullopt;
    const std::optional<drawn_number> before = inner(it.c);
    if (!before || to_integer(code[it.b].number) >= before->count) return std::nullopt;
    return drawn_number{before->count, before->distance + (1 + 0x1p-40) / before->count.convert_to<double>()};
  }

  const std::optional<drawn_number> before = inner(it.a);
  if (!before) return std::nullopt;
  const auto cut_to = [&](const integer& modulus) {
    return modulus >= before->count ? *before : before->reduced(modulus);
  };
  const uint128 constant = it.arity() == 2 && code[it.b].is_constant() ? code[it.b].number : 0;
  if (it.kind == op::resize) return cut_to(power_of_two(it.width));
  if (it.kind == op::remainder && constant != 0) return cut_to(to_integer(constant));
  if (it.kind == op::bit_and && constant != 0 && is_power_of_two(constant + 1)) return cut_to(to_integer(constant) + 1);
  if (it.kind != op::shift_right) return std::nullopt;
  const integer unit = power_of_two(static_cast<unsigned>(it.number));
  return before->count % unit == 0 ? std::optional(drawn_number{before->count / unit, before->distance}) : std::nullopt;
}

}  // namespace

drawn_number drawn_number::reduced(const integer& modulus) const {
  return {modulus, distance + distance_of_reduction(count, modulus)};
}

double distance_of_reduction(const integer& count, const integer& modulus) {
  const integer rest = count % modulus;
  return (rest * (modulus - rest)).convert_to<double>() / (count * modulus).convert_to<double>() * (1 + 0x1p-40);
}

std::map<node_id, drawn_number> drawn_numbers_in(const graph& code) {
  std::map<node_id, drawn_number> found;
  std::vector<node_id> cut;
  std::set<node_id> taken;
  const std::vector<node_id> cone = code.output_cone();
  for (const node_id id : std::views::reverse(cone)) {
    const node& it = code[id];
    if (it.from_key || (it.kind != op::select && (it.kind != op::remainder || code[it.b].number % 2 != 0))) continue;
    std::set<node_id> words = taken;
    const std::optional<drawn_number> drawn = as_drawn(code, id, words);
    if (!drawn) continue;
    cut.push_back(id);
    const auto is_shared = [&](node_id other) { return words.contains(other) || code[other].kind == op::lookup; };
    if (std::ranges::any_of(code.cone({&code.output, 1}, cut), is_shared)) {
      cut.pop_back();
      continue;
    }
    taken = std::move(words);
    found.emplace(id, *drawn);
  }
  return found;
}

}  // namespace kwise::read
