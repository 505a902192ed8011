// Keys whose frontiers differ, in a way that the rest of the hash loses.
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "props/read/refute/stages.hpp"

namespace kwise::read {
namespace {

/// Whether the rest of the graph gives `chosen` and the starting values one output strikingly often.
bool collides_often(frontier& front, const pair_court& court, const frontier_values& chosen) {
  std::size_t hits = 0;
  for (std::size_t seed = 0; seed < front.inputs.size(); ++seed)
    hits += front.output(chosen, seed) == front.start_output(seed) ? 1U : 0U;
  return court.is_striking(hits, front.inputs.size());
}

bool offer_difference(frontier& front, pair_court& court, const frontier_values& chosen) {
  if (!collides_often(front, court, chosen)) return false;
  const std::optional<std::string> key = front.key_for(chosen);
  if (!key) return false;
  std::vector<std::string> changes;
  for (std::size_t at = 0; at < chosen.size(); ++at) {
    const uint128 flipped = chosen[at] ^ front.start[at];
    const uint128 step = std::max(chosen[at], front.start[at]) - std::min(chosen[at], front.start[at]);
    if (flipped == 0) continue;
    const std::string amount = is_power_of_two(flipped) ? fmt::format("in bit {}", trailing_zeros(flipped))
                               : is_power_of_two(step)  ? fmt::format("by 2^{}", trailing_zeros(step))
                                                        : fmt::format("by {:#x}", step);
    changes.push_back(fmt::format("{} for {}", amount, front.source_of(at)));
  }
  return court.offer_if_striking(
      front.code, front.key(), front, *key,
      fmt::format("The words that the hash prepares without the seed differ {}, and {} in the state.",
                  fmt::join(changes, ", and "), changes.size() == 1 ? "that is lost" : "these cancel"));
}

struct frontier_bit {
  std::size_t at;
  uint128 mask;
};

/// At how many nodes a flip makes the same difference under several seeds. It takes such bits to cancel each other.
std::size_t quietness(frontier& front, frontier_bit bit) {
  constexpr std::size_t seeds = 6;
  frontier_values chosen = front.start;
  chosen[bit.at] ^= bit.mask;
  for (std::size_t seed = 0; seed < seeds; ++seed) front.output(chosen, seed);
  std::size_t agreements = 0;
  for (const node_id id : front.rest) {
    const auto difference = [&](std::size_t seed) { return front.values[seed][id] ^ front.start_values[seed][id]; };
    for (std::size_t seed = 1; seed < seeds; ++seed) agreements += difference(seed) == difference(seed - 1) ? 1U : 0U;
  }
  return agreements;
}

/// The top bit of each word, where sums leave a difference; then the quietest of each, the next quietest, and so on.
std::vector<frontier_bit> bits_of(frontier& front) {
  std::multimap<std::size_t, frontier_bit> by_rank;
  for (std::size_t at = 0; at < front.nodes.size() && front.work > 0; ++at) {
    std::multimap<std::size_t, frontier_bit, std::greater<>> by_quietness;
    for (unsigned bit = 128; bit-- > 0;) {
      const frontier_bit one{at, uint128{1} << bit};
      if ((front.ones(at) & one.mask) == 0) continue;
      by_quietness.emplace(by_quietness.empty() ? SIZE_MAX : quietness(front, one), one);
    }
    for (std::size_t rank = 0; const auto& [quiet, bit] : by_quietness) by_rank.emplace(rank++, bit);
  }
  std::vector<frontier_bit> bits;
  for (const auto& [rank, bit] : by_rank) bits.push_back(bit);
  return bits;
}

/// Flips `count` more of `bits` in every way, the first few of them first.
bool flip(frontier& front, pair_court& court, frontier_values& chosen, std::span<const frontier_bit> bits, int count) {
  if (count == 0) {
    const std::size_t seed = ++court.tried % 4;
    return front.output(chosen, seed) == front.start_output(seed) && offer_difference(front, court, chosen);
  }
  for (std::size_t last = 0; last < bits.size() && front.work > 0; ++last) {
    chosen[bits[last].at] ^= bits[last].mask;
    if (flip(front, court, chosen, bits.first(last), count - 1)) return true;
    chosen[bits[last].at] ^= bits[last].mask;
  }
  return false;
}

/// The value of `word` that most often gives the node `mixing` the value that it had at the start.
std::optional<uint128> cancelling_value(const frontier& front, node_id mixing, node_id word) {
  const node& it = front.code[mixing];
  std::vector<uint128> wanted;
  wanted.reserve(front.inputs.size());
  for (std::size_t seed = 0; seed < front.inputs.size(); ++seed) {
    const uint128 target = front.start_values[seed][mixing];
    const uint128 state = front.values[seed][it.a == word ? it.b : it.a];
    const uint128 value = it.kind == op::bit_xor ? target ^ state
                          : it.kind == op::add   ? target - state
                          : it.a == word         ? target + state
                                                 : state - target;
    wanted.push_back(value & mask_of(it.width));
  }
  const auto commonest =
      std::ranges::max_element(wanted, {}, [&](uint128 value) { return std::ranges::count(wanted, value); });
  const bool is_usable = std::ranges::count(wanted, *commonest) >= 3 && (*commonest & ~front.code[word].ones) == 0;
  return is_usable ? std::optional(*commonest) : std::nullopt;
}

/// Runs the rest of the graph under every seed, and lets each word after the `first` cancel what it finds in the state.
void cancel_after(frontier& front, std::size_t first, frontier_values& chosen) {
  const auto for_each_seed = [&](auto act) {
    for (std::size_t seed = 0; seed < front.inputs.size(); ++seed) act(seed, front.values[seed]);
  };
  for_each_seed([&](std::size_t, node_values& values) {
    for (std::size_t at = 0; at < chosen.size(); ++at) values[front.nodes[at]] = chosen[at];
  });
  front.work -= static_cast<std::int64_t>(front.inputs.size() * (front.rest.size() + 20 * chosen.size()));
  std::span<const node_id> left = front.rest;
  for (std::size_t at = first + 1; at < chosen.size(); ++at) {
    const node_id word = front.nodes[at];
    const auto mixing =
        std::ranges::find_if(left, [&](node_id id) { return front.code[id].a == word || front.code[id].b == word; });
    if (mixing == left.end()) continue;
    for_each_seed([&](std::size_t seed, node_values& values) {
      evaluate(front.code, {left.begin(), mixing}, front.inputs[seed], values);
    });
    left = {mixing, left.end()};
    const op kind = front.code[*mixing].kind;
    if (kind != op::bit_xor && kind != op::add && kind != op::subtract) continue;
    chosen[at] = cancelling_value(front, *mixing, word).value_or(chosen[at]);
    for_each_seed([&](std::size_t, node_values& values) { values[word] = chosen[at]; });
  }
}

std::set<uint128> absorbing_candidates(const frontier& front, uint128 ones) {
  std::set<uint128> values{0, ones};
  for (const node& it : front.code.nodes) {
    if (it.is_constant() && values.size() < 200)
      values.insert({it.number & ones, -it.number & ones, ~it.number & ones});
  }
  return values;
}

/// `chosen` makes the hash ignore the word `other`.
bool offer_absorbed(frontier& front, pair_court& court, const frontier_values& chosen, std::size_t at,
                    std::size_t other) {
  const std::optional<std::string> key = front.key_for(chosen);
  if (!key) return false;
  for (byte_set rest = bytes_under(front.code, front.nodes[other]); rest != 0; rest &= rest - 1) {
    std::string second = *key;
    second[trailing_zeros(rest)] ^= 1;
    const std::string reason = fmt::format(
        "Without the seed, the hash turns {} into {:#x}, and that value wipes out {}, as a factor of 0 does.",
        front.source_of(at), chosen[at], bytes_text(bytes_under(front.code, front.nodes[other])));
    if (court.offer_if_striking(front.code, *key, front, second, reason)) return true;
  }
  return false;
}

}  // namespace

bool absorb_a_word(frontier& front, pair_court& court) {
  for (std::size_t at = 0; at < front.nodes.size(); ++at) {
    for (const uint128 value : absorbing_candidates(front, front.ones(at))) {
      frontier_values chosen = front.start;
      chosen[at] = value;
      const uint128 output = front.output(chosen, 0);
      for (std::size_t other = 0; other < front.nodes.size() && front.work > 0; ++other) {
        if (other == at) continue;
        ++court.tried;
        frontier_values varied = chosen;
        varied[other] ^= front.ones(other) & -front.ones(other);
        if (front.output(varied, 0) != output || front.output(varied, 1) != front.output(chosen, 1)) continue;
        if (offer_absorbed(front, court, chosen, at, other)) return true;
      }
    }
  }
  return false;
}

bool flip_two_bits(frontier& front, pair_court& court) {
  frontier_values chosen = front.start;
  const std::vector<frontier_bit> bits = bits_of(front);
  return flip(front, court, chosen, bits, 1) || flip(front, court, chosen, bits, 2);
}

bool flip_three_bits(frontier& front, pair_court& court) {
  frontier_values chosen = front.start;
  return flip(front, court, chosen, bits_of(front), 3);
}

bool cancel_differences(frontier& front, pair_court& court) {
  court.draws = front.inputs.size();
  for (const frontier_bit& bit : bits_of(front)) {
    for (const uint128 step : {bit.mask, -bit.mask}) {
      if (front.work < 0 || bit.at + 1 == front.nodes.size()) continue;
      ++court.tried;
      frontier_values chosen = front.start;
      chosen[bit.at] = (chosen[bit.at] + step) & front.ones(bit.at);
      cancel_after(front, bit.at, chosen);
      if (offer_difference(front, court, chosen)) return true;
    }
  }
  return false;
}

}  // namespace kwise::read
