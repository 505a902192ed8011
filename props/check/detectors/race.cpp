#include "props/check/detectors/race.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "props/check/binomial.hpp"

namespace kwise::check::detail {
namespace {

constexpr double plain_score = 30;    // no need to race on
constexpr double finalist_score = 5;  // worth a pilot
/// A deviation with this surprise in one round nearly always gets through its pilot and its confirmation.
constexpr double visible_surprise = 30;
constexpr std::size_t most_matrix_values = std::size_t{1} << 22;

class race {
 public:
  race(search& hunt, const race_rules& rules)
      : hunt_(hunt),
        rules_(rules),
        relation_(hunt.relation()),
        tuple_cost_(rules.kind == race_kind::differences ? 10 + hunt.spec().output_bits() / 3.0
                    : relation_.is_equality()            ? 1
                                                         : 20) {
    if (rules.kind == race_kind::differences) differences_.emplace(hunt.spec(), hunt.claimed());
  }

  bool run(tuple_list tuples) {
    for (const race_round& round : rules_.rounds) {
      tuples.resize(std::min(tuples.size(), round.entrants));
      if (tuples.empty()) return false;
      if (run_round(tuples, round)) return true;
      sort_by_score(tuples);
    }
    for (std::size_t place = 0; place < std::min<std::size_t>(2, tuples.size()); ++place) {
      if (scores_[place].score > finalist_score && propose(tuples[place], scores_[place])) return true;
    }
    if (rules_.kind == race_kind::collisions) hunt_.note_pair({.keys = tuples[0].keys}, scores_[0].score);
    return false;
  }

 private:
  /// A small allowance first costs draws, down to a quarter, and then tuples.
  [[nodiscard]] std::size_t draws_for(std::span<const key_tuple> tuples, const race_round& round) const {
    constexpr double no_limit = std::numeric_limits<double>::infinity();
    const double wanted = static_cast<double>(round.draws) * std::sqrt(std::max(1.0, hunt_.depth()));
    const double allowance = hunt_.allowance(round.milliseconds);
    const double for_a_few = allowance / tuple_group(tuples, hunt_.source(), 48, no_limit, tuple_cost_).cost;
    double cost_of_all = 0;
    for (auto rest = tuples; !rest.empty() && cost_of_all * wanted / 4 < allowance;) {
      const tuple_group group(rest, hunt_.source(), most_keys_at(static_cast<std::size_t>(wanted)), no_limit,
                              tuple_cost_);
      cost_of_all += group.cost;
      rest = rest.subspan(group.members.size());
    }
    const double draws = std::clamp(allowance / cost_of_all, std::min(wanted / 4, for_a_few), wanted);
    return static_cast<std::size_t>(std::max(draws, std::min(wanted, 32.0)));
  }

  static std::size_t most_keys_at(std::size_t draws) { return std::min<std::size_t>(most_matrix_values / draws, 4096); }

  /// Scores as many of the tuples as it can afford, and drops the rest.
  bool run_round(tuple_list& tuples, const race_round& round) {
    draws_ = draws_for(tuples, round);
    scores_.clear();
    double cost_left = hunt_.allowance(round.milliseconds) / static_cast<double>(draws_);
    while (scores_.size() < tuples.size() && cost_left > 0) {
      const std::size_t first = scores_.size();
      const double most_cost = std::max(cost_left, 2 * hunt_.spec().cost.draw);
      const tuple_group group(std::span{tuples}.subspan(first), hunt_.source(), most_keys_at(draws_), most_cost,
                              tuple_cost_);
      const value_matrix matrix = hunt_.source().sample(group.keys, draws_, rules_.undone);
      cost_left -= group.cost;
      scores_.resize(first + group.members.size());
      parallel_for(group.members.size(), hunt_.source().threads(), [&](std::size_t member) {
        scores_[first + member] = score(tuples[first + member], group.columns(member, matrix));
      });
      if (propose_plainest(tuples, first)) return true;
    }
    tuples.resize(scores_.size());
    record_round(tuples);
    return false;
  }

