#include "props/read/graph/evaluate.hpp"

#include <cstring>
#include <numeric>

namespace kwise::read {
namespace {

constexpr std::array<uint128, 129> width_masks = [] {
  std::array<uint128, 129> masks{};
  for (unsigned bits = 0; bits < masks.size(); ++bits) masks[bits] = mask_of(bits);
  return masks;
}();

uint128 bytes_at(const void* bytes, std::size_t size, uint128 offset, unsigned width) {
  const std::size_t count = (width + 7) / 8;
  if (offset > size || size - offset < count) return 0;
  uint128 value = 0;
  std::memcpy(&value, static_cast<const char*>(bytes) + low_word(offset), count);
  return value & width_masks[width];
}

[[gnu::always_inline]] inline uint128 before_wrapping(const node& it, uint128 a, uint128 b, uint128 c) {
  switch (it.kind) {
    case op::shift_left: return a << (it.number & 127);
    case op::shift_right: return a >> (it.number & 127);
    case op::resize: return a;
    case op::add: return a + b;
    case op::subtract: return a - b;
    case op::multiply: return a * b;
    case op::divide: return b == 0 ? 0 : a / b;
    case op::remainder: return b == 0 ? 0 : a % b;
    case op::bit_and: return a & b;
    case op::bit_or: return a | b;
    case op::bit_xor: return a ^ b;
    case op::carryless: return carryless_product(low_word(a), low_word(b));
    case op::less: return a < b ? 1 : 0;
    case op::equal: return a == b ? 1 : 0;
    case op::select: return a != 0 ? b : c;
    default: return it.number;
  }
}

}  // namespace

uint128 carryless_product(std::uint64_t a, std::uint64_t b) {
  uint128 product = 0;
  for (; b != 0; b &= b - 1) product ^= uint128{a} << std::countr_zero(b);
  return product;
}

uint128 operate(const node& it, uint128 a, uint128 b, uint128 c) {
  return before_wrapping(it, a, b, c) & width_masks[it.width];
}

void evaluate(const graph& whole, std::span<const node_id> steps, const input& given, node_values& values) {
  uint128* const value = values.data();
  const node* const nodes = whole.nodes.data();
  for (const node_id id : steps) {
    const node& it = nodes[id];
    if (it.kind > op::lookup || it.kind == op::constant) [[likely]] {
      value[id] = before_wrapping(it, value[it.a], value[it.b], value[it.c]) & width_masks[it.width];
    } else if (it.kind == op::key) {
      value[id] = bytes_at(given.key.data(), given.key.size(), it.number, it.width);
    } else {
      const uint128 offset = it.kind == op::seed ? 8 * it.number : value[it.a];
      value[id] = bytes_at(given.seed.data(), 8 * given.seed.size(), offset, it.width);
    }
  }
}

node_values evaluate(const graph& whole, const input& given) {
  std::vector<node_id> all(whole.size());
  std::iota(all.begin(), all.end(), 0);
  node_values values(whole.size());
  evaluate(whole, all, given, values);
  return values;
}

}  // namespace kwise::read
