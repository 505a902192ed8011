#include "props/read/prove/bit_fields.hpp"

#include <set>

namespace kwise::read {
namespace {

/// The node of the word, and the shift.
std::optional<std::pair<node_id, unsigned>> as_shifted_word(const graph& code, const algebra& values, variable_id id) {
  const variable* it = &values.variables()[id];
  if (it->divisor == 0 && values.is_given(it->node)) return std::pair(it->node, 0U);
  unsigned shift = 0;
  if (it->divisor != 0) {
    const std::u16string inner = it->numerator.variables();
    shift = static_cast<unsigned>(msb(it->divisor));
    if (inner.size() != 1 || it->numerator != integer_polynomial::of(inner[0]) || it->divisor != power_of_two(shift))
      return std::nullopt;
    it = &values.variables()[inner[0]];
  }
  const node& word = code[it->node];
  if (it->divisor != 0 || (word.kind != op::seed && word.kind != op::key) || shift >= word.width) return std::nullopt;
  return std::pair(it->node, shift);
}

}  // namespace

integer field_polynomial::at(const graph& code, const input& given) const {
  std::vector<integer> values;
  values.reserve(runs.size());
  for (const bit_run& run : runs) {
    values.push_back(
        to_integer(run.given ? evaluate(code, given)[*run.given]
                             : (run.is_key ? given.integer() : given.seed[run.word]) >> run.first & mask_of(run.bits)));
  }
  return form.at(values);
}

bool is_plain(const graph& code, const algebra& values, variable_id id) {
  return as_shifted_word(code, values, id).has_value();
}

std::vector<node_id> leftovers_of(const graph& code, const algebra& values, const integer_polynomial& form) {
  std::vector<node_id> nodes;
  for (const variable_id each : form.variables()) {
    if (!is_plain(code, values, each)) nodes.push_back(values.variables()[each].node);
  }
  return nodes;
}

field_polynomial in_bit_runs(const graph& code, const algebra& values, const integer_polynomial& form,
                             const integer& modulus) {
  std::map<node_id, std::set<unsigned>> cuts;
  for (const variable_id each : form.variables()) {
    const auto [word, shift] = *as_shifted_word(code, values, each);
    cuts[word].insert({0, shift, code[word].width});
  }
  field_polynomial result;
  std::vector<node_id> words;
  for (const auto& [word, places] : cuts) {
    for (auto at = places.begin(); std::next(at) != places.end(); ++at) {
      result.runs.push_back({code[word].kind == op::key, low_word(code[word].number), *at, *std::next(at) - *at});
      if (values.is_given(word)) result.runs.back().given = word;
      words.push_back(word);
    }
  }
  const auto in_runs = [&](variable_id each) {
    const auto [word, shift] = *as_shifted_word(code, values, each);
    integer_polynomial sum;
    for (std::size_t run = 0; run < words.size(); ++run) {
      if (words[run] == word && result.runs[run].first >= shift)
        sum.add({static_cast<variable_id>(run)}, power_of_two(result.runs[run].first - shift));
    }
    return sum;
  };
  result.form = form.substituted(in_runs).reduced(modulus);
  return result;
}

}  // namespace kwise::read
