// Simple tabulation. Each lookup depends on a few bits of the key, and trying them all shows that no two share a byte.
#include <fmt/format.h>

#include <ranges>

#include "props/read/prove/match.hpp"

namespace kwise::read {
namespace {

constexpr unsigned widest_character = 16;

/// A lookup or a constant, and by how much it is shifted right on its way to the output.
struct xor_term {
  node_id id;
  unsigned shift;
};

bool collect_terms(const graph& code, const habits* assumed, xor_term at, std::vector<xor_term>& terms, int& patience) {
  const node& it = code[at.id];
  const uint128 wanted = code[code.output].ones;
  if (--patience < 0 || at.shift >= 128) return false;
  if (!it.is_constant() && (it.ones >> at.shift & wanted) != wanted) return false;
  const auto into = [&](node_id operand, unsigned shift = 0) {
    return collect_terms(code, assumed, {operand, at.shift + shift}, terms, patience);
  };
  if (it.kind == op::bit_xor) return into(it.a) && into(it.b);
  if (const std::optional<unsigned> shift = shift_of_cut(code, it)) return into(it.a, *shift);
  if (it.kind == op::select && assumed != nullptr && (*assumed)[it.a] >= habit::zero)
    return into((*assumed)[it.a] == habit::one ? it.b : it.c);
  terms.push_back(at);
  return it.is_constant() || (it.kind == op::lookup && !code[it.a].from_seed);
}

/// The bits of the key on which a key-only node may depend.
std::uint64_t key_bits_under(const graph& code, std::span<const node_id> cone) {
  std::vector<uint128> needed(code.size());
  needed[cone.back()] = ~uint128{0};
  std::uint64_t bits = 0;
  for (const node_id id : std::views::reverse(cone)) {
    const node& it = code[id];
    uint128 mask = needed[id] & it.ones;
    switch (it.kind) {
      case op::key: bits |= low_word(mask); break;
      case op::shift_left: mask >>= it.number; break;
      case op::shift_right: mask <<= it.number; break;
      case op::add:
      case op::subtract:
      case op::multiply: mask = mask_of(bit_width(mask)); break;
      case op::resize:
      case op::bit_and:
      case op::bit_or:
      case op::bit_xor: break;
      default: mask = ~uint128{0};
    }
    for (std::size_t i = 0; i < it.arity(); ++i) needed[it.operand(i)] |= mask;
  }
  return bits;
}

std::string fault_of_tables(const match_problem& problem, std::span<const xor_term> terms) {
  const graph& code = problem.code;
  std::vector<bool> taken(problem.shape.seed_bits / 8);
  std::uint64_t covered = 0;
  node_values values(code.size());
  input given;
  for (const xor_term& term : terms) {
    const node& lookup = code[term.id];
    if (lookup.is_constant()) continue;
    const std::vector<node_id> cone = code.cone({&lookup.a, 1});
    const std::uint64_t character = key_bits_under(code, cone);
    if (count_ones(character) > widest_character || cone.size() > 200)
      return "a table's index depends on more than 16 bits of the key";
    covered |= character;
    std::uint64_t key = 0;
    do {
      given.set_integer(key);
      evaluate(code, cone, given, values);
      for (uint128 byte = values[lookup.a]; byte < values[lookup.a] + lookup.width / 8; ++byte) {
        if (byte >= taken.size()) return "a table reaches past the seed's end (see --seed-words)";
        if (taken[low_word(byte)]) return "two cells of its tables overlap";
        taken[low_word(byte)] = true;
      }
      key = (key - character) & character;
    } while (key != 0);
  }
  return covered == mask_of(bit_width(problem.shape.max_key)) ? "" : "some bits of the key choose no cell";
}

}  // namespace

std::optional<family_match> match_tabulation(match_problem& problem, const habits* assumed) {
  const graph& code = problem.code;
  const uint128 ones = code[code.output].ones;
  std::vector<xor_term> terms;
  int patience = 1000;
  if (ones != mask_of(bit_width(ones)) || !collect_terms(code, assumed, {code.output, 0}, terms, patience))
    return std::nullopt;
  const auto tables = std::ranges::count_if(terms, [&](const xor_term& term) { return !code[term.id].is_constant(); });
  if (tables == 0) return std::nullopt;

  family_match found{
      .family = fmt::format("simple tabulation with {} table{}", tables, tables == 1 ? "" : "s"),
      .method = "every index was tried: the cells are distinct parts of the seed, and every bit of the key chooses one",
      .max_value = ones,
      .independence = 3,
      .obstacle = fault_of_tables(problem, terms)};
  if (!found.obstacle.empty()) return found;
  if (assumed != nullptr) found.obstacle = only_as_a_rule;
  found.reference = [&code, terms, ones](const input& given) {
    const node_values values = evaluate(code, given);
    uint128 sum = 0;
    for (const xor_term& term : terms) sum ^= values[term.id] >> term.shift;
    return sum & ones;
  };
  return found;
}

}  // namespace kwise::read
