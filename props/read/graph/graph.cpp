#include "props/read/graph/graph.hpp"

#include <algorithm>
#include <sstream>

namespace kwise::read {
namespace {

/// The bits that a number can have, if it is at most `most` and a multiple of 2^zeros.
uint128 bits_within(uint128 most, unsigned zeros) { return mask_of(bit_width(most)) & ~mask_of(zeros); }

uint128 possible_ones(const graph& whole, const node& it) {
  constexpr uint128 all = ~uint128{0};
  const uint128 a = it.arity() > 0 ? whole[it.a].ones : 0;
  const uint128 b = it.arity() > 1 ? whole[it.b].ones : 0;
  uint128 most = 0;
  switch (it.kind) {
    case op::constant: return it.number;
    case op::seed:
    case op::key:
    case op::lookup: return all;
    case op::shift_left: return a << it.number;
    case op::shift_right: return a >> it.number;
    case op::resize: return a;
    case op::add:
      if ((a & b) == 0) return a | b;
      return bits_within(__builtin_add_overflow(a, b, &most) ? all : most, trailing_zeros(a | b));
    case op::subtract: return bits_within(all, trailing_zeros(a | b));
    case op::multiply:
      return bits_within(__builtin_mul_overflow(a, b, &most) ? all : most, trailing_zeros(a) + trailing_zeros(b));
    case op::divide: return bits_within(a, 0);
    case op::remainder: return bits_within(std::min(a, b - 1), 0);
    case op::bit_and: return a & b;
    case op::bit_or:
    case op::bit_xor: return a | b;
    case op::carryless: return mask_of(bit_width(a) + bit_width(b));
    case op::less:
    case op::equal: return 1;
    case op::select: return b | whole[it.c].ones;
  }
  return all;
}

}  // namespace

node_id graph::append(node added) {
  added.from_seed = added.kind == op::seed || added.kind == op::lookup;
  added.from_key = added.kind == op::key;
  for (std::size_t i = 0; i < added.arity(); ++i) {
    added.from_seed |= nodes[added.operand(i)].from_seed;
    added.from_key |= nodes[added.operand(i)].from_key;
  }
  added.ones = possible_ones(*this, added) & mask_of(added.width);
  nodes.push_back(added);
  return size() - 1;
}

std::vector<node_id> graph::cone(std::span<const node_id> roots, std::span<const node_id> cut) const {
  std::vector<bool> needed(size());
  for (const node_id root : roots) needed[root] = true;
  std::vector<node_id> found;
  for (node_id id = size(); id-- > 0;) {
    if (!needed[id] || std::ranges::find(cut, id) != cut.end()) continue;
    found.push_back(id);
    for (std::size_t i = 0; i < nodes[id].arity(); ++i) needed[nodes[id].operand(i)] = true;
  }
  std::ranges::reverse(found);
  return found;
}

graph graph::pruned() const {
  std::vector<node_id> roots{output};
  for (const hazard& each : hazards) roots.push_back(each.when);
  graph kept{.hazards = hazards, .places = places};
  std::vector<node_id> renamed(size());
  for (const node_id id : cone(roots)) {
    node copy = nodes[id];
    for (node_id* operand : {&copy.a, &copy.b, &copy.c}) *operand = renamed[*operand];
    renamed[id] = kept.append(copy);
  }
  kept.output = renamed[output];
  for (hazard& each : kept.hazards) each.when = renamed[each.when];
  return kept;
}

std::string to_text(const graph& whole) {
  const auto one_line = [](std::string words) {
    std::ranges::replace(words, '\n', ' ');
    return words + '\n';
  };
  std::ostringstream text;
  for (const std::string& place : std::span(whole.places).subspan(1)) text << "place " << one_line(place);
  for (const node& it : whole.nodes) {
    text << "node " << static_cast<unsigned>(it.kind) << ' ' << it.width << ' ' << it.a << ' ' << it.b << ' ' << it.c
         << ' ' << high_word(it.number) << ' ' << low_word(it.number) << ' ' << it.place << '\n';
  }
  for (const hazard& each : whole.hazards) text << "hazard " << each.when << ' ' << one_line(each.what);
  text << "output " << whole.output << '\n';
  return text.str();
}

graph graph_from_text(std::string_view text) {
  std::istringstream lines{std::string(text)};
  graph whole;
  for (std::string tag; lines >> tag;) {
    if (tag == "place") {
      std::getline(lines.ignore(), whole.places.emplace_back());
    } else if (tag == "node") {
      node it;
      unsigned kind = 0;
      std::uint64_t high = 0;
      std::uint64_t low = 0;
      lines >> kind >> it.width >> it.a >> it.b >> it.c >> high >> low >> it.place;
      it.kind = static_cast<op>(kind);
      it.number = uint128{high} << 64 | low;
      if (!lines || it.kind > op::select || it.width - 1 >= 128 || it.place >= whole.places.size()) break;
      if (it.arity() != 0 && std::max({it.a, it.b, it.c}) >= whole.size()) break;
      whole.append(it);
    } else if (hazard each; tag == "hazard" && lines >> each.when && each.when < whole.size()) {
      std::getline(lines.ignore(), each.what);
      whole.hazards.push_back(each);
    } else if (tag == "output" && lines >> whole.output && whole.output < whole.size()) {
      return whole;
    } else {
      break;
    }
  }
  throw unreadable("kwise-read gave an answer that this kwise does not understand; install both from one build");
}

}  // namespace kwise::read
