// The independence of a worst-case family, in exact arithmetic, from all outcomes of its shipped sampler.
//
// With the homes dealt in a uniform order, r given keys fall r_i to slot i with probability
// E[prod (c_i)_(r_i)] / (n)_r, where c_i counts the keys at home in slot i and (x)_r is the falling factorial.
// Independence asks for m^-r.
#pragma once

#include <algorithm>
#include <boost/multiprecision/cpp_int.hpp>
#include <cmath>
#include <cstdint>
#include <functional>
#include <kwise/detail/worst_case/placement.hpp>
#include <kwise/detail/worst_case/testing/every_outcome.hpp>
#include <map>
#include <numeric>
#include <span>
#include <unordered_map>
#include <utility>
#include <vector>

namespace kwise::detail::worst_case {

using big_integer =
    boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>, boost::multiprecision::et_off>;
using exact_choices = every_outcome<big_integer>;

/// Probabilities over one denominator.
struct exact_distribution {
  big_integer denominator = 1;
  std::vector<std::pair<placement, big_integer>> outcomes;

  explicit exact_distribution(const std::function<placement(exact_choices&)>& sample) {
    exact_choices::walk(sample, [&](const placement& placed, const exact_choices::fraction& odds) {
      if (denominator % odds.denominator != 0) {
        const big_integer factor = odds.denominator / gcd(denominator, odds.denominator);
        denominator *= factor;
        for (auto& outcome : outcomes) outcome.second *= factor;
      }
      outcomes.emplace_back(placed, odds.numerator * (denominator / odds.denominator));
    });
  }
};

class factorial_moments {
 public:
  explicit factorial_moments(unsigned most_keys) : sums_(most_keys + 1) {}

  void add(std::span<const std::uint32_t> counts, const big_integer& odds) { add(counts, odds, 0, 0, 1); }

  void add(const factorial_moments& other) {
    for (std::size_t r = 0; r < sums_.size(); ++r) {
      for (const auto& [pattern, sum] : other.sums_[r]) sums_[r][pattern] += sum;
    }
  }

  /// The fewest keys that are not independent and uniform, on an event of probability 1 / `one_in`. A pattern that
  /// never occurs needs no check of its own, as the others then have too much.
  [[nodiscard]] unsigned first_failure(std::uint64_t keys, std::uint64_t slots, const big_integer& denominator,
                                       std::uint64_t one_in) const {
    big_integer wanted = denominator;
    big_integer scale = one_in;
    for (unsigned r = 0; r < sums_.size(); wanted *= keys - r, scale *= slots, ++r) {
      if (sums_[r].empty() && r <= keys) return r;
      for (const auto& [pattern, sum] : sums_[r]) {
        if (sum * scale != wanted) return r;
      }
    }
    return static_cast<unsigned>(sums_.size());
  }

 private:
  /// A pattern has three bits for each slot.
  void add(std::span<const std::uint32_t> counts, const big_integer& odds, unsigned chosen, std::uint64_t pattern,
           std::uint64_t ways) {
    if (counts.empty() || chosen + 1 == sums_.size()) {
      sums_[chosen][pattern] += odds * ways;
      return;
    }
    for (unsigned here = 0; chosen + here < sums_.size() && ways != 0; ways *= counts[0] - here, ++here) {
      add(counts.subspan(1), odds, chosen + here, pattern | std::uint64_t{here} << 3 * (counts.size() - 1), ways);
    }
  }

  std::vector<std::unordered_map<std::uint64_t, big_integer>> sums_;
};

/// The largest k up to `at_most` such that any k of the stored keys and the query key are independent and uniform.
inline unsigned exact_independence(const std::function<placement(exact_choices&)>& sample, unsigned at_most) {
  const exact_distribution distribution(sample);
  const std::vector<std::uint32_t>& some_counts = distribution.outcomes.front().first.keys_at_home;
  const std::uint64_t slots = some_counts.size();
  const std::uint64_t keys = std::accumulate(some_counts.begin(), some_counts.end(), std::uint64_t{0});
  std::vector<factorial_moments> given_query(slots, factorial_moments(at_most));
  for (const auto& [placed, odds] : distribution.outcomes)
    given_query[placed.query_slot].add(placed.keys_at_home, odds);

  unsigned independence = at_most;
  factorial_moments stored(at_most);
  for (const factorial_moments& moments : given_query) {
    independence = std::min(independence, moments.first_failure(keys, slots, distribution.denominator, slots));
    stored.add(moments);
  }
  return std::min(independence, stored.first_failure(keys, slots, distribution.denominator, 1) - 1);
}

template <class Family>
unsigned exact_independence_of(const Family& family, unsigned at_most) {
  return exact_independence([&](exact_choices& choices) { return family.place(choices); }, at_most);
}

/// The total variation between plain draws and the weighted strata. At 0 the estimator is unbiased for every cost.
template <class Family>
double distance_of_strata_from_plain(const Family& family) {
  std::map<std::pair<std::uint64_t, std::vector<std::uint32_t>>, double> differences;
  const auto add = [&](stratum_choice stratum, double sign) {
    for_each_outcome([&](auto& choices) { return family.place(choices, stratum); },
                     [&](const placement& placed, double odds) {
                       differences[{placed.query_slot, placed.keys_at_home}] += sign * odds * placed.weight;
                     });
  };
  add(std::nullopt, -1);
  for (std::size_t stratum = 0; stratum < family.strata(); ++stratum) add(stratum, 1);
  double distance = 0;
  for (const auto& outcome : differences) distance += std::abs(outcome.second);
  return distance;
}

}  // namespace kwise::detail::worst_case
