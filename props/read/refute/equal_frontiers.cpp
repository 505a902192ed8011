// Keys that the hash cannot tell apart by the time that it meets the seed.
#include <fmt/format.h>

#include <cstring>
#include <map>

#include "props/read/refute/long_walk.hpp"
#include "props/read/refute/stages.hpp"

namespace kwise::read {
namespace {

std::vector<goal> goals_of(const frontier& front) {
  std::vector<goal> goals;
  for (std::size_t at = 0; at < front.nodes.size(); ++at) goals.push_back({front.nodes[at], front.start[at]});
  return goals;
}

byte_set differing_bytes(const std::string& first, const std::string& second) {
  byte_set bytes = 0;
  for (std::size_t at = 0; at < first.size(); ++at) bytes |= first[at] != second[at] ? bytes_from(at, 1) : 0;
  return bytes;
}

/// Walks two graphs back from their outputs for as long as they are alike. Where they part, the second must be given
/// the value that the first has under one seed.
class graph_matcher {
 public:
  graph_matcher(const frontier& first, const frontier& second) : first_(first), second_(second) {}

  std::vector<goal> goals() {
    std::vector<goal> found;
    if (judge(first_.code.output, second_.code.output) != verdict::hopeless)
      collect(first_.code.output, second_.code.output, found);
    return found;
  }

 private:
  enum class verdict : std::uint8_t { hopeless, settled, alike, to_solve };

  verdict judge(node_id a, node_id b) {
    if (const auto known = verdicts_.find({a, b}); known != verdicts_.end()) return known->second;
    const node& x = first_.code[a];
    const node& y = second_.code[b];
    verdict found = x.from_seed == y.from_seed ? verdict::to_solve : verdict::hopeless;
    if (!y.from_key) {
      found = first_.start_values[0][a] == second_.start_values[0][b] ? verdict::settled : verdict::hopeless;
    } else if (y.from_seed && x.kind == y.kind && x.width == y.width && x.number == y.number &&
               verdicts_.size() < 5000) {
      bool is_alike = true;
      for (std::size_t i = 0; i < x.arity(); ++i)
        is_alike = is_alike && judge(x.operand(i), y.operand(i)) != verdict::hopeless;
      if (is_alike) found = verdict::alike;
    }
    return verdicts_[{a, b}] = found;
  }

  void collect(node_id a, node_id b, std::vector<goal>& found) {
    const verdict judged = std::exchange(verdicts_[{a, b}], verdict::settled);
    if (judged == verdict::to_solve) found.push_back({b, first_.start_values[0][a]});
    for (std::size_t i = 0; judged == verdict::alike && i < first_.code[a].arity(); ++i)
      collect(first_.code[a].operand(i), second_.code[b].operand(i), found);
  }

