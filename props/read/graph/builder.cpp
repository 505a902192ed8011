#include "props/read/graph/builder.hpp"

#include <set>

#include "props/read/graph/evaluate.hpp"

namespace kwise::read {

std::size_t builder::same_node::operator()(const node& it) const {
  std::uint64_t hash = static_cast<unsigned>(it.kind) << 8 | it.width;
  for (const std::uint64_t part : {std::uint64_t{it.a} << 32 | it.b, low_word(it.number) ^ it.c, high_word(it.number)})
    hash = std::rotl((hash ^ part) * 0x9e3779b97f4a7c15, 29);
  return hash;
}

bool builder::same_node::operator()(const node& x, const node& y) const {
  return x.kind == y.kind && x.width == y.width && x.a == y.a && x.b == y.b && x.c == y.c && x.number == y.number;
}

node_id builder::intern(node it) {
  bool folds = it.kind > op::lookup;
  for (std::size_t i = 0; i < it.arity(); ++i) folds = folds && built[it.operand(i)].is_constant();
  if (folds) return constant(operate(it, built[it.a].number, built[it.b].number, built[it.c].number), it.width);
  if (const auto found = known_.find(it); found != known_.end()) return found->second;
  if (built.size() >= most_nodes)
    throw unreadable("its graph grows past the limit of " + std::to_string(most_nodes) + " nodes");
  it.place = place_;
  node_id id = built.append(it);
  if (!it.is_constant() && built[id].ones == 0) id = constant(0, it.width);
  return known_[it] = id;
}

node_id builder::constant(uint128 value, unsigned width) { return leaf(op::constant, value & mask_of(width), width); }

node_id builder::leaf(op kind, uint128 number, unsigned width) {
  return intern({.kind = kind, .width = width, .number = number});
}

node_id builder::lookup(node_id offset, unsigned width) {
  return intern({.kind = op::lookup, .width = width, .a = offset});
}

bool builder::is_choice_of_constants(node_id id) const {
  return built[id].kind == op::select && built[built[id].b].is_constant() && built[built[id].c].is_constant();
}

node_id builder::binary(op kind, node_id a, node_id b) {
  const bool commutes = kind != op::subtract && kind != op::divide && kind != op::remainder && kind != op::less;
  const auto simplicity = [&](node_id id) { return built[id].is_constant() ? 2 : is_choice_of_constants(id) ? 1 : 0; };
  if (commutes && simplicity(a) > simplicity(b)) std::swap(a, b);
  const node x = built[a];
  const node y = built[b];
  const unsigned width = kind == op::carryless ? 128 : kind >= op::less ? 1 : x.width;
  if (!x.is_constant()) {
    if (is_choice_of_constants(a) && y.is_constant()) return select(x.a, binary(kind, x.b, b), binary(kind, x.c, b));
  }
  if (!x.is_constant() || !y.is_constant()) {
    const auto simpler = kind >= op::less     ? simplified_comparison(kind, a, b)
                         : kind < op::bit_and ? simplified_arithmetic(kind, a, b)
                                              : simplified_logic(kind, a, b);
    if (simpler) return *simpler;
  }
  return intern({.kind = kind, .width = width, .a = a, .b = b});
}

std::optional<node_id> builder::simplified_arithmetic(op kind, node_id a, node_id b) {
  const node x = built[a];
  const node y = built[b];
  const node_id zero = constant(0, x.width);
  const node_id all = constant(~uint128{0}, x.width);
  if (kind == op::add || kind == op::subtract) {
    if (y.is(0)) return a;
    if (kind == op::subtract && a == b) return zero;
    if (kind == op::subtract && x.is(0) && y.ones == 1) return select(resize(b, 1), all, zero);
    if (x.ones == 1 && (kind == op::add ? b == all : y.is(1))) return select(resize(a, 1), zero, all);
    if (is_choice_of_constants(b) && y.ones != 1) return select(y.a, binary(kind, a, y.b), binary(kind, a, y.c));
  } else if (y.is_constant() && is_power_of_two(y.number)) {
    const unsigned bits = trailing_zeros(y.number);
    if (kind == op::remainder) return with_constant(op::bit_and, a, y.number - 1);
    return kind == op::multiply ? shift_left(a, bits) : shift_right(a, bits);
  } else if (kind == op::multiply) {
    if (x.ones == 1) return select(resize(a, 1), b, zero);
    if (y.ones == 1) return select(resize(b, 1), a, zero);
  }
  return std::nullopt;
}

std::optional<node_id> builder::simplified_logic(op kind, node_id a, node_id b) {
  const node x = built[a];
  const node y = built[b];
  if (kind == op::carryless) return std::nullopt;
  if (a == b) return kind == op::bit_xor ? constant(0, x.width) : a;
  if (kind != op::bit_and) {
    if (y.is(0)) return a;
    if (kind == op::bit_xor && x.kind == op::bit_xor && x.b == b) return x.a;
    return std::nullopt;
  }
  if (y.is_constant() && (x.ones & ~y.number) == 0) return a;
  if (is_choice_of_constants(b)) return select(y.a, binary(kind, a, y.b), binary(kind, a, y.c));
  if (y.is_constant() && x.kind == op::bit_or) {
    if ((built[x.a].ones & y.number) == 0) return binary(kind, x.b, b);
    if ((built[x.b].ones & y.number) == 0) return binary(kind, x.a, b);
  }
  return std::nullopt;
}

std::optional<node_id> builder::simplified_comparison(op kind, node_id a, node_id b) {
  const node x = built[a];
  const node y = built[b];
  if (a == b) return constant(kind == op::equal ? 1 : 0, 1);
  if (kind == op::equal) {
    if (!y.is_constant()) return std::nullopt;
    if ((y.number & ~x.ones) != 0) return constant(0, 1);
    if (!is_power_of_two(x.ones)) return std::nullopt;
    const node_id bit = slice(a, trailing_zeros(x.ones), 1);
    return y.number == 0 ? complement(bit) : bit;
  }
  if (y.is_constant() && y.number > x.ones) return constant(1, 1);
  if (y.is(0) || (x.is_constant() && x.number >= y.ones)) return constant(0, 1);
  if (x.is(0)) return complement(with_constant(op::equal, b, 0));
  // A difference exceeds what it is taken from just when it wraps.
  if (y.kind == op::subtract && y.a == a) return binary(op::less, a, y.b);
  if (x.kind == op::subtract && x.a == b && built[x.b].is_constant()) return complement(binary(op::less, b, x.b));
  return std::nullopt;
}

node_id builder::shift_left(node_id a, unsigned by) {
  const node x = built[a];
  if (by == 0) return a;
  if (by >= x.width) return constant(0, x.width);
  if (is_choice_of_constants(a)) return select(x.a, shift_left(x.b, by), shift_left(x.c, by));
  return intern({.kind = op::shift_left, .width = x.width, .a = a, .number = by});
}

node_id builder::shift_right(node_id a, unsigned by) {
  const node x = built[a];
  if (by == 0) return a;
  if (by >= x.width) return constant(0, x.width);
  if (is_choice_of_constants(a)) return select(x.a, shift_right(x.b, by), shift_right(x.c, by));
  if (x.kind == op::shift_right) return shift_right(x.a, by + static_cast<unsigned>(x.number));
  if (x.kind == op::shift_left && x.number <= by && x.ones >> x.number == built[x.a].ones)
    return shift_right(x.a, by - static_cast<unsigned>(x.number));
  if (x.kind == op::bit_or && built[x.a].ones >> by == 0) return shift_right(x.b, by);
  if (x.kind == op::bit_or && built[x.b].ones >> by == 0) return shift_right(x.a, by);
  return intern({.kind = op::shift_right, .width = x.width, .a = a, .number = by});
}

node_id builder::resize(node_id a, unsigned width) {
  const node x = built[a];
  if (width == x.width) return a;
  if (is_choice_of_constants(a)) return select(x.a, resize(x.b, width), resize(x.c, width));
  if (x.kind == op::resize && (width < x.width || x.ones == built[x.a].ones)) return resize(x.a, width);
  if (x.kind == op::bit_or && (built[x.a].ones & mask_of(width)) == 0) return resize(x.b, width);
  if (x.kind == op::bit_or && (built[x.b].ones & mask_of(width)) == 0) return resize(x.a, width);
  return intern({.kind = op::resize, .width = width, .a = a});
}

node_id builder::select(node_id condition, node_id if_true, node_id if_false) {
  const node test = built[condition];
  if (test.is_constant()) return test.number != 0 ? if_true : if_false;
  if (if_true == if_false) return if_true;
  if (test.kind == op::bit_xor && built[test.b].is(1)) return select(test.a, if_false, if_true);
  if (built[if_true].kind == op::select && built[if_true].a == condition)
    return select(condition, built[if_true].b, if_false);
  const unsigned width = built[if_true].width;
  if (built[if_true].is(1) && built[if_false].is(0)) return resize(condition, width);
  if (built[if_true].is(0) && built[if_false].is(1)) return resize(complement(condition), width);
  return intern({.kind = op::select, .width = width, .a = condition, .b = if_true, .c = if_false});
}

node_id builder::join(node_id high, node_id low) {
  const node lower = built[low];
  const unsigned width = built[high].width + lower.width;
  // A wide argument travels as two halves.
  if (lower.kind == op::resize && built[lower.a].width == width &&
      slice(lower.a, lower.width, built[high].width) == high) {
    return lower.a;
  }
  return binary(op::bit_or, shift_left(resize(high, width), lower.width), resize(low, width));
}

node_id builder::sign_extend(node_id a, unsigned width) {
  const unsigned narrow = built[a].width;
  const node_id fill = select(sign(a), constant(~mask_of(narrow - 1), width), constant(0, width));
  return narrow == 1 ? fill : binary(op::bit_or, resize(a, width), fill);
}

node_id builder::signed_shift_right(node_id a, unsigned by) {
  const unsigned width = built[a].width;
  const unsigned kept = width - 1 - std::min(by, width - 1);
  const node_id fill = select(sign(a), constant(~mask_of(kept), width), constant(0, width));
  return kept == 0 ? fill : binary(op::bit_or, shift_right(a, by), fill);
}

node_id builder::signed_less(node_id a, node_id b) {
  const unsigned width = built[a].width;
  const uint128 top = uint128{1} << (width - 1);
  if (((built[a].ones | built[b].ones) & top) == 0) return binary(op::less, a, b);
  if (built[b].is(0)) return sign(a);
  if (built[a].is(mask_of(width))) return complement(sign(b));
  return binary(op::less, with_constant(op::bit_xor, a, top), with_constant(op::bit_xor, b, top));
}

node_id builder::overflows(op kind, node_id a, node_id b, bool is_signed) {
  const unsigned width = built[a].width;
  const node_id result = binary(kind, a, b);
  if (kind == op::multiply) {
    if (width > 64) {
      const unsigned bits = bit_width(built[a].ones) + bit_width(built[b].ones);
      return constant(bits + (is_signed ? 1 : 0) > width ? 1 : 0, 1);
    }
    const bool may_be_negative = is_signed && bit_width(built[a].ones | built[b].ones) == width;
    if (may_be_negative) {
      const node_id exact = binary(kind, sign_extend(a, 128), sign_extend(b, 128));
      return complement(binary(op::equal, exact, sign_extend(result, 128)));
    }
    const node_id most = constant(mask_of(is_signed ? width - 1 : width), 128);
    return binary(op::less, most, binary(kind, resize(a, 128), resize(b, 128)));
  }
  if (!is_signed) return kind == op::add ? binary(op::less, result, a) : binary(op::less, a, b);
  const node_id unlike = binary(op::bit_xor, sign(a), sign(b));
  return binary(op::bit_and, kind == op::add ? complement(unlike) : unlike, binary(op::bit_xor, sign(result), sign(a)));
}

struct builder::xor_sum {
  std::set<std::pair<node_id, unsigned>> terms;
  uint128 constant = 0;
};

bool builder::expand(node_id id, unsigned shift, xor_sum& sum, int& patience) const {
  const node& it = built[id];
  if (--patience < 0) return false;
  if (shift >= it.width) return true;
  if (it.kind == op::bit_xor) return expand(it.a, shift, sum, patience) && expand(it.b, shift, sum, patience);
  if (it.kind == op::shift_left) return expand(it.a, shift + static_cast<unsigned>(it.number), sum, patience);
  if (it.is_constant()) {
    sum.constant ^= it.number << shift & mask_of(it.width);
  } else if (sum.terms.erase({id, shift}) == 0) {
    sum.terms.emplace(id, shift);
  }
  return true;
}

bool builder::is_affine(std::span<const node_id> entries) const {
  for (std::size_t i = 3; i < entries.size(); ++i) {
    const std::size_t rest = i & (i - 1);
    if (rest == 0) continue;
    xor_sum sum;
    int patience = 4000;
    for (const std::size_t corner : {i, rest, i - rest, std::size_t{0}}) {
      if (!expand(entries[corner], 0, sum, patience)) return false;
    }
    if (!sum.terms.empty() || sum.constant != 0) return false;
  }
  return true;
}

node_id builder::pick(std::span<const node_id> bits, std::span<const node_id> entries) {
  if (bits.empty()) return entries[0];
  // The tables of a CRC and of a carry-less product. In this form their low degree over GF(2) is plain to see.
  if (bits.size() > 1 && is_affine(entries)) {
    const node_id zero = constant(0, built[entries[0]].width);
    node_id sum = entries[0];
    for (std::size_t j = 0; j < bits.size(); ++j) {
      const node_id step = binary(op::bit_xor, entries[std::size_t{1} << j], entries[0]);
      sum = binary(op::bit_xor, sum, select(bits[j], step, zero));
    }
    return sum;
  }
  std::vector<node_id> level(entries.begin(), entries.end());
  for (const node_id bit : bits) {
    for (std::size_t i = 0; 2 * i < level.size(); ++i) level[i] = select(bit, level[2 * i + 1], level[2 * i]);
    level.resize(level.size() / 2);
  }
  return level[0];
}

}  // namespace kwise::read
