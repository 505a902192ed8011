#include "bench/probes/table_theory.hpp"

#include <kwise/formulas.hpp>

namespace kwise {
namespace {

/// One over the chance that k keys have no collision in k^2 slots.
double tries_to_separate(std::size_t k) {
  double chance = 1;
  for (std::size_t i = 1; i < k; ++i) chance *= 1 - static_cast<double>(i) / static_cast<double>(k * k);
  return 1 / chance;
}

double tries_per_shared_bucket(std::size_t n) {
  constexpr std::size_t largest_likely_bucket = 24;
  double tries = 0;
  double buckets = 0;
  for (std::size_t k = 2; k <= largest_likely_bucket; ++k) {
    buckets += binomial_probability(n, n, k);
    tries += binomial_probability(n, n, k) * tries_to_separate(k);
  }
  return tries / buckets;
}

std::optional<double> expected_of_chains(const table_count& count, std::size_t m, std::size_t n) {
  if (count.metric == "hit_probes") return 1 + expected_colliding_pairs(m, n) / static_cast<double>(n);
  if (count.metric == "miss_probes") return absent_key_chain_length(m, n);
  if (count.metric == "chain_length") return stored_key_chain_length(m, n);
  if (count.metric == "chains_per_slot") return binomial_probability(m, n, *count.length);
  return std::nullopt;
}

std::optional<double> expected_of_linear_probing(const table_count& count, std::size_t m, std::size_t n) {
  if (count.metric == "hit_probes") return linear_probing_hit_probes(m, n);
  if (count.metric == "miss_probes") return linear_probing_miss_probes(m, n);
  if (count.metric == "runs_per_slot") return run_length_probability(m, n, *count.length);
  return std::nullopt;
}

std::optional<double> expected_of_uniform_probing(const table_count& count, std::size_t m, std::size_t n) {
  if (count.metric == "hit_probes") return uniform_probing_hit_probes(m, n);
  if (count.metric == "miss_probes") return uniform_probing_miss_probes(m, n);
  return std::nullopt;
}

std::optional<double> expected_of_two_levels(const table_count& count, std::size_t n) {
  if (count.metric == "hit_probes") return 2;
  // The rest take the first function to be kept. With fewer keys, it is turned down often enough to show.
  constexpr std::size_t fewest_keys = 128;
  if (n < fewest_keys) return std::nullopt;
  if (count.metric == "miss_probes") return 2 - binomial_probability(n, n, 0);
  if (count.metric == "tries") return 1;
  if (count.metric == "slots_per_key") return stored_key_chain_length(n, n);
  if (count.metric == "tries_per_bucket") return tries_per_shared_bucket(n);
  return std::nullopt;
}

std::optional<double> expected_of_one_level(const table_count& count, std::size_t n) {
  if (count.metric == "hit_probes" || count.metric == "miss_probes") return 1;
  if (count.metric == "tries") return tries_to_separate(n);
  if (count.metric == "slots_per_key") return static_cast<double>(n);
  return std::nullopt;
}

}  // namespace

std::optional<double> expected_count(std::string_view table, const table_count& count, std::size_t slots,
                                     std::size_t keys) {
  if (table == "chained") return expected_of_chains(count, slots, keys);
  if (table == "flat") return expected_of_linear_probing(count, slots, keys);
  if (table == "uniform-probing" || table == "double-hashing") return expected_of_uniform_probing(count, slots, keys);
  if (table == "fks") return expected_of_two_levels(count, keys);
  if (table == "quadratic") return expected_of_one_level(count, keys);
  return std::nullopt;
}

}  // namespace kwise
