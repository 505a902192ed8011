// The order of the stages, and each one's share of the work.
#include "props/read/refute/pairs.hpp"

#include <cmath>
#include <map>

#include "props/read/refute/stages.hpp"

namespace kwise::read {
namespace {

constexpr std::size_t seeds_tried = 32;
constexpr int most_offers = 8;
constexpr double full_depth = 8;

struct stage {
  const char* name;
  bool (*run)(frontier&, pair_court&);
  double millions;  ///< of nodes computed for each length, at depth 1
  std::size_t longest = 128;
};

class pair_itinerary {
 public:
  pair_itinerary(const pair_search& asked, const word_stream& words) : asked_(asked), court_{asked, words} {
    for (std::size_t i = 0; i < seeds_tried; ++i) inputs_.push_back({asked.draw_seed(court_.words)});
  }

  bool run() {
    const bool is_full = asked_.depth >= full_depth;
    court_.may_walk_far = is_full;
    return run({"restored frontier", restore_frontier, 4}) || run({"absorbing values", absorb_a_word, 4}) ||
           run({"one or two flipped bits", flip_two_bits, 10}) ||
           run({"cancelled differences", cancel_differences, 10}) || run_on_two_lengths() ||
           run({"three flipped bits", flip_three_bits, 25, 32}) ||
           (is_full && run({"complemented factors", anneal_complements, 60, 32})) ||
           run({"lossy steps", walk_to_a_cycle, 10, 16});
  }

 private:
  frontier* frontier_for(std::size_t length, double millions) {
    auto known = frontiers_.find(length);
    if (known == frontiers_.end()) {
      const graph* const code = asked_.graph_for(length);
      if (code == nullptr || code->size() > largest_searched) return nullptr;
      std::vector<input> inputs = inputs_;
      for (input& each : inputs) {
        while (each.key.size() < length) each.key += static_cast<char>('a' + each.key.size() % 26);
      }
      known = frontiers_.try_emplace(length, *code, std::move(inputs)).first;
    }
    known->second.work = static_cast<std::int64_t>(1e6 * millions * std::max(1.0, asked_.depth));
    return &known->second;
  }

  bool within_stage(const std::string& name, const std::function<bool()>& search) {
    if (!asked_.only_stage.empty() && asked_.only_stage != name) return false;
    court_.stage = "source: " + name;
    court_.tried = 0;
    court_.draws = 1;
    court_.offers = 0;
    const bool found = search();
    asked_.record(court_.stage, court_.tried, court_.draws);
    return found;
  }

  bool run(const stage& next) {
    return within_stage(next.name, [&] {
      return std::ranges::any_of(asked_.lengths, [&](std::size_t length) {
        frontier* const front =
            length <= next.longest || length == asked_.lengths[0] ? frontier_for(length, next.millions) : nullptr;
        return front != nullptr && next.run(*front, court_);
      });
    });
  }

  bool run_on_two_lengths() {
    return within_stage("two lengths", [&] {
      for (const std::size_t length : asked_.lengths) {
        for (const std::size_t less : {1U, 4U, 8U}) {
          frontier* const shorter = less < length && length <= 32 ? frontier_for(length - less, 0) : nullptr;
          frontier* const longer = frontier_for(length, 2);
          if (shorter != nullptr && longer != nullptr && match_other_length(*shorter, *longer, court_)) return true;
        }
      }
      return false;
    });
  }

  const pair_search& asked_;
  pair_court court_;
  std::vector<input> inputs_;
  std::map<std::size_t, frontier> frontiers_;
};

}  // namespace

bool pair_court::is_striking(std::size_t hits, std::size_t seeds) const {
  const double expected = asked.allowed * static_cast<double>(seeds);
  return hits >= 4 && static_cast<double>(hits) > expected + 5 * std::sqrt(expected * std::max(0.0, 1 - asked.allowed));
}

bool pair_court::offer(std::string first, std::string second, std::string reason, std::size_t draws) {
  return first != second && ++offers <= most_offers &&
         asked.offer({std::move(first), std::move(second), stage, std::move(reason), draws});
}

bool pair_court::offer_if_striking(const graph& first_code, const std::string& first, frontier& front,
                                   const std::string& second, std::string reason) {
  std::size_t hits = 0;
  for (const input& each : front.inputs) {
    const uint128 value = evaluate(first_code, {each.seed, first})[first_code.output];
    hits += value == evaluate(front.code, {each.seed, second})[front.code.output] ? 1U : 0U;
    front.work -= 2 * (first_code.size() + front.code.size()) + static_cast<std::int64_t>(each.seed.size());
  }
  return is_striking(hits, front.inputs.size()) && offer(first, second, std::move(reason), 4 * seeds_tried);
}

bool find_pairs(const pair_search& asked, const word_stream& words) { return pair_itinerary(asked, words).run(); }

}  // namespace kwise::read
