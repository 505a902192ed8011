#include "props/read/refute/frontier.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace kwise::read {

frontier::frontier(const graph& hash, std::vector<input> given) : code(hash), inputs(std::move(given)) {
  // A word that is widened for a product stands on the frontier as it was.
  const auto is_widened = [&](node_id id) {
    return code[id].kind == op::resize && code[id].width > 64 && code[id].is_key_only();
  };
  const auto reach = [&](node_id id) {
    if (is_widened(id) && std::ranges::find(rest, id) == rest.end()) rest.push_back(id);
    const node_id word = is_widened(id) ? code[id].a : id;
    if (code[word].is_key_only() && std::ranges::find(nodes, word) == nodes.end()) nodes.push_back(word);
  };
  for (const node_id id : code.output_cone()) {
    if (!code[id].is_mixed()) continue;
    for (std::size_t i = 0; i < code[id].arity(); ++i) reach(code[id].operand(i));
    rest.push_back(id);
  }
  reach(code.output);
  for (const input& each : inputs) start_values.push_back(evaluate(code, each));
  values = start_values;
  for (const node_id id : nodes) start.push_back(values[0][id]);
}

uint128 frontier::output(const frontier_values& chosen, std::size_t seed) {
  work -= static_cast<std::int64_t>(rest.size() + nodes.size()) + 4;
  for (std::size_t at = 0; at < nodes.size(); ++at) values[seed][nodes[at]] = chosen[at];
  evaluate(code, rest, inputs[seed], values[seed]);
  return values[seed][code.output];
}

std::optional<std::string> frontier::key_for(const frontier_values& chosen) {
  std::vector<goal> all;
  std::vector<goal> changed;
  for (std::size_t at = 0; at < nodes.size(); ++at) {
    all.push_back({nodes[at], chosen[at]});
    if (chosen[at] != start[at]) changed.push_back(all.back());
  }
  const std::optional<std::string> key = solve(code, inputs[0], all, work);
  return key ? key : solve(code, inputs[0], changed, work);
}

std::string frontier::source_of(std::size_t at) const {
  const auto uses = [&](node_id id) {
    return code[id].a == nodes[at] || (code[id].arity() > 1 && code[id].b == nodes[at]);
  };
  const auto user = std::ranges::find_if(rest, uses);
  const std::string& place = code.places[code[user != rest.end() ? *user : nodes[at]].place];
  return bytes_text(bytes_under(code, nodes[at])) + (place.empty() ? "" : " (" + place + ")");
}

std::string bytes_text(byte_set bytes) {
  std::string text = count_ones(bytes) == 1 ? "byte " : "bytes ";
  while (bytes != 0) {
    const unsigned first = trailing_zeros(bytes);
    const unsigned end = trailing_zeros(~(bytes | mask_of(first)));
    bytes &= ~mask_of(end);
    text += end == first + 1 ? std::to_string(first) : fmt::format("{} to {}", first, end - 1);
    if (bytes != 0) text += " and ";
  }
  return text;
}

}  // namespace kwise::read
