#include "bench/probes/worst_case_probes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "bench/probes/cost_sample.hpp"
#include "bench/probes/parallel_rounds.hpp"
#include "bench/probes/table_shape.hpp"
#include "support/numbers.hpp"

namespace kwise {
namespace {

/// The draws of one round.
class round_design {
 public:
  /// The last stratum holds the ordinary outcomes, and is drawn `repeats_of_last` times.
  round_design(std::optional<std::size_t> strata, std::size_t repeats_of_last)
      : strata_(strata), repeats_(strata ? repeats_of_last : 1) {}

  [[nodiscard]] std::size_t size() const { return strata_.value_or(1) - 1 + repeats_; }

  [[nodiscard]] stratum_choice stratum(std::size_t draw) const {
    return strata_ ? stratum_choice(std::min(draw, *strata_ - 1)) : std::nullopt;
  }

  [[nodiscard]] double share(std::size_t draw) const {
    return draw + repeats_ < size() ? 1 : 1 / static_cast<double>(repeats_);
  }

  [[nodiscard]] std::string method(std::size_t rounds) const {
    if (!strata_) return fmt::format("plain mean of {} draws", rounds);
    return fmt::format("stratified sampling: {} draws in {} strata", rounds * size(), *strata_);
  }

 private:
  std::optional<std::size_t> strata_;
  std::size_t repeats_;
};

class worst_case_experiment {
 public:
  worst_case_experiment(const worst_case_request& request, std::size_t slots)
      : family_(request.family),
        slots_(slots),
        keys_(static_cast<std::size_t>(family_->load * static_cast<double>(slots))),
        words_(word_stream(request.settings.seed).fork(family_->name).fork(slots)),
        labels_{{"experiment", "worst_case"},
                {"table", "flat"},
                {"family", family_->name},
                {"keys", "own"},
                {"slots", slots},
                {"load", family_->load}} {
    if (request.estimator != mean_estimator::plain) strata_ = family_->strata(slots);
    const std::size_t per_round = strata_.value_or(1);
    const std::size_t draws = choose_draws(request.draws, cost_of_a_slot * slots, request.settings);
    std::size_t least_rounds = strata_ ? 2 : 1;
    if (!request.draws)
      least_rounds = std::max<std::size_t>(4, fewer_if_huge(request.settings.by_effort(4U, 24U, 64U)));
    table_rounds_ = std::max(least_rounds, (draws + per_round - 1) / per_round);
    if (family_->search == nullptr) return;
    constexpr std::size_t least_searches = 2000;
    const std::size_t searches =
        std::max({draws, least_searches, fewer_if_huge(request.settings.by_effort(8000U, 50'000U, 200'000U))});
    search_rounds_ = searches / search_design().size();
  }

  [[nodiscard]] double expected_seconds() const {
    const auto slots = static_cast<double>(slots_);
    const auto tables = static_cast<double>(table_rounds_ * strata_.value_or(1));
    const auto searches = static_cast<double>(search_rounds_ * search_design().size());
    return seconds_per_counted_slot * (tables * slots + searches * 16 * std::sqrt(slots));
  }

  void run(recorder& sink) const {
    if (family_->search != nullptr) measure_searches(sink);
    measure_tables(sink);
  }

 private:
  /// Next to an ordinary family's.
  static constexpr std::size_t cost_of_a_slot = 8;

  [[nodiscard]] std::size_t fewer_if_huge(std::size_t draws) const {
    return draws / std::max<std::size_t>(1, slots_ >> 21);
  }

  [[nodiscard]] round_design search_design() const { return {strata_, strata_.value_or(1)}; }

  [[nodiscard]] result query_result(std::string method) const {
    return {.labels = labels_,
            .metric = "query_probes",
            .unit = "probes",
            .expected = knuth_costs(slots_, keys_).miss_probes,
            .method = std::move(method)};
  }

  void measure_searches(recorder& sink) const {
    const round_design design = search_design();
    const word_stream search_words = words_.fork("searches");
    std::vector<weighted_cost> searches(search_rounds_ * design.size());
    const std::size_t rounds = run_rounds(search_rounds_, threads_for(slots_), [&](std::size_t round, unsigned) {
      word_stream words = search_words.fork(round);
      for (std::size_t i = 0; i < design.size(); ++i) {
        const auto [probes, weight] = family_->search(slots_, words, design.stratum(i));
        searches[round * design.size() + i] = {weight * design.share(i), static_cast<double>(probes)};
      }
    });
    searches.resize(rounds * design.size());
    if (rounds != 0) sink.add(mean_result(query_result(design.method(rounds)), searches, design.size()));
    throw_if_interrupted();
  }

  void measure_tables(recorder& sink) const {
    const round_design design(strata_, 1);
    const word_stream table_words = words_.fork("tables");
    std::vector<weighted_table> tables(table_rounds_ * design.size());
    const std::size_t drawn = run_rounds(tables.size(), threads_for(slots_), [&](std::size_t table, unsigned) {
      word_stream words = table_words.fork(table);
      placement placed = family_->place(slots_, words, design.stratum(table % design.size()));
      tables[table] = {settle_homes(placed.keys_at_home), placed.weight};
    });
    if (const std::size_t rounds = drawn / design.size(); rounds != 0) {
      tables.resize(rounds * design.size());
      if (family_->search == nullptr) {
        const std::vector<weighted_cost> misses = costs_in(tables, &table_costs::miss_probes);
        sink.add(mean_result(query_result(design.method(rounds)), misses, design.size()));
      }
      record_mean_costs(sink, labels_, tables, design.size(), knuth_costs(slots_, keys_), design.method(rounds));
      if (!strata_) record_hit_distribution(sink, labels_, tables, 1);
    }
    throw_if_interrupted();
  }

  const worst_case_entry* family_;
  std::size_t slots_;
  std::size_t keys_;
  word_stream words_;
  label_set labels_;
  std::optional<std::size_t> strata_;  // nothing for plain draws
  std::size_t table_rounds_ = 0;
  std::size_t search_rounds_ = 0;
};

}  // namespace

std::vector<std::size_t> sweep_slots(const run_settings& settings) {
  std::vector<std::size_t> sizes;
  for (int bits = 8; bits <= settings.by_effort(16, 18, 22); bits += 2) sizes.push_back(std::size_t{1} << bits);
  return sizes;
}

plan worst_case_steps(const worst_case_request& request) {
  plan steps;
  for (const std::size_t slots : request.slots ? std::vector{*request.slots} : sweep_slots(request.settings)) {
    require_slots(slots, worst_case_min_slots);
    const worst_case_experiment experiment(request, slots);
    steps.push_back(
        {fmt::format("probes of {} in {} slots", request.family->name, format_size(static_cast<double>(slots))),
         experiment.expected_seconds(), [experiment](recorder& sink) { experiment.run(sink); }});
  }
  return steps;
}

}  // namespace kwise