  const frontier& first_;
  const frontier& second_;
  std::map<std::pair<node_id, node_id>, verdict> verdicts_;
};

/// Brent's form of Pollard's rho. Two different words with one image, if the walk closes in time.
template <class Step>
std::optional<word_pair> two_preimages(std::uint64_t start, std::int64_t steps, Step step) {
  std::uint64_t mark = start;
  std::uint64_t ahead = step(start);
  std::uint64_t period = 1;
  for (std::uint64_t lap = 1; ahead != mark; ++period, ahead = step(ahead)) {
    if (--steps < 0) return std::nullopt;
    if (period != lap) continue;
    mark = ahead;
    lap *= 2;
    period = 0;
  }
  for (mark = ahead = start; period > 0; --period) ahead = step(ahead);
  while (mark != ahead) {
    const std::pair before(mark, ahead);
    mark = step(mark);
    ahead = step(ahead);
    if (mark == ahead) return before;
  }
  return std::nullopt;
}

}  // namespace

bool restore_frontier(frontier& front, pair_court& court) {
  const std::vector<goal> goals = goals_of(front);
  const std::size_t size = front.key().size();
  for (const byte_set free : words_and_pairs(bytes_from(0, size))) {
    for (std::size_t at = 0; at < size && front.work > 0; at += 4) {
      input changed = front.inputs[0];
      changed.key[at] ^= 1;
      ++court.tried;
      const std::optional<std::string> key = solve(front.code, changed, goals, free, front.work);
      if (!key || *key == front.key()) continue;
      const byte_set undoing = differing_bytes(changed.key, *key);
      const std::string how = undoing == 0
                                  ? fmt::format("A change in byte {} is lost", at)
                                  : fmt::format("A change in byte {} is undone by one in {}", at, bytes_text(undoing));
      if (court.offer_if_striking(
              front.code, front.key(), front, *key,
              how + " before the seed is mixed in, so the seed meets the same values for both keys."))
        return true;
    }
  }
  return false;
}

bool match_other_length(frontier& shorter, frontier& longer, pair_court& court) {
  const std::vector<goal> goals = graph_matcher(shorter, longer).goals();
  ++court.tried;
  const std::optional<std::string> key =
      goals.empty() ? std::nullopt : solve(longer.code, longer.inputs[0], goals, longer.work);
  return key &&
         court.offer_if_striking(
             shorter.code, shorter.key(), longer, *key,
             fmt::format(
                 "Keys of {} and of {} bytes end in the same steps, and the longer one is chosen so that both reach "
                 "those steps in the same state: its bytes make up for the length.",
                 shorter.key().size(), key->size()));
}

bool walk_to_a_cycle(frontier& front, pair_court& court) {
  const graph& code = front.code;
  for (std::size_t at = 0; at < front.nodes.size() && front.work > 0; ++at) {
    const node_id target = front.nodes[at];
    const byte_set bytes = bytes_under(code, target);
    const std::size_t first = trailing_zeros(bytes);
    const std::size_t count = std::min<std::size_t>(8, trailing_zeros(~(bytes >> first)));
    const auto shares_the_word = [&](node_id other) {
      return other != target && (bytes_under(code, other) & bytes_from(first, count)) != 0;
    };
    if (count < 2 || std::ranges::any_of(front.nodes, shares_the_word)) continue;

    input walker = front.inputs[0];
    node_values values = front.start_values[0];
    std::vector<node_id> cone = code.cone({&target, 1});
    std::erase_if(cone, [&](node_id id) { return code[id].is_constant(); });
    const auto key_with = [&](std::uint64_t word) -> const std::string& {
      std::memcpy(&walker.key[first], &word, count);
      return walker.key;
    };
    const auto step = [&](std::uint64_t word) {
      key_with(word);
      evaluate(code, cone, walker, values);
      return (low_word(values[target]) ^ high_word(values[target])) &
             low_word(mask_of(8 * static_cast<unsigned>(count)));
    };
    // What can be undone is most likely a bijection.
    const std::uint64_t start = court.words() & low_word(mask_of(8 * static_cast<unsigned>(count)));
    step(start);
    const goal image{target, values[target]};
    if (solve(code, front.inputs[0], {&image, 1}, bytes_from(first, count), front.work) == walker.key) continue;

    const std::int64_t share = front.work / 2;
    front.work -= share;
    ++court.tried;
    std::optional<word_pair> words = two_preimages(start, share / static_cast<std::int64_t>(cone.size()), step);
    if (!words && count == 8 && code[target].width <= 64 && std::exchange(court.may_walk_far, false))
      words = walk_far({code, target, first, front.start_values[0], step}, court.words);
    if (!words) continue;
    const std::string one = key_with(words->first);
    const std::string reason =
        fmt::format("The step that prepares {} without the seed loses information, and gives both keys one value.",
                    front.source_of(at));
    if (court.offer_if_striking(code, one, front, key_with(words->second), reason)) return true;
  }
  return false;
}

}  // namespace kwise::read
