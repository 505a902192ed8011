#include "bench/probes/family_probes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "bench/probes/cost_sample.hpp"
#include "bench/probes/importance_sampler.hpp"
#include "bench/probes/parallel_rounds.hpp"
#include "bench/probes/table_shape.hpp"
#include "support/input_error.hpp"

namespace kwise {
namespace {

struct family_experiment {
  const probe_request& request;
  table_shape shape;
  std::size_t draws;
  const any_keys& keys;
  label_set labels;

  void run(recorder& sink) const {
    note_unreachable_slots(sink);
    const std::optional<importance_sampler> sampler = find_sampler();
    const std::size_t per_round = sampler ? 2 : 1;
    const unsigned threads = threads_for(shape.slots);
    std::vector<probe_census> censuses;
    for (unsigned thread = 0; thread < threads; ++thread) censuses.emplace_back(shape.slots);

    const word_stream functions = function_stream();
    std::vector<weighted_table> tables(draws * per_round);
    const std::size_t rounds = run_rounds(draws, threads, [&](std::size_t round, unsigned thread) {
      const auto table_under = [&](const any_function& function) {
        return weighted_table{censuses[thread].costs_of(function, keys), sampler ? sampler->weight_of(function) : 1};
      };
      word_stream words = functions.fork(round);
      tables[round * per_round] = table_under(request.family.draw_for_slots(words, shape.slots));
      if (sampler) tables[round * per_round + 1] = table_under(sampler->aim(words));
    });

    if (rounds != 0) {
      tables.resize(rounds * per_round);
      const std::string method =
          sampler ? fmt::format("importance sampling: {0} plain draws, and {0} aimed at {1}", rounds, sampler->target)
                  : fmt::format("plain mean of {} draws", rounds);
      record_mean_costs(sink, labels, tables, per_round, knuth_costs(shape.slots, shape.keys), method);
      record_hit_distribution(sink, labels, tables, per_round);
    }
    throw_if_interrupted();
  }

  /// Experiments are independent of each other, and renaming a user's file changes nothing.
  [[nodiscard]] word_stream function_stream() const {
    const std::string family = find_family(request.family.name) != nullptr ? request.family.name : "";
    const std::string generator = request.keys->size() ? "" : request.keys->name();
    const word_stream root = word_stream(request.settings.seed).fork("linear probing");
    return root.fork(family).fork(generator).fork(shape.slots).fork(shape.keys);
  }

  [[nodiscard]] std::optional<importance_sampler> find_sampler() const {
    constexpr std::size_t least_draws = 2;  // a weighted mean of one round means nothing
    const auto* const integers = std::get_if<integer_keys>(&keys);
    if (integers == nullptr || request.estimator == mean_estimator::plain || draws < least_draws) return std::nullopt;
    const family_entry* const listed = find_family(request.family.name);
    if (listed == nullptr || listed->spec.max_value != request.family.spec.max_value) return std::nullopt;  // narrowed
    if (request.family.home.end != home_end::top) return std::nullopt;
    auto sampler = resonance_sampler(request.family.name, integers->stored, shape.slots);
    return sampler ? sampler : kernel_sampler(request.family.name, integers->stored, shape.slots);
  }

  void note_unreachable_slots(recorder& sink) const {
    const family_spec& spec = request.family.spec;
    const auto values = static_cast<double>(spec.max_value) + 1;
    if (request.family.home.end == home_end::low) {
      if (std::ldexp(values, -static_cast<int>(request.family.home.skipped_bits)) >= static_cast<double>(shape.slots))
        return;
      sink.note(
          fmt::format("{} has values up to {}, too few to make each of the {} slots a home; that alone adds probes",
                      request.family.name, spec.max_value, shape.slots));
      return;
    }
    const double span =
        std::max(static_cast<double>(uint128{1} << spec.output_bits()), static_cast<double>(shape.slots));
    if (values > 0.99 * span) return;
    sink.note(fmt::format(
        "{} has values up to {}, whose top bits make only {:.3g}% of the {} slots a home; that alone adds probes",
        request.family.name, spec.max_value, 100 * values / span, shape.slots));
  }
};

}  // namespace

void count_family_probes(const probe_request& request, const table_shape& shape, const any_keys& keys,
                         const label_set& labels, recorder& sink) {
  label_set own{{"table", "flat"},
                {"family", request.family.name},
                {"keys", request.keys->name()},
                {"slots", shape.slots},
                {"load", shape.load}};
  if (request.family.home.end == home_end::low) own["home"] = "low";
  family_experiment{request, shape, request.draws.value_or(1), keys, with_labels(labels, own)}.run(sink);
}

plan family_probe_steps(probe_request request, std::string_view experiment) {
  const table_shape shape = choose_shape(*request.keys, request.slots, request.load);
  // A user's own hash runs in other processes.
  const std::size_t slowness = find_family(request.family.name) == nullptr ? 32 : request.keys->has_strings() ? 3 : 1;
  const std::size_t draws = choose_draws(request.draws, slowness * shape.slots, request.settings);
  const word_stream root(request.settings.seed);
  if (request.keys->has_strings()) {
    try {
      word_stream words = root;
      request.family.draw(words)(std::string_view("key"));
    } catch (const std::domain_error& error) {
      throw input_error(error.what());
    }
  }
  request.draws = draws;
  const auto keys =
      std::make_shared<const any_keys>(request.keys->take(shape.keys, request.family.spec.max_key, root.fork("keys")));
  const label_set labels{{"experiment", experiment}};
  return {{fmt::format("probes of {} on {}", request.family.name, request.keys->name()),
           seconds_per_counted_slot * static_cast<double>(draws) * static_cast<double>(slowness * shape.slots),
           [=](recorder& sink) { count_family_probes(request, shape, *keys, labels, sink); }}};
}

}  // namespace kwise
