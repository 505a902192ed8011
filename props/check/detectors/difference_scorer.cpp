// A finite difference of a polynomial mod p is a small multiple of p, so whichever bits are kept, and whatever p is,
// the same difference of the values takes few values or has an uneven byte. Independent values would make it uniform.
#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "props/check/binomial.hpp"
#include "props/check/detectors/race.hpp"

namespace kwise::check::detail {
namespace {

void walsh_transform(std::vector<double>& values) {
  for (std::size_t half = 1; half < values.size(); half *= 2) {
    for (std::size_t first = 0; first < values.size(); first += 2 * half) {
      for (std::size_t at = first; at < first + half; ++at) {
        const double difference = values[at] - values[at + half];
        values[at] += values[at + half];
        values[at + half] = difference;
      }
    }
  }
}

std::uint64_t weight_mod(int weight, uint128 modulus) {
  const uint128 size = static_cast<unsigned>(std::abs(weight)) % modulus;
  return low_word(weight >= 0 ? size : (modulus - size) % modulus);
}

std::vector<std::uint64_t> weighted_sums(std::span<const int> weights, value_columns columns,
                                         const subject_spec& spec) {
  std::vector<std::uint64_t> sums(columns[0].size());
  const std::uint64_t max_value = spec.max_value;
  if (spec.has_binary_range()) {
    for (std::size_t key = 0; key < columns.size(); ++key) {
      const auto weight = static_cast<std::uint64_t>(weights[key]);
      const std::uint64_t* value = columns[key].data();
      for (std::uint64_t& sum : sums) sum = (sum + weight * *value++) & max_value;
    }
    return sums;
  }
  for (std::size_t draw = 0; draw < sums.size(); ++draw) {
    uint128 sum = 0;
    for (std::size_t key = 0; key < columns.size(); ++key) {
      const std::uint64_t value = weights[key] >= 0 ? columns[key][draw] : max_value + 1 - columns[key][draw];
      sum += uint128{value} * static_cast<unsigned>(std::abs(weights[key]));
    }
    sums[draw] = low_word(sum % (max_value + 1));
  }
  return sums;
}

}  // namespace

std::vector<std::pair<std::uint32_t, std::uint64_t>> commonest_values(std::span<const std::uint64_t> sums) {
  constexpr std::size_t most_values = 16;
  const std::size_t slots = std::bit_ceil(4 * sums.size());
  const auto shift = static_cast<unsigned>(64 - std::countr_zero(slots));
  std::vector<std::uint32_t> first_place(slots);  // plus 1
  std::vector<std::uint32_t> later_copies(sums.size());
  for (std::uint32_t at = 0; at < sums.size(); ++at) {
    std::size_t slot = (sums[at] ^ sums[at] >> 29) * 0xd6e8feb86659fd93 >> shift;
    while (first_place[slot] != 0 && sums[first_place[slot] - 1] != sums[at]) slot = (slot + 1) & (slots - 1);
    if (first_place[slot] == 0) {
      first_place[slot] = at + 1;
    } else {
      ++later_copies[first_place[slot] - 1];
    }
  }
  std::vector<std::pair<std::uint32_t, std::uint64_t>> common;
  for (std::size_t at = 0; at < sums.size(); ++at) {
    if (later_copies[at] != 0) common.emplace_back(later_copies[at] + 1, sums[at]);
  }
  const auto kept = static_cast<std::ptrdiff_t>(std::min(most_values, common.size()));
  std::ranges::partial_sort(common, common.begin() + kept, std::greater{});
  common.erase(common.begin() + kept, common.end());
  return common;
}

std::vector<std::uint64_t> xor_sums(value_columns columns) {
  std::vector<std::uint64_t> sums(columns[0].size());
  for (const auto column : columns) std::ranges::transform(sums, column, sums.begin(), std::bit_xor{});
  return sums;
}

difference_scorer::difference_scorer(const subject_spec& spec, claim claimed) : spec_(&spec), claimed_(claimed) {
  const unsigned bits = spec.output_bits();
  const unsigned width = std::min(bits, 8U);
  window_mask_ = low_mask(width);
  for (unsigned start = 0; start < bits; start += width) {
    window field{.shift = std::min(start, bits - width)};
    for (std::uint64_t value = 0; value <= window_mask_; ++value) {
      const uint128 count = count_matching(spec.range(), window_mask_ << field.shift, value << field.shift);
      field.ideal.push_back(static_cast<double>(count) / static_cast<double>(spec.range()));
    }
    field.spectrum = field.ideal;
    walsh_transform(field.spectrum);
    windows_.push_back(std::move(field));
  }
  log_subsets_.push_back(0);
  for (std::uint64_t size = 1; size <= window_mask_; ++size) {
    log_subsets_.push_back(log_subsets_.back() +
                           std::log(static_cast<double>(window_mask_ + 2 - size) / static_cast<double>(size)));
  }
}

scored_event difference_scorer::score(const key_tuple& tuple, value_columns columns) const {
  const std::size_t keys = columns.size();
  const double excess = is_about_pairs(claimed_) ? pair_bound(claimed_, *spec_, tuple.keys) * spec_->value_count() : 0;
  const ceiling allowed = [&](double ideal) {
    return is_about_pairs(claimed_) ? std::min(1.0, excess * ideal) : with_slack(ideal, keys, *spec_);
  };
  scored_reading best;
  if (claimed_.kind != claim_kind::xor_universal)
    best = best_reading(weighted_sums(tuple.weights, columns, *spec_), allowed);
  event happening{.kind = event_kind::sum, .max_sum = spec_->max_value};
  for (const int weight : tuple.weights) happening.terms.push_back(weight_mod(weight, spec_->range()));

  const bool has_unit_weights = std::ranges::all_of(tuple.weights, [](int weight) { return std::abs(weight) == 1; });
  if (spec_->has_binary_range() && has_unit_weights && claimed_.kind != claim_kind::delta_universal) {
    const scored_reading of_xor = keys == 1 ? best : best_reading(xor_sums(columns), allowed);
    if (of_xor.score >= best.score) {
      best = of_xor;
      happening = {.kind = event_kind::xor_sum};
    }
  }
  happening.test = std::move(best.test);
  return {best.score, std::move(happening)};
}

difference_scorer::scored_reading difference_scorer::best_reading(std::span<const std::uint64_t> sums,
                                                                  const ceiling& allowed) const {
  scored_reading best;
  try_common_values(sums, allowed, best);
  const auto draws = static_cast<double>(sums.size());
  std::vector<std::uint32_t> tallies(window_mask_ + 1);
  std::vector<double> counts(tallies.size());
  for (const window& field : windows_) {
    std::ranges::fill(tallies, 0U);
    const std::uint64_t mask = window_mask_;
    const unsigned shift = field.shift;
    for (const std::uint64_t sum : sums) ++tallies[sum >> shift & mask];
    double chi_square = 0;
    for (std::size_t value = 0; value < counts.size(); ++value) {
      counts[value] = tallies[value];
      const double expected = draws * field.ideal[value];
      if (expected > 0) chi_square += (counts[value] - expected) * (counts[value] - expected) / expected;
    }
    try_parities(field, counts, draws, allowed, best);
    // Sorting is the slow part, and pointless for a histogram that is as flat as chance makes it.
    const auto freedom = static_cast<double>(window_mask_);
    if (chi_square > freedom + 3 * std::sqrt(2 * freedom)) try_sets(field, counts, draws, allowed, best);
  }
  if (windows_.size() == 1 && !best.test.takes_parity) best.test.mask = reading{}.mask;
  std::ranges::sort(best.test.accepted);
  return best;
}

void difference_scorer::try_common_values(std::span<const std::uint64_t> sums, const ceiling& allowed,
                                          scored_reading& best) const {
  const auto draws = static_cast<double>(sums.size());
  const auto range = static_cast<double>(spec_->range());
  // A coefficient that is never 0 shows as a sum that is never 0.
  const auto zeros = static_cast<double>(std::ranges::count(sums, std::uint64_t{0}));
  best = {surprise(draws - zeros, draws, allowed(1 - 1 / range)) - 4, {.accepted = {0}, .negated = true}};
  if (windows_.size() == 1) return;

  reading test;
  double hits = 0;
  double log_choices = 0;
  for (const auto& [count, value] : commonest_values(sums)) {
    test.accepted.push_back(value);
    const auto size = static_cast<double>(test.accepted.size());
    hits += count;
    log_choices += std::log(range / size);
    const double score = surprise(hits, draws, allowed(size / range)) - log_choices;
    if (score > best.score) best = {score, test};
  }
}

void difference_scorer::try_parities(const window& field, std::vector<double> counts, double draws,
                                     const ceiling& allowed, scored_reading& best) const {
  walsh_transform(counts);
  std::size_t mask = 1;
  double largest = 0;
  for (std::size_t at = 1; at < counts.size(); ++at) {
    const double excess = std::abs(counts[at] - draws * field.spectrum[at]);
    if (excess <= largest) continue;
    largest = excess;
    mask = at;
  }
  const double sign = counts[mask] > draws * field.spectrum[mask] ? 1 : -1;
  const double ideal = (1 + sign * field.spectrum[mask]) / 2;
  const double score = surprise((draws + sign * counts[mask]) / 2, draws, allowed(ideal)) - log_subsets_[1];
  if (score > best.score) best = {score, {field.shift, mask, true, {sign > 0 ? 0U : 1U}}};
}

void difference_scorer::try_sets(const window& field, std::span<const double> counts, double draws,
                                 const ceiling& allowed, scored_reading& best) const {
  std::vector<std::uint64_t> order(counts.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater{}, [&](std::uint64_t value) {
    return field.ideal[value] > 0 ? counts[value] / field.ideal[value] : -1;
  });
  double hits = 0;
  double ideal = 0;
  std::size_t best_size = 0;
  for (std::size_t size = 1; size < order.size(); ++size) {
    hits += counts[order[size - 1]];
    ideal += field.ideal[order[size - 1]];
    const double score = surprise(hits, draws, allowed(ideal)) - log_subsets_[size];
    if (score <= best.score) continue;
    best.score = score;
    best_size = size;
  }
  order.resize(best_size);
  if (best_size != 0) best.test = {.shift = field.shift, .mask = window_mask_, .accepted = std::move(order)};
}

}  // namespace kwise::check::detail
