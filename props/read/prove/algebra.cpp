#include "props/read/prove/algebra.hpp"

#include <algorithm>
#include <set>

namespace kwise::read {
namespace {

constexpr std::size_t most_terms = 1500;
constexpr std::size_t deepest_scope = 5;

bounds range_of_product(const bounds& a, const bounds& b) {
  if (a.low >= 0 && b.low >= 0) return {a.low * b.low, a.high * b.high};
  const auto [low, high] = std::minmax({a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high});
  return {low, high};
}

/// Bounds that exclude each other belong to code that never runs, of which anything is true.
void narrow(bounds& range, const integer& low, const integer& high) {
  if (low <= range.high && high >= range.low && low <= high)
    range = {std::max(low, range.low), std::min(high, range.high)};
}

}  // namespace

algebra::algebra(const graph& code, premises taken, std::int64_t& work)
    : code_(&code), taken_(std::move(taken)), work_(&work) {}

void algebra::pay(std::size_t steps) {
  *work_ -= static_cast<std::int64_t>(steps) + 1;
  if (*work_ < 0) throw out_of_work();
}

// Facts.

void algebra::learn(const exact& known) {
  if (known.form.is_constant()) return;
  const integer offset = known.form.coefficient({});
  const bounds range{known.range.low - offset, known.range.high - offset};
  const auto at = scopes_.back().facts.try_emplace(known.form.plus(integer_polynomial(offset), -1), range).first;
  narrow(at->second, range.low, range.high);
}

exact algebra::tightened(exact value) {
  pay(2 * value.form.terms().size());
  const integer offset = value.form.coefficient({});
  if (value.form.is_constant()) return constant(offset);
  const integer_polynomial varying = value.form.plus(integer_polynomial(offset), -1);
  const integer_polynomial negated = integer_polynomial().plus(varying, -1);
  for (const scope& each : scopes_) {
    if (const auto fact = each.facts.find(varying); fact != each.facts.end())
      narrow(value.range, offset + fact->second.low, offset + fact->second.high);
    if (const auto fact = each.facts.find(negated); fact != each.facts.end())
      narrow(value.range, offset - fact->second.high, offset - fact->second.low);
  }
  return value.range.is_point() ? constant(value.range.low) : value;
}

bounds algebra::bounds_by_terms(const integer_polynomial& form) {
  pay(2 * form.terms().size());
  bounds total;
  for (const auto& [term, factor] : form.terms()) {
    bounds range{factor, factor};
    for (const variable_id each : term) range = range_of_product(range, variables_[each].range);
    total.low += range.low;
    total.high += range.high;
  }
  return total;
}

// Floors.

variable_id algebra::add_variable(variable added) {
  if (variables_.size() >= std::numeric_limits<variable_id>::max()) throw out_of_work();
  variables_.push_back(std::move(added));
  return static_cast<variable_id>(variables_.size() - 1);
}

std::optional<integer> algebra::known_floor(const integer_polynomial& form, const integer& divisor) {
  const bounds range = tightened({form, bounds_by_terms(form)}).range;
  const integer least = floor_of(range.low, divisor);
  return least == floor_of(range.high, divisor) ? std::optional(least) : std::nullopt;
}

/// floor((g A + B) / (g d)) = floor((A + floor(B / g)) / d), which helps where the inner floor is known.
bool algebra::drop_low_part(integer_polynomial& form, integer& divisor) {
  std::set<integer> factors;
  integer common = divisor;
  for (const auto& [term, factor] : form.terms()) {
    if (!term.empty()) common = gcd(common, *factors.insert(gcd(factor, divisor)).first);
  }
  if (common != 1) factors = {common};
  for (const integer& g : factors) {
    if (g == 1) continue;
    integer_polynomial high;
    integer_polynomial low;
    for (const auto& [term, factor] : form.terms())
      factor % g == 0 ? high.add(term, factor / g) : low.add(term, factor);
    if (const std::optional<integer> carried = known_floor(low, g)) {
      form = high.plus(integer_polynomial(*carried));
      divisor /= g;
      return true;
    }
  }
  return false;
}

integer_polynomial algebra::floor_form(integer_polynomial form, integer divisor) {
  integer_polynomial whole;
  for (;;) {
    for (const auto& [term, factor] : form.terms()) whole.add(term, floor_of(factor, divisor));
    form = form.reduced(divisor);
    if (const std::optional<integer> known = known_floor(form, divisor)) return whole.plus(integer_polynomial(*known));
    if (drop_low_part(form, divisor)) continue;

    // floor((floor(N / e) + R) / d) = floor((N + e R) / (e d))
    const auto inner = std::find_if(form.terms().rbegin(), form.terms().rend(), [&](const auto& term) {
      return term.first.size() == 1 && term.second == 1 && variables_[term.first[0]].divisor != 0;
    });
    if (inner == form.terms().rend()) break;
    const variable_id merged = inner->first[0];
    form = variables_[merged].numerator.plus(form.plus(integer_polynomial::of(merged), -1), variables_[merged].divisor);
    divisor *= variables_[merged].divisor;
  }
  const auto [at, is_new] = floors_[divisor].try_emplace(form);
  if (is_new) {
    const bounds range = bounds_by_terms(form);
    at->second =
        add_variable({{floor_of(range.low, divisor), floor_of(range.high, divisor)}, deriving_, form, divisor});
  }
  return whole.plus(integer_polynomial::of(at->second));
}

exact algebra::sum(const exact& a, const exact& b, const integer& factor) {
  const bounds scaled = range_of_product(b.range, {factor, factor});
  return tightened({a.form.plus(b.form, factor), {a.range.low + scaled.low, a.range.high + scaled.high}});
}

exact algebra::quotient(const exact& a, const integer& divisor) {
  const bounds range{floor_of(a.range.low, divisor), floor_of(a.range.high, divisor)};
  return range.is_point() ? constant(range.low) : tightened({floor_form(a.form, divisor), range});
}

exact algebra::remainder(const exact& a, const integer& divisor) {
  exact rest = sum(a, quotient(a, divisor), -divisor);
  narrow(rest.range, 0, divisor - 1);
  return rest;
}

// Nodes.

const exact& algebra::of(node_id id) {
  std::vector<node_id> given;
  given.reserve(taken_.given.size());
  for (const auto& [each, range] : taken_.given) given.push_back(each);
  if (!scopes_.back().nodes.contains(id)) {
    pay(code_->size() / 64);
    for (const node_id each : given) settle(each);
    for (const node_id each : code_->cone({&id, 1}, given)) {
      if (scopes_.size() == 1 || each > scopes_.back().since) settle(each);
    }
  }
  return look_up(id).value;
}

/// What an inner scope has not derived for itself, it inherits.
const algebra::meaning& algebra::look_up(node_id id) {
  auto holder = scopes_.rbegin();
  while (!holder->nodes.contains(id)) ++holder;
  const meaning& found = holder->nodes.at(id);
  if (holder == scopes_.rbegin()) return found;
  return scopes_.back().nodes[id] = {tightened(found.value), found.says};
}

void algebra::settle(node_id id) {
  if (scopes_.back().nodes.contains(id)) return;
  deriving_ = id;
  meaning found = derive(id);
  if (found.value.form.terms().size() > most_terms) found.value = unknown(id, found.value.range);
  const bounds derived = std::exchange(found.value.range, {0, to_integer((*code_)[id].ones)});
  narrow(found.value.range, derived.low, derived.high);
  found.value = tightened(found.value);
  learn(found.value);
  scopes_.back().nodes[id] = std::move(found);
}

exact algebra::unknown(node_id id, bounds range) {
  const auto [at, is_new] = unknowns_.try_emplace(id);
  // The bounds of a variable must hold on every input, so an inner scope cannot supply them.
  if (is_new) at->second = add_variable({scopes_.size() == 1 ? range : bounds{0, to_integer((*code_)[id].ones)}, id});
  return {integer_polynomial::of(at->second), std::move(range)};
}

algebra::meaning algebra::derive(node_id id) {
  const node& it = (*code_)[id];
  if (const auto given = taken_.given.find(id); given != taken_.given.end()) return {unknown(id, given->second)};
  const habit usual = taken_.assumed != nullptr ? (*taken_.assumed)[id] : habit::none;
  if (usual == habit::zero || usual == habit::one) return {constant(usual == habit::one ? 1 : 0)};
  const auto a = [&]() -> const exact& { return look_up(it.a).value; };
  const auto b = [&]() -> const exact& { return look_up(it.b).value; };
  const auto shift = [&] { return power_of_two(static_cast<unsigned>(it.number)); };
  switch (it.kind) {
    case op::constant: return {constant(to_integer(it.number))};
    case op::key: return {unknown(id, {0, taken_.max_key})};
    case op::shift_left: return {wrapped(id, sum(constant(0), a(), shift()))};
    case op::shift_right: return sign_of_sum(id).value_or(meaning{quotient(a(), shift())});
    case op::resize: return {wrapped(id, a()), look_up(it.a).says};
    case op::add: return {wrapped(id, sum(a(), b()))};
    case op::subtract: return {wrapped(id, sum(a(), b(), -1))};
    case op::multiply: return {product(id)};
    case op::divide:
    case op::remainder:
      if (!b().range.is_point() || b().range.low == 0) break;
      return {it.kind == op::divide ? quotient(a(), b().range.low) : remainder(a(), b().range.low)};
    case op::bit_and:
    case op::bit_or:
    case op::bit_xor: return {bitwise(id)};
    case op::less:
    case op::equal: return compare(id);
    case op::select: return {choose(id)};
    case op::seed:
    case op::lookup:
    case op::carryless: break;
  }
  return {unknown(id, {0, to_integer(it.ones)})};
}

exact algebra::wrapped(node_id id, const exact& whole) {
  if (taken_.assumed != nullptr && (*taken_.assumed)[id] == habit::loses_nothing) return whole;
  return remainder(whole, power_of_two((*code_)[id].width));
}

exact algebra::product(node_id id) {
  const node& it = (*code_)[id];
  const exact& a = look_up(it.a).value;
  const exact& b = look_up(it.b).value;
  const std::size_t terms = a.form.terms().size() * b.form.terms().size();
  const auto is_steep = [](const auto& term) { return term.first.size() > 16; };
  if (terms > 4 * most_terms || std::ranges::any_of(a.form.terms(), is_steep) ||
      std::ranges::any_of(b.form.terms(), is_steep))
    return unknown(id, {0, to_integer(it.ones)});
  pay(terms);
  return wrapped(id, tightened({a.form.times(b.form), range_of_product(a.range, b.range)}));
}

/// Nothing for a mask of many runs.
std::optional<exact> algebra::masked(const exact& a, uint128 mask) {
  if (count_ones(mask & ~(mask << 1)) > 3) return std::nullopt;
  exact kept = constant(0);
  while (mask != 0) {
    const unsigned first = trailing_zeros(mask);
    const unsigned end = trailing_zeros(~(mask | mask_of(first)));
    kept = sum(kept, quotient(remainder(a, power_of_two(end)), power_of_two(first)), power_of_two(first));
    mask &= ~mask_of(end);
  }
  return kept;
}

exact algebra::bitwise(node_id id) {
  const node& it = (*code_)[id];
  const exact* a = &look_up(it.a).value;
  const exact* b = &look_up(it.b).value;
  const auto ones_of = [&](node_id operand, const bounds& range) {
    return range.is_point() ? to_word(range.low) : (*code_)[operand].ones & mask_of(bit_width(to_word(range.high)));
  };
  const uint128 a_ones = ones_of(it.a, a->range);
  const uint128 b_ones = ones_of(it.b, b->range);
  const bool loses_nothing = taken_.assumed != nullptr && (*taken_.assumed)[id] == habit::loses_nothing;
  if (loses_nothing && it.kind == op::bit_and) return *a;
  if (loses_nothing || (a_ones & b_ones) == 0) return it.kind == op::bit_and ? constant(0) : sum(*a, *b);

  if (a->range.is_point()) std::swap(a, b);
  const bounds range{0, it.kind == op::bit_and ? std::min(a->range.high, b->range.high) : to_integer(a_ones | b_ones)};
  const std::optional<exact> shared = b->range.is_point() ? masked(*a, to_word(b->range.low)) : std::nullopt;
  if (!shared) return unknown(id, range);
  exact result = it.kind == op::bit_and ? *shared : sum(sum(*a, *b), *shared, it.kind == op::bit_or ? -1 : -2);
  narrow(result.range, range.low, range.high);
  return result;
}

algebra::meaning algebra::compare(node_id id) {
  const node& it = (*code_)[id];
  const node& left = (*code_)[it.a];
  const integer span = power_of_two(left.width);
  const auto newer = [&](node_id a, node_id b) {
    return (*code_)[b].is_constant() ? a : (*code_)[a].is_constant() ? b : std::max(a, b);
  };
  // A sum is below one of its terms just when it has wrapped.
  if (it.kind == op::less && left.kind == op::add && (left.a == it.b || left.b == it.b) &&
      !taken_.given.contains(it.a)) {
    const exact whole = sum(look_up(left.a).value, look_up(left.b).value);
    return {quotient(whole, span), test{sum(constant(span - 1), whole, -1), false, newer(left.a, left.b)}};
  }
  const exact difference = sum(look_up(it.a).value, look_up(it.b).value, -1);
  const test says{difference, it.kind == op::equal, newer(it.a, it.b)};
  if (it.kind == op::less) return {sum(constant(0), quotient(difference, span), -1), says};
  if (difference.range.low > 0 || difference.range.high < 0) return {constant(0)};
  return {difference.range.is_point() ? constant(1) : unknown(id, {0, 1}), says};
}

/// The top bit of a sum or a difference that stays near a multiple of 2^width says on which side of it that is.
std::optional<algebra::meaning> algebra::sign_of_sum(node_id id) {
  const node& it = (*code_)[id];
  const node& inner = (*code_)[it.a];
  if (it.number + 1 != it.width || (inner.kind != op::add && inner.kind != op::subtract) || taken_.given.contains(it.a))
    return std::nullopt;
  const exact whole = sum(look_up(inner.a).value, look_up(inner.b).value, inner.kind == op::add ? 1 : -1);
  const integer span = power_of_two(it.width);
  const integer nearest = floor_of(whole.range.low + span / 2, span);
  if (nearest != floor_of(whole.range.high + span / 2, span)) return std::nullopt;
  const exact offset = sum(whole, constant(nearest), -span);
  return meaning{sum(constant(0), quotient(offset, span), -1), test{offset, false, it.a - 1}};
}

exact algebra::arm_under(const test& condition, const bounds& outcome, node_id arm) {
  const node_id deriving = deriving_;
  scopes_.push_back({.since = condition.since});
  learn({condition.number.form, outcome});
  exact value = of(arm);
  scopes_.pop_back();
  deriving_ = deriving;
  return value;
}

exact algebra::choose(node_id id) {
  const node& it = (*code_)[id];
  const meaning condition = look_up(it.a);
  std::array<exact, 2> arms{look_up(it.c).value, look_up(it.b).value};
  if (condition.value.range.is_point()) return arms[condition.value.range.low == 0 ? 0 : 1];

  // Where a test pins its number, that arm may be rewritten by any multiple of their difference.
  std::array<integer_polynomial, 2> zeros;
  if (condition.says && scopes_.size() < deepest_scope) {
    const exact& number = condition.says->number;
    std::array<bounds, 2> outcomes{bounds{std::max<integer>(0, number.range.low), number.range.high},
                                   bounds{number.range.low, std::min<integer>(-1, number.range.high)}};
    if (condition.says->is_equality) {
      outcomes = {bounds{number.range.low == 0 ? 1 : number.range.low, number.range.high == 0 ? -1 : number.range.high},
                  bounds{0, 0}};
    }
    for (std::size_t i = 0; i < 2; ++i) {
      if (outcomes[i].low > outcomes[i].high) return arms[1 - i];
      arms[i] = arm_under(*condition.says, outcomes[i], i == 0 ? it.c : it.b);
      if (outcomes[i].is_point()) zeros[i] = number.form.plus(integer_polynomial(outcomes[i].low), -1);
    }
  }
  for (std::size_t i = 0; i < 2; ++i) {
    for (const int factor : {1, -1}) {
      const integer_polynomial rewritten = arms[i].form.plus(zeros[i], factor);
      if (rewritten.plus(arms[1 - i].form, -1).is_constant()) arms[i].form = rewritten;
    }
  }
  const bounds range{std::min(arms[0].range.low, arms[1].range.low), std::max(arms[0].range.high, arms[1].range.high)};
  const integer_polynomial step = arms[1].form.plus(arms[0].form, -1);
  if (!step.is_constant() && step.terms().size() * condition.value.form.terms().size() > 64) return unknown(id, range);
  return {arms[0].form.plus(condition.value.form.times(step)), range};
}

}  // namespace kwise::read
