#include "props/check/exact_spreads.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <numeric>

namespace kwise::check::detail {
namespace {

constexpr double most_exact_values = 1 << 24;
constexpr double set_cost = 8;  // nominal nanoseconds to find the least of one more set

/// For each key, its value under every seed.
std::vector<std::vector<uint128>> every_value(sampler& source, std::span<const subject_key> keys) {
  const std::size_t seeds = *source.spec().seeds.size();
  const bool wide = source.spec().is_wide();
  std::vector<std::vector<uint128>> rows(keys.size(), std::vector<uint128>(seeds));
  source.for_each_block(keys, seeds, seed_choice::all_in_order,
                        [&](std::size_t first, std::span<std::uint64_t> values) {
                          for (std::size_t at = 0; at < values.size() / source.spec().value_words(); ++at)
                            rows[at % keys.size()][first + at / keys.size()] = value_at(values, at, wide);
                        });
  return rows;
}

struct tally {
  std::size_t count = 0;
  uint128 outcome = 0;
  std::size_t second = 0;
};

/// `counts` is empty if the outcomes are too wide to index it, and else all zeros, as it is left.
tally commonest_outcome(std::vector<uint128>& outcomes, std::vector<std::uint32_t>& counts) {
  tally most;
  if (!counts.empty()) {
    for (const uint128 outcome : outcomes) {
      if (const std::uint32_t count = ++counts[low_word(outcome)]; count > most.count) most = {count, outcome};
    }
    for (const uint128 outcome : outcomes) counts[low_word(outcome)] = 0;
    return most;
  }
  std::ranges::sort(outcomes);
  for (std::size_t at = 0, run = 0; at < outcomes.size(); ++at) {
    run = at != 0 && outcomes[at] == outcomes[at - 1] ? run + 1 : 1;
    if (run > most.count) most = {run, outcomes[at]};
  }
  return most;
}

/// For each set of keys, as a mask, and each key: the seeds under which it is least, in `shares` of a seed.
std::vector<std::uint64_t> count_all_minima(const sampler& source, const std::vector<std::vector<uint128>>& rows,
                                            std::size_t first_seed, std::size_t seed_step, std::uint64_t shares) {
  const std::size_t keys = rows.size();
  std::vector<std::uint64_t> wins(keys << keys);
  std::vector<std::uint32_t> winners(std::size_t{1} << keys);
  std::vector<std::uint64_t> prize(keys + 1);
  for (std::size_t tied = 1; tied <= keys; ++tied) prize[tied] = shares / tied;
  for (std::size_t seed = first_seed; seed < rows[0].size(); seed += seed_step) {
    throw_if_interrupted();
    if (seed / seed_step % 64 == 0) source.spend(64 * set_cost * static_cast<double>(winners.size()));
    const auto value_of_first = [&](std::uint32_t set) {
      return rows[static_cast<std::size_t>(std::countr_zero(set))][seed];
    };
    for (std::uint32_t set = 1; set < winners.size(); ++set) {
      const std::uint32_t newest = set & (0 - set);
      const std::uint32_t before = winners[set ^ newest];
      winners[set] = before == 0 || value_of_first(newest) < value_of_first(before) ? newest
                     : value_of_first(newest) == value_of_first(before)             ? before | newest
                                                                                    : before;
      const std::uint64_t won = prize[static_cast<std::size_t>(std::popcount(winners[set]))];
      for (std::uint32_t left = winners[set]; left != 0; left &= left - 1)
        wins[set * keys + static_cast<std::size_t>(std::countr_zero(left))] += won;
    }
  }
  return wins;
}

}  // namespace

std::optional<exact_event> likeliest_difference(sampler& source, claim claimed, std::span<const subject_key> keys,
                                                double allowance) {
  const subject_spec& spec = source.spec();
  const auto seeds = static_cast<double>(*spec.seeds.size());
  const auto key_count = static_cast<double>(keys.size());
  const bool is_narrow = spec.output_bits() <= 16;
  const double pair_cost = 10 + seeds * (is_narrow ? 3 : 5 * std::log2(seeds + 1));
  if (key_count * seeds > most_exact_values || key_count * key_count / 2 * pair_cost > allowance) return std::nullopt;

  source.announce("every seed", seeds * source.draw_cost(keys) + key_count * key_count / 2 * pair_cost);
  const auto rows = every_value(source, keys);
  const pair_relation relation(claimed, spec);
  std::vector<tally> parts(keys.size() - 1);
  parallel_for(parts.size(), source.threads(), [&](std::size_t first) {
    std::vector<std::uint32_t> counts(is_narrow ? std::size_t{1} << spec.output_bits() : 0);
    std::vector<uint128> outcomes(rows[first].size());
    for (std::size_t second = first + 1; second < keys.size(); ++second) {
      std::ranges::transform(rows[first], rows[second], outcomes.begin(),
                             [&](uint128 a, uint128 b) { return relation.between(a, b); });
      const tally most = commonest_outcome(outcomes, counts);
      if (most.count > parts[first].count) parts[first] = {most.count, most.outcome, second};
      source.spend(pair_cost);
    }
  });
  const auto worst = std::ranges::max_element(parts, {}, &tally::count);
  event happening = relation.with_outcome(worst->outcome);
  happening.keys = {keys[static_cast<std::size_t>(worst - parts.begin())], keys[worst->second]};
  return exact_event{std::move(happening), static_cast<double>(worst->count) / seeds};
}

std::optional<exact_event> least_fair_minimum(sampler& source, std::span<const subject_key> keys, double allowance) {
  const subject_spec& spec = source.spec();
  const std::uint64_t seeds = *spec.seeds.size();
  const double counting_cost = set_cost * std::ldexp(seeds, static_cast<int>(keys.size()));
  if (keys.size() > sampler::largest_exact_set || static_cast<double>(keys.size() * seeds) > most_exact_values ||
      counting_cost > allowance) {
    return std::nullopt;
  }
  source.announce("every seed", static_cast<double>(seeds) * source.draw_cost(keys) + counting_cost);
  const auto rows = every_value(source, keys);
  std::uint64_t shares = 1;
  for (std::uint64_t tied = 2; tied <= keys.size(); ++tied) shares = std::lcm(shares, tied);
  std::vector<std::vector<std::uint64_t>> parts(source.threads());
  parallel_for(parts.size(), source.threads(),
               [&](std::size_t part) { parts[part] = count_all_minima(source, rows, part, parts.size(), shares); });

  // Every key of a toy domain has the same n, so the least fair key is also the one furthest beyond the bound.
  std::optional<exact_event> worst;
  double largest_error = -1;
  for (std::size_t cell = 0; cell < parts[0].size(); ++cell) {
    const std::size_t set = cell / keys.size();
    const std::size_t key = cell % keys.size();
    if ((set >> key & 1) == 0 || std::has_single_bit(set)) continue;
    std::uint64_t wins = 0;
    for (const auto& part : parts) wins += part[cell];
    const auto all = static_cast<double>(seeds * shares);
    const double error = static_cast<double>(wins) * std::popcount(set) - all;
    if (std::abs(error) <= largest_error) continue;
    largest_error = std::abs(error);
    event happening{.kind = event_kind::least, .keys = {keys[key]}, .test = {.negated = error < 0}};
    for (std::size_t other = 0; other < keys.size(); ++other) {
      if (other != key && (set >> other & 1) != 0) happening.keys.push_back(keys[other]);
    }
    worst = {std::move(happening), static_cast<double>(error < 0 ? seeds * shares - wins : wins) / all};
  }
  return worst;
}

}  // namespace kwise::check::detail
