#include "bench/stress/key_search.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "bench/probes/parallel_rounds.hpp"
#include "bench/stress/searches.hpp"
#include "support/statistics.hpp"

namespace kwise::detail {
namespace {

struct screened_pattern {
  const key_pattern* pattern;
  double median = 0;
  double mean = 0;
};

/// Sorts by the median cost over some draws, and drops the patterns that have too few keys.
void screen(const search_scope& scope, std::vector<screened_pattern>& entrants, std::size_t first_draw,
            std::size_t draws) {
  scope.for_each(entrants.size(), [&](std::size_t i) {
    const key_list keys = entrants[i].pattern->make();
    if (size_of(keys) != scope.keys()) return;
    std::vector<double> costs(draws);
    for (std::size_t draw = 0; draw < draws; ++draw) costs[draw] = scope.target.cost(keys, first_draw + draw);
    entrants[i].median = quantile(costs, 0.5);
    entrants[i].mean = std::accumulate(costs.begin(), costs.end(), 0.0) / static_cast<double>(draws);
  });
  std::erase_if(entrants, [](const screened_pattern& entrant) { return entrant.median == 0; });
  std::ranges::stable_sort(entrants, std::greater<>(), &screened_pattern::median);
}

/// The two leaders of each group, and for a family a few more with a high mean, which a bad tail gives.
std::vector<screened_pattern> leaders_among(const search_scope& scope, std::vector<screened_pattern> ranked) {
  constexpr std::size_t with_high_means = 8;
  std::vector<screened_pattern> leaders;
  std::multiset<std::string> groups;
  std::erase_if(ranked, [&](const screened_pattern& entrant) {
    if (groups.count(entrant.pattern->group) == 2) return false;
    groups.insert(entrant.pattern->group);
    leaders.push_back(entrant);
    return true;
  });
  if (!scope.target.is_counted()) return leaders;
  std::ranges::stable_sort(ranked, std::greater<>(), &screened_pattern::mean);
  ranked.resize(std::min(ranked.size(), with_high_means));
  leaders.insert(leaders.end(), ranked.begin(), ranked.end());
  return leaders;
}

struct named_search {
  const char* name;
  search_result (*run)(const search_scope&);
  std::size_t most_groups = 1;
};

/// The costliest pattern, and the costliest of other groups that seem to pass the limit.
std::vector<const key_pattern*> winners_among(const std::vector<screened_pattern>& ranked, std::size_t most_groups,
                                              double limit) {
  std::vector<const key_pattern*> winners;
  for (const screened_pattern& entrant : ranked) {
    if (winners.size() == most_groups || (!winners.empty() && entrant.median < limit)) break;
    if (std::ranges::count(winners, entrant.pattern->group, &key_pattern::group) == 0)
      winners.push_back(entrant.pattern);
  }
  return winners;
}

}  // namespace

void search_scope::for_each(std::size_t count, const std::function<void(std::size_t)>& task) const {
  run_rounds(count, target.is_counted() ? threads_for(8 * request.slots) : 1,
             [&](std::size_t number, unsigned /*thread*/) { task(number); });
  throw_if_interrupted();
}

std::vector<finalist> search_for_keys(const search_scope& scope, const label_set& labels, recorder& sink) {
  std::vector<named_search> searches{{"everyday", everyday_patterns, 3}};
  if (scope.request.strings) {
    searches.push_back({"blocks", search_colliding_blocks});
  } else {
    searches.insert(searches.end(), {{"progressions", search_progressions, 2}, {"subspaces", search_subspaces}});
  }
  searches.push_back({"selection", search_by_selection});

  // The searches have used the draws below this one.
  constexpr std::size_t unseen_draw = 5;
  const bool is_counted = scope.target.is_counted();
  const auto scaled = [&](double draws) { return static_cast<std::size_t>(draws * scope.request.work()) | 1; };
  const std::size_t first_draws = is_counted ? std::max<std::size_t>(scaled(4), 3) : 1;
  std::vector<finalist> finalists;
  for (const named_search& search : searches) {
    const bool is_everyday = &search == &searches.front();
    const search_result proposed = search.run(scope);
    std::vector<screened_pattern> entrants;
    entrants.reserve(proposed.patterns.size());
    for (const key_pattern& pattern : proposed.patterns) entrants.push_back({&pattern});
    screen(scope, entrants, unseen_draw, first_draws);
    sink.add({.labels = with_labels(labels, {{"search", search.name}}),
              .metric = "searched",
              .unit = "key sets",
              .value = static_cast<double>(entrants.size()),
              .kind = is_counted ? result_kind::count : result_kind::timing,
              .method = proposed.covered});
    entrants = leaders_among(scope, std::move(entrants));
    if (entrants.size() > 1) screen(scope, entrants, unseen_draw + first_draws, is_counted ? scaled(24) : 3);

    std::vector<const key_pattern*> winners = winners_among(entrants, search.most_groups, scope.request.limit);
    if (is_everyday && is_counted && !entrants.empty()) {
      const key_pattern* const worst_tail = std::ranges::max(entrants, {}, &screened_pattern::mean).pattern;
      if (std::ranges::count(winners, worst_tail) == 0) winners.push_back(worst_tail);
    }
    for (const key_pattern* winner : winners) {
      const auto is_same = [&](const finalist& other) { return other.labels.at("keys") == winner->name; };
      if (std::ranges::any_of(finalists, is_same)) continue;
      finalists.push_back(
          {{{"keys", winner->name}, {"origin", is_everyday ? "everyday" : "sought"}, {"pattern", winner->words}},
           winner->make()});
    }
  }
  if (finalists.empty()) throw input_error("no pattern of so many keys fits this hash's keys; choose fewer --slots");
  if (finalists.size() > most_finalists) throw std::logic_error("the false-alarm rate allows for fewer key sets");
  return finalists;
}

}  // namespace kwise::detail
