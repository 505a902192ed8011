#include "bench/probes/table_probes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <stdexcept>

#include "bench/probes/parallel_rounds.hpp"
#include "bench/probes/table_counts.hpp"
#include "bench/probes/table_size.hpp"
#include "bench/probes/table_theory.hpp"
#include "bench/probes/weighted_mean.hpp"
#include "support/input_error.hpp"
#include "support/memory_budget.hpp"
#include "support/numbers.hpp"

namespace kwise {
namespace {

struct count_sample {
  table_count first;
  std::vector<double> values;
};

std::vector<count_sample> samples_by_metric(const std::vector<table_counts>& draws) {
  std::vector<count_sample> samples;
  for (const table_counts& draw : draws) {
    for (const table_count& count : draw.counts) {
      auto sample = std::ranges::find_if(samples, [&](const count_sample& each) {
        return each.first.metric == count.metric && each.first.length == count.length;
      });
      if (sample == samples.end()) sample = samples.insert(sample, {count});
      sample->values.push_back(count.value);
    }
  }
  return samples;
}

bool is_dominated_by_few_draws(const count_sample& sample) {
  const std::string_view metric = sample.first.metric;
  if (metric != "hit_probes" && metric != "miss_probes" && metric != "chain_length") return false;
  std::vector<weighted_cost> costs;
  costs.reserve(sample.values.size());
  for (const double value : sample.values) costs.push_back({.cost = value});
  return mean_over_rounds(costs, 1).few_draws_dominate;
}

/// Below 4-independence nothing keeps rare draws from making up much of a mean, and a sample that has none of them
/// looks steady. So a mean that is clearly below a random function's is no proof that the family does better.
bool may_lack_rare_draws(const result& mean, const claim& claimed) {
  const bool is_concentrated =
      claimed.kind == claim_kind::pseudorandom || (claimed.kind == claim_kind::independent && claimed.order >= 4);
  if (is_concentrated || !mean.bounds || !mean.expected || mean.labels.contains("length")) return false;
  constexpr double half_widths = 1.5;
  constexpr double rounding = 1e-9;
  return *mean.expected - mean.value > half_widths * (mean.bounds->high - mean.value) + rounding;
}

std::size_t choose_table_draws(const probe_request& request, double seconds_each) {
  if (request.draws) {
    if (*request.draws == 0) throw input_error("--draws must be at least 1");
    constexpr double bytes_per_draw = 512;
    const auto draws = static_cast<double>(*request.draws);
    require_memory(draws * bytes_per_draw, fmt::format("{} draws", format_size(draws)));
    return *request.draws;
  }
  const run_settings& settings = request.settings;
  return static_cast<std::size_t>(std::clamp(settings.by_effort(0.25, 2.0, 16.0) / seconds_each,
                                             settings.by_effort(8.0, 16.0, 32.0), settings.by_effort(200.0, 1e3, 1e4)));
}

void require_string_support(const family_entry& family) {
  try {
    word_stream words(0);
    family.draw(words)(std::string_view("key"));
  } catch (const std::domain_error& error) {
    throw input_error(error.what());
  }
}

struct table_probe_run {
  probe_request request;
  const table_entry* table;
  table_size size;
  std::size_t draws;
  std::size_t longest_counted;
  label_set labels;

  void operator()(recorder& sink) const {
    const word_stream root(request.settings.seed);
    const any_keys keys = request.keys->take(size.keys, request.family.spec.max_key, root.fork("keys"));
    const std::vector<table_counts> counted = count_draws(keys, root);
    const auto cut_short = std::ranges::count_if(counted, &table_counts::was_cut_short);
    for (const count_sample& sample : samples_by_metric(counted)) sink.add(result_of(sample, cut_short != 0));
    if (cut_short != 0) {
      sink.note(fmt::format("{} of {} '{}' tables under {} on {} reached the work limit; their counts are lower bounds",
                            cut_short, counted.size(), table->name, request.family.name, request.keys->name()));
    }
    throw_if_interrupted();
  }

