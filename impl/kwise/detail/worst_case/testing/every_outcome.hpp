// A source of choices that takes a sampler through all of its outcomes, and knows the probability of each.
#pragma once

#include <cstdint>
#include <kwise/detail/worst_case/choices.hpp>
#include <stdexcept>
#include <vector>

namespace kwise::detail::worst_case {

/// `Number` holds numerators and denominators: a big integer for exact work, or `double`.
template <class Number>
class every_outcome {
 public:
  struct fraction {
    Number numerator = 1;
    Number denominator = 1;
  };

  /// Calls `visit(sample(source), its probability)` once for each sequence of choices that `sample` can make.
  template <class Sample, class Visit>
  static void walk(const Sample& sample, const Visit& visit) {
    every_outcome source;
    do {
      const auto outcome = sample(source);
      visit(outcome, source.path_.empty() ? fraction() : source.path_.back().so_far);
    } while (source.advance());
  }

  std::uint64_t operator()() { throw std::logic_error("a whole word has too many outcomes"); }

  std::uint64_t below(std::uint64_t bound) {
    return choose(bound, [&](std::uint64_t) { return fraction{1, static_cast<Number>(bound)}; });
  }

  std::uint64_t heads(std::uint64_t coins) {
    return choose(coins + 1, [&](std::uint64_t heads) {
      uint128 ways = 1;
      for (std::uint64_t i = 0; i < heads; ++i) ways = ways * (coins - i) / (i + 1);
      return fraction_of(ways, uint128{1} << coins);
    });
  }

  bool chance(const probability& odds) {
    if (odds.favourable > odds.possible) throw std::logic_error("a probability above 1");
    if (odds.favourable == 0 || odds.favourable == odds.possible) return odds.favourable != 0;
    return 1 == choose(2, [&](std::uint64_t happens) {
             return fraction_of(happens == 1 ? odds.favourable : odds.possible - odds.favourable, odds.possible);
           });
  }

 private:
  struct branch {
    std::uint64_t options;
    std::uint64_t taken = 0;
    fraction so_far;
  };

  static fraction fraction_of(uint128 numerator, uint128 denominator) {
    if (high_word(denominator) != 0) throw std::logic_error("too large a case to enumerate");
    return {static_cast<Number>(low_word(numerator)), static_cast<Number>(low_word(denominator))};
  }

  template <class Odds>
  std::uint64_t choose(std::uint64_t options, Odds odds_of) {
    if (position_ == path_.size()) path_.push_back({options});
    branch& here = path_[position_];
    if (position_ >= unchanged_) {
      here.so_far = odds_of(here.taken);
      if (position_ != 0) {
        here.so_far.numerator *= path_[position_ - 1].so_far.numerator;
        here.so_far.denominator *= path_[position_ - 1].so_far.denominator;
      }
    }
    ++position_;
    return here.taken;
  }

  bool advance() {
    while (!path_.empty() && ++path_.back().taken == path_.back().options) path_.pop_back();
    position_ = 0;
    unchanged_ = path_.size() - 1;
    return !path_.empty();
  }

  std::vector<branch> path_;
  std::size_t position_ = 0;
  std::size_t unchanged_ = 0;
};

/// Calls `visit(outcome, probability)`, in doubles.
template <class Sample, class Visit>
void for_each_outcome(const Sample& sample, const Visit& visit) {
  every_outcome<double>::walk(
      sample, [&](const auto& outcome, const auto& odds) { visit(outcome, odds.numerator / odds.denominator); });
}

}  // namespace kwise::detail::worst_case
