#include "props/read/refute/solver.hpp"

#include <algorithm>
#include <bitset>
#include <cstring>
#include <set>

namespace kwise::read {
namespace {

constexpr unsigned most_link_bits = 256;
using bit_vector = std::bitset<most_link_bits>;

byte_set bytes_of_load(const node& load) { return bytes_from(low_word(load.number), (load.width + 7) / 8); }

/// The part of a graph between some unknown nodes and some goals.
class link {
 public:
  link(const graph& code, const input& given, node_values& values, std::vector<node_id> unknowns,
       std::vector<node_id> steps, std::span<const goal> goals, std::int64_t& work)
      : code_(code),
        given_(given),
        values_(values),
        unknowns_(std::move(unknowns)),
        steps_(std::move(steps)),
        goals_(goals),
        work_(work) {}

  /// Leaves the answer in the values of the unknowns.
  bool solve() {
    const node_values before = values_;
    work_ -= code_.size() / 8;
    if (by_elimination()) return true;
    values_ = before;
    if (int patience = 3000; unknowns_.size() <= 3 && bit_by_bit(0, patience)) return true;
    values_ = before;
    return false;
  }

 private:
  void run() {
    work_ -= static_cast<std::int64_t>(steps_.size()) + 10;
    evaluate(code_, steps_, given_, values_);
  }

  bool agrees(uint128 mask) {
    run();
    return std::ranges::all_of(goals_, [&](const goal& each) { return ((values_[each.id] ^ each.value) & mask) == 0; });
  }

  bit_vector error() {
    run();
    bit_vector all;
    for (const goal& each : goals_) {
      const uint128 wrong = values_[each.id] ^ each.value;
      all = all << bit_width(code_[each.id].ones) | bit_vector(high_word(wrong)) << 64 | bit_vector(low_word(wrong));
    }
    return all;
  }

  bool by_elimination() {
    struct column {
      bit_vector effect;
      bit_vector flips;
      std::size_t pivot = 0;
    };
    std::vector<column> basis;
    const auto reduced = [&](column it) {
      for (const column& known : basis) {
        if (!it.effect[known.pivot]) continue;
        it.effect ^= known.effect;
        it.flips ^= known.flips;
      }
      return it;
    };
    const bit_vector start = error();
    std::vector<goal> bits;
    for (const node_id id : unknowns_) {
      for (uint128 rest = code_[id].ones; rest != 0; rest &= rest - 1) {
        bits.push_back({id, rest & -rest});
        values_[id] ^= bits.back().value;
        column next = reduced({error() ^ start, bit_vector().set(bits.size() - 1)});
        values_[id] ^= bits.back().value;
        if (next.effect.none()) continue;
        while (!next.effect[next.pivot]) ++next.pivot;
        basis.push_back(next);
      }
    }
    const column answer = reduced({start});
    for (std::size_t i = 0; i < bits.size(); ++i) values_[bits[i].id] ^= answer.flips[i] ? bits[i].value : 0;
    return agrees(~uint128{0});
  }

  bool bit_by_bit(unsigned bit, int& patience) {
    if (std::ranges::all_of(unknowns_, [&](node_id id) { return bit_width(code_[id].ones) <= bit; }))
      return agrees(~uint128{0});
    const uint128 here = uint128{1} << bit;
    for (unsigned choice = 0; choice < 1U << unknowns_.size() && --patience > 0; ++choice) {
      const auto flip = [&] {
        bool is_possible = true;
        for (std::size_t i = 0; i < unknowns_.size(); ++i) {
          if ((choice >> i & 1) == 0) continue;
          values_[unknowns_[i]] ^= here;
          is_possible = is_possible && (code_[unknowns_[i]].ones & here) != 0;
        }
        return is_possible;
      };
      if (flip() && agrees(mask_of(bit + 1)) && bit_by_bit(bit + 1, patience)) return true;
      flip();
    }
    return false;
  }

  const graph& code_;
  const input& given_;
  node_values& values_;
  std::vector<node_id> unknowns_;
  std::vector<node_id> steps_;
  std::span<const goal> goals_;
  std::int64_t& work_;
};

class key_solver {
 public:
  key_solver(const graph& code, input start, std::span<const goal> goals, byte_set free, std::int64_t& work)
      : code_(code),
        given_(std::move(start)),
        goals_(goals),
        pending_(goals.begin(), goals.end()),
        free_(free),
        work_(work),
        values_(code.size()),
        is_pinned_(code.size()),
        is_open_(code.size()) {
    std::vector<node_id> roots;
    for (const goal& each : goals) roots.push_back(each.id);
    cone_ = code.cone(roots);
  }

  std::optional<std::string> run() {
    for (const goal& each : pending_) {
      if ((each.value & ~code_[each.id].ones) != 0) return std::nullopt;
      pin(each);
    }
    while (spread() && !pending_.empty()) {
      if (work_ < 0 || !step()) return std::nullopt;
    }
    for (const node_id id : cone_) {
      if (code_[id].kind == op::key && is_pinned_[id] && (bytes_of_load(code_[id]) & free_) != 0)
        std::memcpy(&given_.key[low_word(code_[id].number)], &values_[id], (code_[id].width + 7) / 8);
    }
    evaluate(code_, cone_, given_, values_);
    const bool is_met = std::ranges::all_of(goals_, [&](const goal& each) { return values_[each.id] == each.value; });
    return is_met ? std::optional(given_.key) : std::nullopt;
  }

 private:
  void pin(const goal& known) {
    is_pinned_[known.id] = true;
    values_[known.id] = known.value;
  }

  [[nodiscard]] bool is_unknown(node_id id) const { return is_open_[id] && !is_pinned_[id]; }

