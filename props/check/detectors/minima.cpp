// Which key of a set has the least value. One pass over a list of keys serves its first 2, 3, 4, 6, 8 and so on.
#include <algorithm>
#include <cmath>
#include <mutex>
#include <set>

#include "props/check/binomial.hpp"
#include "props/check/detectors/detectors.hpp"
#include "props/check/detectors/race.hpp"

namespace kwise::check::detail {
namespace {

std::vector<std::size_t> nested_set_sizes(std::size_t most) {
  std::vector<std::size_t> sizes;
  for (std::size_t size = 2; size < most; size += std::bit_floor(size) / 2) sizes.push_back(size);
  sizes.push_back(most);
  return sizes;
}

/// For each size, how often each of that many keys was least. Keys that tie share a draw.
std::vector<std::vector<double>> count_minima(sampler& source, std::span<const subject_key> keys,
                                              std::span<const std::size_t> sizes, std::size_t draws) {
  constexpr std::uint64_t whole_draw = 1 << 24;  // whole numbers add up the same in any order
  const auto no_wins = [&] {
    std::vector<std::vector<std::uint64_t>> wins;
    for (const std::size_t size : sizes) wins.emplace_back(size);
    return wins;
  };
  auto all_wins = no_wins();
  std::mutex mutex;
  const bool wide = source.spec().is_wide();
  source.for_each_block(keys, draws, seed_choice::fresh, [&](std::size_t /*first*/, std::span<std::uint64_t> values) {
    auto wins = no_wins();
    std::vector<std::size_t> tied;
    for (; !values.empty(); values = values.subspan(keys.size() * source.spec().value_words())) {
      tied.assign(1, 0);
      for (std::size_t key = 1, set = 0; key < keys.size(); ++key) {
        const uint128 least = value_at(values, tied[0], wide);
        if (value_at(values, key, wide) < least) tied.clear();
        if (value_at(values, key, wide) <= least) tied.push_back(key);
        if (key + 1 != sizes[set]) continue;
        for (const std::size_t winner : tied) wins[set][winner] += whole_draw / tied.size();
        ++set;
      }
    }
    const std::scoped_lock lock(mutex);
    for (std::size_t set = 0; set < sizes.size(); ++set)
      std::ranges::transform(all_wins[set], wins[set], all_wins[set].begin(), std::plus{});
  });
  std::vector<std::vector<double>> counts;
  for (const auto& wins : all_wins) {
    counts.emplace_back();
    for (const std::uint64_t won : wins) counts.back().push_back(static_cast<double>(won) / whole_draw);
  }
  return counts;
}

/// The key that is least most often, or most seldom: whichever is further outside the claim.
scored_event least_fair_key(const search& hunt, std::span<const subject_key> keys, std::span<const double> counts,
                            double draws) {
  scored_event best;
  for (const bool too_seldom : {false, true}) {
    const auto extreme = too_seldom ? std::ranges::min_element(counts) : std::ranges::max_element(counts);
    event happening{.kind = event_kind::least, .keys = {keys.begin(), keys.end()}, .test = {.negated = too_seldom}};
    const auto key = happening.keys.begin() + (extreme - counts.begin());
    std::rotate(happening.keys.begin(), key, key + 1);
    const double allowed = allowed_probability(happening, hunt.spec(), hunt.claimed());
    const double score = surprise(too_seldom ? draws - *extreme : *extreme, draws, allowed) - std::log(2 * keys.size());
    if (score > best.score) best = {score, std::move(happening)};
  }
  return best;
}

/// Lists of numbers on which linear and table-driven families are least fair.
std::set<std::vector<std::uint64_t>> unfair_patterns(const key_view& view, std::size_t size, word_stream words) {
  std::set<std::vector<std::uint64_t>> patterns;
  const auto add = [&](const std::function<uint128(std::uint64_t)>& number_at) {
    std::vector<std::uint64_t> numbers;
    std::set<uint128> seen;
    for (std::uint64_t i = 0; i < size; ++i) {
      const uint128 number = number_at(i);
      if (number <= view.max && seen.insert(number).second) numbers.push_back(low_word(number));
    }
    if (numbers.size() >= 2) patterns.insert(std::move(numbers));
  };
  const std::uint64_t outsider = view.any_number(words);
  const unsigned top = bit_width(view.max) - std::min(bit_width(view.max), bit_width(size - 1));
  for (const unsigned shift : {0U, top / 2, top}) add([shift](std::uint64_t i) { return uint128{i} << shift; });
  add([](std::uint64_t i) { return i + 1; });
  add([&](std::uint64_t i) { return i == 0 ? outsider : i - 1; });
  add([&](std::uint64_t /*i*/) { return view.any_number(words); });
  // The bits of i are dealt out to 2 or to 8 bytes, which makes a grid or a cube.
  for (const unsigned bytes : {2U, 8U}) {
    add([bytes](std::uint64_t i) {
      uint128 number = 0;
      for (unsigned bit = 0; i >> bit != 0; ++bit) number |= uint128{i >> bit & 1} << (bit % bytes * 8 + bit / bytes);
      return number;
    });
  }
  return patterns;
}

}  // namespace

bool find_unfair_minimum(search& hunt, std::vector<subject_key> keys, double milliseconds, const std::string& name) {
  // A set is only worth trying if each key can expect to be least a few times.
  const auto draws_for = [&] {
    return std::floor(hunt.allowance(milliseconds) /
                      (hunt.source().draw_cost(keys) + 3.0 * static_cast<double>(keys.size())));
  };
  while (keys.size() > 2 && draws_for() < 4.0 * static_cast<double>(keys.size())) keys.resize((keys.size() + 1) / 2);
  if (keys.size() < 2) return false;
  // Sets of one size get the same draws, so that they make one row of the verdict.
  const std::size_t draws = std::bit_floor(static_cast<std::size_t>(std::max(16.0, 1.5 * draws_for())));
  const std::vector<std::size_t> sizes = nested_set_sizes(keys.size());
  const auto counts = count_minima(hunt.source(), keys, sizes, draws);
  hunt.reach().largest_set = std::max(hunt.reach().largest_set, keys.size());

  constexpr double pilot_score = 5;
  for (std::size_t set = 0; set < sizes.size(); ++set) {
    const scored_event worst =
        least_fair_key(hunt, std::span(keys).first(sizes[set]), counts[set], static_cast<double>(draws));
    if (worst.score > pilot_score && hunt.propose(worst.happening, draws, name)) return true;
  }
  coverage stage{name + " of up to " + std::to_string(keys.size()), sizes.size(), draws};
  const double fair = allowed_probability({.kind = event_kind::least, .keys = keys}, hunt.spec(), hunt.claimed());
  if (fair < 1) {
    const double visible = frequency_with_surprise(30, static_cast<double>(draws), fair);
    stage.visible_bias = visible - fair;
    stage.visible_unfairness = visible * static_cast<double>(keys.size());
  }
  hunt.record(stage);
  return false;
}

bool find_unfair_minimum(search& hunt, const key_view& view, std::size_t size, double milliseconds) {
  const auto patterns = unfair_patterns(view, size, hunt.source().fresh_stream());
  return std::ranges::any_of(patterns, [&](const std::vector<std::uint64_t>& numbers) {
    std::vector<subject_key> keys(numbers.size());
    std::ranges::transform(numbers, keys.begin(), view.key);
    return find_unfair_minimum(hunt, std::move(keys), milliseconds / static_cast<double>(patterns.size()),
                               "minima of sets");
  });
}

}  // namespace kwise::check::detail
