#include "props/read/prove/habits.hpp"

namespace kwise::read {
namespace {

/// Whether the node keeps the whole of its exact result, on operands `a` and `b`.
bool loses_nothing(const node& it, uint128 a, uint128 b) {
  uint128 exact = 0;
  switch (it.kind) {
    case op::add: return !__builtin_add_overflow(a, b, &exact) && exact <= mask_of(it.width);
    case op::multiply: return !__builtin_mul_overflow(a, b, &exact) && exact <= mask_of(it.width);
    case op::subtract: return a >= b;
    case op::shift_left: return a <= mask_of(it.width) >> it.number;
    case op::resize: return a <= mask_of(it.width);
    case op::bit_and: return (a & b) == a;
    case op::bit_or: return (a & b) == 0;
    default: return false;
  }
}

}  // namespace

bool keeps_habit(const graph& code, node_id id, habit usual, const node_values& values) {
  switch (usual) {
    case habit::loses_nothing: return loses_nothing(code[id], values[code[id].a], values[code[id].b]);
    case habit::zero: return values[id] == 0;
    case habit::one: return values[id] == 1 && code[id].width == 1;
    case habit::none: break;
  }
  return true;
}

habits habits_of(const graph& code, std::span<const input> samples) {
  constexpr std::array kinds{habit::loses_nothing, habit::zero, habit::one};
  std::vector<std::array<std::size_t, kinds.size()>> lapses(code.size());
  for (const input& sample : samples) {
    const node_values values = evaluate(code, sample);
    for (node_id id = 0; id < code.size(); ++id) {
      for (std::size_t i = 0; i < kinds.size(); ++i) lapses[id][i] += keeps_habit(code, id, kinds[i], values) ? 0U : 1U;
    }
  }
  habits found(code.size(), habit::none);
  for (node_id id = 0; id < code.size(); ++id) {
    const node& it = code[id];
    if (it.is_constant()) continue;
    const bool is_certain = it.kind != op::subtract && loses_nothing(it, code[it.a].ones, code[it.b].ones) &&
                            (it.kind != op::bit_and || code[it.b].is_constant());
    for (std::size_t i = is_certain ? 1 : 0; i < kinds.size(); ++i) {
      if (16 * lapses[id][i] <= samples.size()) found[id] = kinds[i];
    }
  }
  return found;
}

}  // namespace kwise::read