  /// Ends early after Ctrl-C, and once three tables have reached the work limit.
  [[nodiscard]] std::vector<table_counts> count_draws(const any_keys& keys, const word_stream& root) const {
    constexpr std::uint64_t probes_per_key = 32;
    constexpr std::ptrdiff_t most_cut_short = 3;
    const std::uint64_t limit =
        (std::uint64_t{1} << request.settings.by_effort(21, 23, 27)) + probes_per_key * size.keys;
    const table_setup setup{table, &keys, size.slots, limit, longest_counted};
    // Experiments are independent of each other, and renaming a user's file changes nothing.
    const std::string family = find_family(request.family.name) != nullptr ? request.family.name : "";
    const word_stream functions = root.fork(table->name).fork(family).fork(size.slots).fork(size.keys);
    const unsigned threads = threads_for(std::max(size.slots, size.keys));

    std::vector<table_counts> counted;
    std::ptrdiff_t cut_short = 0;
    while (counted.size() < draws && cut_short < most_cut_short) {
      // Batches do not depend on the number of threads, so neither does where the draws end.
      const std::size_t first = counted.size();
      const std::size_t batch = std::min(draws - first, std::clamp<std::size_t>(first, 4, 64));
      counted.resize(first + batch);
      const std::size_t finished = run_rounds(batch, threads, [&](std::size_t round, unsigned /*thread*/) {
        counted[first + round] = count_table(setup, request.family, functions.fork(first + round));
      });
      counted.resize(first + finished);
      if (finished < batch) break;
      cut_short += std::ranges::count_if(std::span(counted).subspan(first), &table_counts::was_cut_short);
    }
    return counted;
  }

  [[nodiscard]] result result_of(const count_sample& sample, bool was_cut_short) const {
    const table_count& count = sample.first;
    const estimate mean = mean_of(sample.values);
    result found{.labels = count.length ? with_labels(labels, {{"length", *count.length}}) : labels,
                 .metric = std::string(count.metric),
                 .unit = std::string(count.unit),
                 .value = mean.value,
                 .bounds = mean.bounds,
                 .expected = expected_count(table->name, count, size.slots, size.keys),
                 .method = fmt::format("plain mean of {} draws", sample.values.size())};
    if (found.bounds) found.bounds->low = std::max(found.bounds->low, 0.0);
    if (was_cut_short) {
      found.bounds.reset();
      found.caveat = result_caveat::work_limit;
      found.method += "; stopped at the work limit";
    } else if (is_dominated_by_few_draws(sample)) {
      found.caveat = result_caveat::lower_estimate;
      found.method += "; a few draws dominate, so this is a lower estimate";
    } else if (may_lack_rare_draws(found, request.family.spec.claimed)) {
      found.caveat = result_caveat::lower_estimate;
      found.method += "; rare costly draws may be missing, so this is a lower estimate";
    }
    return found;
  }
};

}  // namespace

plan table_probe_steps(const probe_request& request, const table_experiment& experiment) {
  const table_entry& table = hash_table_named(request.table);
  const table_size size = choose_table_size(table, request);
  const double seconds_each = seconds_per_table(table, size);
  const std::size_t draws = choose_table_draws(request, seconds_each);
  if (request.keys->has_strings()) require_string_support(request.family);
  const bool has_low_home = request.family.home.end == home_end::low;
  if (has_low_home && (table.layout == table_layout::perfect || !std::has_single_bit(size.slots))) {
    throw input_error(fmt::format(
        "{} takes a home from the low bits, which needs a table of 2^b slots; choose such a table, or give --home top",
        request.family.name));
  }

  label_set labels{{"experiment", experiment.name},
                   {"table", table.name},
                   {"family", request.family.name},
                   {"keys", request.keys->name()}};
  if (has_low_home) labels["home"] = "low";
  if (table.layout == table_layout::perfect) {
    labels.emplace("size", size.keys);
  } else {
    labels.insert({{"slots", size.slots}, {"load", size.load}});
  }
  return {{fmt::format("probes of '{}' under {} on {}", table.name, request.family.name, request.keys->name()),
           seconds_each * static_cast<double>(draws),
           table_probe_run{request, &table, size, draws, experiment.longest_counted, labels}}};
}

}  // namespace kwise
