// Multiply-shift and multiply-add-shift: the output is the top bits of U mod 2^w, for a U that is linear in the key.
#include <fmt/format.h>

#include "props/read/prove/bit_fields.hpp"
#include "props/read/prove/match.hpp"

namespace kwise::read {
namespace {

/// Whether `form` is a constant plus runs of the seed, none of them `used` before, that lie side by side from bit
/// `first` to the word's end. It is then uniform on those bits.
bool fills_word(const integer_polynomial& form, std::span<const bit_run> runs, unsigned first, unsigned word_bits,
                std::u16string& used) {
  std::map<integer, variable_id> by_place;
  for (const auto& [term, factor] : form.terms()) {
    if (term.empty()) continue;
    if (term.size() != 1 || used.find(term[0]) != monomial::npos || !by_place.emplace(factor, term[0]).second)
      return false;
    used += term[0];
  }
  for (const auto& [factor, run] : by_place) {
    if (factor != power_of_two(first)) return false;
    first += runs[run].bits;
  }
  return first >= word_bits;
}

/// Fills in the family and its guarantee. False if `sum` is not linear in the key.
bool classify(const field_polynomial& sum, unsigned word_bits, unsigned key_bits, unsigned value_bits,
              family_match& found) {
  integer_polynomial addend;
  std::map<variable_id, integer_polynomial> multipliers;
  for (const auto& [term, factor] : sum.form.terms()) {
    monomial others = term;
    const std::size_t power = std::erase_if(others, [&](variable_id run) { return sum.runs[run].is_key; });
    if (power > 1) return false;
    const auto part = std::ranges::find_if(term, [&](variable_id run) { return sum.runs[run].is_key; });
    (power == 0 ? addend : multipliers[*part]).add(others, factor);
  }
  if (std::ranges::all_of(multipliers, [](const auto& each) { return each.second.is_constant(); })) return false;

  unsigned covered = 0;
  unsigned widest = 0;
  std::u16string used;
  bool is_uniform = fills_word(addend, sum.runs, 0, word_bits, used);
  for (const auto& [part, multiplier] : multipliers) {
    covered += sum.runs[part].bits;
    widest = std::max(widest, sum.runs[part].bits);
    is_uniform = is_uniform && fills_word(multiplier, sum.runs, 0, word_bits, used);
  }
  used.clear();
  const integer_polynomial& first = multipliers.begin()->second;
  const bool is_odd =
      multipliers.size() == 1 && first.coefficient({}) % 2 == 1 && fills_word(first, sum.runs, 1, word_bits, used);

  found.family = fmt::format(
      "{}: the top {} bits of a {}-bit {}", addend.is_constant() ? "multiply-shift" : "multiply-add-shift", value_bits,
      word_bits, multipliers.size() == 1 ? "word" : fmt::format("sum over {} parts of the key", multipliers.size()));
  found.independence = is_uniform ? 2 : 0;
  if (is_odd) {
    // An addend that is uniform below the output rounds each difference fairly, which halves the collisions.
    const unsigned below = word_bits - value_bits;
    std::u16string also_used = used;
    found.universality = fills_word(addend.reduced(power_of_two(below)), sum.runs, 0, below, also_used) ? 1 : 2;
    if (fills_word(addend, sum.runs, 0, word_bits, used)) found.independence = 1;
  }
  if (covered != key_bits) {
    found.obstacle = "some bits of the key are ignored";
  } else if (!is_uniform && !is_odd) {
    found.obstacle = "it has neither a uniform odd multiplier, nor a uniform multiplier and addend that fill the word";
  } else if (const unsigned needed = is_uniform ? widest + value_bits - 1 : key_bits; word_bits < needed) {
    found.obstacle = fmt::format("keys of {} bits need a word of {}", key_bits, needed);
  }
  return true;
}

/// An addend that is shifted right has been merged into the last floor, which scaled the products up. This undoes that
/// where it can: floor((g A + B) / (g d)) = floor((A + floor(B / g)) / d). It gives g.
integer drop_scale(const graph& code, algebra& values, integer_polynomial& sum, const integer& divisor) {
  integer scale = divisor;
  const auto is_from_key = [&](variable_id each) { return code[values.variables()[each].node].from_key; };
  for (const auto& [term, factor] : sum.terms())
    scale = std::ranges::any_of(term, is_from_key) ? gcd(scale, factor) : scale;
  integer_polynomial high;
  integer_polynomial low;
  for (const auto& [term, factor] : sum.terms())
    factor % scale == 0 ? high.add(term, factor / scale) : low.add(term, factor);
  const integer_polynomial lowered = high.plus(values.quotient({low, values.bounds_by_terms(low)}, scale).form);
  if (!leftovers_of(code, values, lowered).empty()) return 1;
  sum = lowered;
  return scale;
}

}  // namespace

std::optional<family_match> match_multiply_shift(match_problem& problem, const habits* assumed) {
  const graph& code = problem.code;
  const unsigned value_bits = bit_width(code[code.output].ones);
  algebra values(code, {.max_key = problem.shape.max_key, .assumed = assumed}, problem.work);

  // Throughout, the output is floor(sum / divisor) mod 2^value_bits.
  integer_polynomial sum = values.of(code.output).form.reduced(power_of_two(value_bits));
  integer divisor = 1;
  while (!leftovers_of(code, values, sum).empty()) {
    const auto inner = std::find_if(sum.terms().rbegin(), sum.terms().rend(), [&](const auto& term) {
      return term.first.size() == 1 && term.second == 1 && values.variables()[term.first[0]].divisor != 0 &&
             !is_plain(code, values, term.first[0]);
    });
    if (inner == sum.terms().rend()) return std::nullopt;
    const variable_id id = inner->first[0];
    const variable& floor = values.variables()[id];
    divisor *= floor.divisor;
    sum = floor.numerator.plus(sum.plus(integer_polynomial::of(id), -1), floor.divisor).reduced(divisor << value_bits);
  }
  divisor /= drop_scale(code, values, sum, divisor);
  const auto shift = static_cast<unsigned>(msb(divisor));
  if (divisor != power_of_two(shift) || value_bits == 0) return std::nullopt;

  const integer modulus = divisor << value_bits;
  const field_polynomial linear = in_bit_runs(code, values, sum, modulus);
  family_match found{.method = "the code's exact polynomial over the integers has the family's form",
                     .max_value = mask_of(value_bits)};
  if (!classify(linear, shift + value_bits, bit_width(problem.shape.max_key), value_bits, found)) return std::nullopt;
  if (!found.obstacle.empty()) return found;
  if (assumed != nullptr) found.obstacle = only_as_a_rule;
  found.reference = [=, &code](const input& given) {
    return to_word(residue_of(linear.at(code, given), modulus) >> shift);
  };
  return found;
}

}  // namespace kwise::read