  /// Computes what the pinned values imply. False if a goal that no free byte reaches any more is missed.
  bool spread() {
    work_ -= 4 * static_cast<std::int64_t>(cone_.size());
    for (const node_id& id : cone_) {
      const node& it = code_[id];
      is_open_[id] = it.kind == op::key && !is_pinned_[id] && (bytes_of_load(it) & free_) != 0;
      for (std::size_t i = 0; i < it.arity(); ++i) is_open_[id] = is_open_[id] || is_unknown(it.operand(i));
      const uint128 pinned = values_[id];
      evaluate(code_, {&id, 1}, given_, values_);
      if (!is_pinned_[id]) continue;
      const bool is_settable = is_open_[id] || (it.kind == op::key && (bytes_of_load(it) & free_) != 0);
      if (std::exchange(values_[id], pinned) != pinned && !is_settable) return false;
    }
    std::erase_if(pending_, [&](const goal& each) { return !is_open_[each.id]; });
    return true;
  }

  /// A link with no more unknown bits than known ones forces its answer, so those come first.
  bool step() {
    for (const goal& each : pending_) {
      if (undo({each}, false)) return true;
    }
    for (std::size_t i = 0; i < pending_.size() && pending_.size() <= 8; ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        if (undo({pending_[j], pending_[i]}, false)) return true;
      }
    }
    return pending_.size() <= 8 && undo(pending_, true);
  }

  /// Moves a cut back from the goals, its latest node first, and tries to solve for it wherever it is narrow.
  bool undo(std::vector<goal> goals, bool may_be_wider) {
    std::set<node_id> cut;
    std::set<node_id> passed;
    const auto pass = [&](node_id id) {
      passed.insert(id);
      for (std::size_t i = 0; i < code_[id].arity(); ++i) {
        if (is_unknown(code_[id].operand(i))) cut.insert(code_[id].operand(i));
      }
    };
    unsigned known_bits = 0;
    unsigned goal_bits = 0;
    for (const goal& each : goals) {
      pass(each.id);
      known_bits += count_ones(code_[each.id].ones);
      goal_bits += bit_width(code_[each.id].ones);
    }
    for (int attempts = 0; attempts < 4 && goal_bits <= most_link_bits; work_ -= 20) {
      unsigned unknown_bits = 0;
      for (const node_id id : cut) unknown_bits += count_ones(code_[id].ones);
      const bool is_narrow = may_be_wider ? unknown_bits <= std::min(2 * known_bits + 64, most_link_bits) &&
                                                (cut.size() <= goals.size() || is_all_loads(cut))
                                          : unknown_bits <= known_bits;
      if (is_narrow) {
        ++attempts;
        if (link(code_, given_, values_, {cut.begin(), cut.end()}, {passed.begin(), passed.end()}, goals, work_)
                .solve())
          break;
      }
      const auto latest = std::find_if(cut.rbegin(), cut.rend(), [&](node_id id) { return code_[id].kind != op::key; });
      if (latest == cut.rend() || attempts == 4) return false;
      pass(cut.extract(*latest).value());
    }
    if (goal_bits > most_link_bits) return false;
    for (const node_id id : cut) {
      pending_.push_back({id, values_[id]});
      pin(pending_.back());
    }
    return true;
  }

  [[nodiscard]] bool is_all_loads(const std::set<node_id>& cut) const {
    return std::ranges::all_of(cut, [&](node_id id) { return code_[id].kind == op::key; });
  }

  const graph& code_;
  input given_;
  std::span<const goal> goals_;
  std::vector<goal> pending_;
  byte_set free_;
  std::int64_t& work_;
  std::vector<node_id> cone_;
  node_values values_;
  std::vector<bool> is_pinned_;
  std::vector<bool> is_open_;  // some free byte reaches it, past no pinned node
};

}  // namespace

byte_set bytes_under(const graph& code, node_id id) {
  byte_set bytes = 0;
  for (const node_id each : code.cone({&id, 1})) bytes |= code[each].kind == op::key ? bytes_of_load(code[each]) : 0;
  return bytes;
}

std::vector<byte_set> words_and_pairs(byte_set within) {
  std::vector<byte_set> sets;
  for (const std::size_t size : {8U, 4U}) {
    std::vector<byte_set> words;
    for (std::size_t first = 128; first > 0; first -= size) {
      if (const byte_set word = bytes_from(first - size, size) & within; word != 0) words.push_back(word);
    }
    sets.insert(sets.end(), words.begin(), words.end());
    for (std::size_t i = 0; i < words.size() && words.size() <= 8; ++i) {
      for (std::size_t j = 0; j < i; ++j) sets.push_back(words[i] | words[j]);
    }
  }
  std::ranges::stable_sort(sets, {}, [](byte_set set) { return count_ones(set) > 8; });
  return sets;
}

std::optional<std::string> solve(const graph& code, const input& start, std::span<const goal> goals, byte_set free,
                                 std::int64_t& work) {
  return key_solver(code, start, goals, free, work).run();
}

std::optional<std::string> solve(const graph& code, const input& start, std::span<const goal> goals,
                                 std::int64_t& work) {
  const node_values now = evaluate(code, start);
  byte_set involved = 0;
  for (const goal& each : goals) involved |= now[each.id] != each.value ? bytes_under(code, each.id) : 0;
  if (involved == 0) return start.key;
  std::vector<byte_set> choices = words_and_pairs(involved);
  choices.insert(choices.begin(), involved);
  choices.push_back(~byte_set{0});
  for (const byte_set free : choices) {
    if (auto key = solve(code, start, goals, free, work)) return key;
  }
  return std::nullopt;
}

}  // namespace kwise::read
