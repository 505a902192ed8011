#include "props/read/lift/intrinsics.hpp"

#include <algorithm>

namespace kwise::read {
namespace {

node_id negated_if(builder& build, node_id condition, node_id value) {
  return build.select(condition, build.binary(op::subtract, build.constant(0, build[value].width), value), value);
}

node_id reversed(builder& build, node_id value, unsigned lane_bits) {
  std::vector<node_id> lanes = to_lanes(build, value, lane_bits);
  std::ranges::reverse(lanes);
  return from_lanes(build, lanes);
}

/// Joins `high` and `low`, shifts them, and keeps the half that is shifted into.
node_id funnel(builder& build, bool is_left, node_id high, node_id low, node_id amount) {
  const unsigned width = build[high].width;
  const node_id by = build.with_constant(op::remainder, amount, width);
  const node_id rest = build.binary(op::subtract, build.constant(width - 1, width), by);
  const node_id upper =
      shifted(build, &builder::shift_left, is_left ? high : build.shift_left(high, 1), is_left ? by : rest);
  const node_id lower =
      shifted(build, &builder::shift_right, is_left ? build.shift_right(low, 1) : low, is_left ? rest : by);
  return build.binary(op::bit_or, upper, lower);
}

node_id count_of_ones(builder& build, node_id value) {
  node_id count = build.constant(0, build[value].width);
  for (const node_id bit : to_lanes(build, value, 1))
    count = build.binary(op::add, count, build.resize(bit, build[value].width));
  return count;
}

node_id crc32c(builder& build, node_id start, node_id data) {
  node_id state = build.binary(op::bit_xor, build.resize(build.resize(start, 32), 64), build.resize(data, 64));
  for (unsigned i = 0; i < build[data].width; ++i) {
    const node_id feedback =
        build.select(build.resize(state, 1), build.constant(0x82f63b78, 64), build.constant(0, 64));
    state = build.binary(op::bit_xor, build.shift_right(state, 1), feedback);
  }
  return build.resize(state, build[start].width);
}

std::vector<node_id> call_x86(builder& build, std::string_view name, std::span<const node_id> in) {
  if (name == "pclmulqdq") {
    const uint128 halves = build[in[2]].number;
    return {build.binary(op::carryless, build.slice(in[0], (halves & 1) != 0 ? 64 : 0, 64),
                         build.slice(in[1], (halves & 16) != 0 ? 64 : 0, 64))};
  }
  if (name.starts_with("sse42.crc32.")) return {crc32c(build, in[0], in[1])};
  if ((name == "sse2.psrli.q" || name == "sse2.pslli.q") && build[in[1]].is_constant()) {
    const auto by = static_cast<unsigned>(build[in[1]].number);
    std::vector<node_id> lanes = to_lanes(build, in[0], 64);
    for (node_id& lane : lanes)
      lane = name == "sse2.psrli.q" ? build.shift_right(lane, by) : build.shift_left(lane, by);
    return {from_lanes(build, lanes)};
  }
  if (name.starts_with("addcarry.")) {
    const node_id carry = build.resize(build.complement(build.with_constant(op::equal, in[0], 0)), 128);
    const node_id both = build.binary(op::add, build.resize(in[1], 128), build.resize(in[2], 128));
    const node_id sum = build.binary(op::add, both, carry);
    return {build.slice(sum, build[in[1]].width, 8), build.resize(sum, build[in[1]].width)};
  }
  return {};
}

}  // namespace

node_id from_lanes(builder& build, std::span<const node_id> lanes) {
  if (lanes.size() * build[lanes[0]].width > 128) throw unreadable("it uses a vector of more than 128 bits");
  node_id vector = lanes[0];
  for (const node_id lane : lanes.subspan(1)) vector = build.join(lane, vector);
  return vector;
}

std::vector<node_id> to_lanes(builder& build, node_id vector, unsigned lane_bits) {
  std::vector<node_id> lanes;
  for (unsigned at = 0; at < build[vector].width; at += lane_bits) lanes.push_back(build.slice(vector, at, lane_bits));
  return lanes;
}

node_id shifted(builder& build, node_id (builder::*shift)(node_id, unsigned), node_id value, node_id amount) {
  const unsigned steps = bit_width(build[value].width - 1);
  if (build[amount].is_constant())
    return (build.*shift)(value, static_cast<unsigned>(build[amount].number & mask_of(steps)));
  for (unsigned bit = 0; bit < steps; ++bit)
    value = build.select(build.slice(amount, bit, 1), (build.*shift)(value, 1U << bit), value);
  return value;
}

node_id signed_division(builder& build, op kind, node_id a, node_id b) {
  const node_id size = build.binary(kind, negated_if(build, build.sign(a), a), negated_if(build, build.sign(b), b));
  return negated_if(
      build, kind == op::remainder ? build.sign(a) : build.binary(op::bit_xor, build.sign(a), build.sign(b)), size);
}

std::vector<node_id> call_intrinsic(builder& build, std::string_view name, std::span<const node_id> arguments) {
  if (!name.starts_with("llvm.")) return {};
  name.remove_prefix(5);
  if (name.starts_with("x86.")) return call_x86(build, name.substr(4), arguments);
  if (name == "aarch64.neon.pmull64") return {build.binary(op::carryless, arguments[0], arguments[1])};
  if (name.starts_with("bswap.")) return {reversed(build, arguments[0], 8)};
  if (name.starts_with("bitreverse.")) return {reversed(build, arguments[0], 1)};
  if (name.starts_with("ctpop.")) return {count_of_ones(build, arguments[0])};
  if (name.starts_with("fsh")) return {funnel(build, name[3] == 'l', arguments[0], arguments[1], arguments[2])};
  if (name.starts_with("cttz.") && build[arguments[0]].is_constant() && !build[arguments[0]].is(0))
    return {build.constant(trailing_zeros(build[arguments[0]].number), build[arguments[0]].width)};
  if (name.starts_with("ctlz.") && build[arguments[0]].is_constant() && !build[arguments[0]].is(0))
    return {
        build.constant(build[arguments[0]].width - bit_width(build[arguments[0]].number), build[arguments[0]].width)};
  for (const auto& [word, kind] : {std::pair{"add", op::add}, {"sub", op::subtract}, {"mul", op::multiply}}) {
    if (!name.substr(1).starts_with(word + std::string(".with.overflow.i"))) continue;
    if (kind == op::multiply && build[arguments[0]].width > 64) break;
    return {build.binary(kind, arguments[0], arguments[1]),
            build.overflows(kind, arguments[0], arguments[1], name[0] == 's')};
  }
  return {};
}

}  // namespace kwise::read