  [[nodiscard]] scored_event score(const key_tuple& tuple, value_columns columns) const {
    if (differences_) return differences_->score(tuple, columns);
    const bool wide = hunt_.spec().is_wide();
    const auto outcome = [&](std::size_t draw) {
      if (!wide) return relation_.between(columns[0][draw], columns[1][draw]);
      return relation_.between(uint128{columns[1][draw]} << 64 | columns[0][draw],
                               uint128{columns[3][draw]} << 64 | columns[2][draw]);
    };
    const auto draws = static_cast<double>(draws_);
    const double allowed = pair_bound(hunt_.claimed(), hunt_.spec(), tuple.keys);
    std::size_t equal = 0;
    for (std::size_t draw = 0; draw < draws_; ++draw)
      equal += columns[0][draw] == columns[wide ? 2 : 1][draw] && (!wide || outcome(draw) == 0) ? 1U : 0U;
    const auto hits = static_cast<double>(equal);
    // The frequency orders the pairs that are within the bound.
    scored_event collision{surprise(hits, draws, allowed) + hits / draws, {}};
    if (relation_.is_equality()) return collision;

    std::vector<std::uint64_t> digests(draws_);
    for (std::size_t draw = 0; draw < draws_; ++draw) digests[draw] = digest_of(outcome(draw));
    const auto common = commonest_values(digests);
    if (common.empty()) return collision;
    const double score = surprise(common[0].first, draws, allowed) - log_outcomes(allowed);
    if (score <= collision.score) return collision;
    const auto draw = static_cast<std::size_t>(std::ranges::find(digests, common[0].second) - digests.begin());
    return {score, relation_.with_outcome(outcome(draw))};
  }

  /// Of the differences that can each be as likely as `allowed`.
  [[nodiscard]] double log_outcomes(double allowed) const {
    return std::log(std::min(1 / allowed, hunt_.spec().value_count()));
  }

  /// Among the plain cases from `first` on, the best witness has the fewest keys. Earlier tuples have simpler keys, so
  /// a later one must score clearly higher.
  bool propose_plainest(const tuple_list& tuples, std::size_t first) {
    const auto merit = [&](std::size_t at, double weight) {
      return std::tuple(scores_[at].score > plain_score, -static_cast<int>(tuples[at].keys.size()),
                        weight * scores_[at].score);
    };
    std::size_t best = first;
    for (std::size_t at = first; at < scores_.size(); ++at) best = merit(at, 0.8) > merit(best, 1) ? at : best;
    return scores_[best].score > plain_score && propose(tuples[best], scores_[best]);
  }

  bool propose(const key_tuple& tuple, const scored_event& scored) {
    event happening = scored.happening;
    happening.keys = tuple.keys;
    if (rules_.undone != nullptr) happening.undone_mixer = rules_.undone->name;
    return hunt_.propose(happening, draws_, rules_.name);
  }

  void sort_by_score(tuple_list& tuples) {
    std::vector<std::size_t> order(tuples.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater{}, [this](std::size_t at) { return scores_[at].score; });
    tuple_list sorted_tuples;
    std::vector<scored_event> sorted_scores;
    for (const std::size_t at : order) {
      sorted_tuples.push_back(std::move(tuples[at]));
      sorted_scores.push_back(std::move(scores_[at]));
    }
    tuples = std::move(sorted_tuples);
    scores_ = std::move(sorted_scores);
  }

  void record_round(const tuple_list& tuples) {
    if (tuples.empty()) return;
    coverage stage{rules_.name, tuples.size(), draws_};
    const auto draws = static_cast<double>(draws_);
    if (rules_.kind == race_kind::collisions) {
      // However small the bound, the pair has to collide in the round and in its pilot.
      const double allowed = pair_bound(hunt_.claimed(), hunt_.spec(), tuples[0].keys);
      const double needed = visible_surprise + (relation_.is_equality() ? 0 : log_outcomes(allowed));
      stage.visible_collision_rate =
          std::max(frequency_with_surprise(needed, draws, allowed), std::min(1.0, 4 / draws));
    } else if (hunt_.is_about_independence()) {
      stage.visible_bias =
          frequency_with_surprise(visible_surprise, draws, with_slack(0.5, hunt_.most_keys(), hunt_.spec())) -
          with_slack(0.5, hunt_.most_keys(), hunt_.spec());
      if (*stage.visible_bias < 1e-12) stage.visible_bias.reset();  // the slack allows everything
    }
    hunt_.record(stage);
  }

  search& hunt_;
  const race_rules& rules_;
  pair_relation relation_;
  std::optional<difference_scorer> differences_;
  double tuple_cost_;
  std::size_t draws_ = 0;
  std::vector<scored_event> scores_;
};

}  // namespace

bool run_race(search& hunt, tuple_list tuples, const race_rules& rules) {
  if (rules.kind == race_kind::collisions) tuples = with_size(std::move(tuples), 2);
  return race(hunt, rules).run(std::move(tuples));
}

}  // namespace kwise::check::detail
