// The key sequences of one round, which every contender is given alike.
//
// They are long and freshly shuffled: a short or repeating sequence is learnt by the branch predictor and stays cached.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <kwise/draw.hpp>
#include <kwise/word_stream.hpp>
#include <span>
#include <vector>

#include "bench/keys/key_set.hpp"
#include "bench/timing/operation.hpp"

namespace kwise {

/// A rank below `count`, with probability proportional to 1 / (rank + 1).
inline std::size_t draw_zipf_rank(word_stream& words, std::size_t count) {
  // Propose r with probability ln(1 + 1/r) / ln(count + 1), and accept in proportion to the ratio, which is largest
  // at 1.
  for (;;) {
    const double r = std::floor(std::pow(static_cast<double>(count + 1), draw_fraction(words)));
    if (r <= static_cast<double>(count) && draw_fraction(words) * r * std::log1p(1 / r) <= std::log(2.0)) {
      return static_cast<std::size_t>(r) - 1;
    }
  }
}

template <class Key>
class workload {
 public:
  /// `keys` must outlive this. `pass` is about how many operations one timing covers.
  workload(const key_set<Key>& keys, std::size_t pass, std::span<const operation> operations, word_stream words)
      : keys_(&keys), pass_(pass), operations_(operations.begin(), operations.end()), words_(words) {
    for (std::size_t i = 0; i < pieces(); ++i) {
      insertions_.insert(insertions_.end(), keys.stored.begin(), keys.stored.end());
    }
    shuffle_pieces(insertions_);
    if (needs(operation::erase) || needs(operation::churn) || needs(operation::zipf)) {
      erasures_ = insertions_;
      shuffle_pieces(erasures_);
    }
    if (needs(operation::churn)) {
      arrivals_ = keys.absent;
      shuffle(arrivals_, words_);
    }
  }

  /// Draws new lookups. The orders of insertion and erasure stay: they are too long to be learnt.
  void next_round() {
    const auto draw_from = [&](const std::vector<Key>& pool, auto draw_index) {
      std::vector<Key> sequence;
      sequence.reserve(warm_up() + pass_);
      while (sequence.size() < warm_up() + pass_) sequence.push_back(pool[draw_index(words_, pool.size())]);
      return sequence;
    };
    hits_ = draw_from(keys_->stored, draw_below<word_stream>);
    if (needs(operation::miss) || needs(operation::miss_batch))
      misses_ = draw_from(keys_->absent, draw_below<word_stream>);
    if (needs(operation::zipf)) {
      // Ranks follow the order of erasure, so that the popular keys are not the ones inserted first.
      zipf_ = draw_from(erasures_, [&](word_stream& words, std::size_t) { return draw_zipf_rank(words, size()); });
    }
  }

  [[nodiscard]] std::size_t size() const { return keys_->stored.size(); }
  /// How many times a small table is filled or emptied in one timing.
  [[nodiscard]] std::size_t pieces() const { return std::clamp<std::size_t>(pass_ / 2 / size(), 1, 1024); }
  /// How many lookups at the start of a sequence are not timed.
  [[nodiscard]] std::size_t warm_up() const { return pass_ / 2; }

  [[nodiscard]] std::span<const Key> insertions(std::size_t piece) const { return piece_of(insertions_, piece); }
  [[nodiscard]] std::span<const Key> erasures(std::size_t piece) const { return piece_of(erasures_, piece); }
  /// The absent keys, for churn to bring in.
  [[nodiscard]] std::span<const Key> arrivals() const { return arrivals_; }

  [[nodiscard]] std::span<const Key> lookups(operation op) const {
    if (op == operation::zipf) return zipf_;
    return op == operation::miss || op == operation::miss_batch ? misses_ : hits_;
  }

 private:
  [[nodiscard]] bool needs(operation op) const { return std::ranges::find(operations_, op) != operations_.end(); }

  [[nodiscard]] std::span<const Key> piece_of(const std::vector<Key>& all, std::size_t piece) const {
    return std::span(all).subspan(piece * size(), size());
  }

  void shuffle_pieces(std::vector<Key>& all) {
    for (std::size_t piece = 0; piece < pieces(); ++piece)
      shuffle(std::span(all).subspan(piece * size(), size()), words_);
  }

  const key_set<Key>* keys_;
  std::size_t pass_;
  std::vector<operation> operations_;
  word_stream words_;
  std::vector<Key> insertions_;
  std::vector<Key> erasures_;
  std::vector<Key> arrivals_;
  std::vector<Key> hits_;
  std::vector<Key> misses_;
  std::vector<Key> zipf_;
};

}  // namespace kwise
