// A hash map by uniform probing: each key probes along its own permutation of all m slots, for any m from 2.
//
// The permutation is a Fisher-Yates shuffle, carried only as far as the search goes, with its choices read from a
// `word_stream` that the key's hash value seeds. Keys with distinct hash values thus get unrelated permutations under
// any family. That is slow: this table is there to be counted beside Peterson's formulas, not to be timed.
//
// Iterators and exceptions are as in `double_hashing_map`. open_addressing.hpp has the algorithms.
#pragma once

#include <cstddef>
#include <cstdint>
#include <kwise/detail/tables/open_addressing.hpp>
#include <kwise/draw.hpp>
#include <kwise/families/polynomial.hpp>
#include <kwise/word_stream.hpp>
#include <memory>
#include <unordered_map>
#include <utility>

namespace kwise {

namespace detail::inline KWISE_CPU {

/// Deals the numbers below `count` in a uniformly random order, in time and space that grow with how many are dealt.
class lazy_shuffle {
 public:
  explicit lazy_shuffle(std::size_t count) : undealt_(count) {}

  template <word_source Source>
  std::size_t deal(Source& source) {
    // The last gap is closed only now, because most searches end at their first slot.
    if (has_gap_) displaced_[gap_] = number_at(undealt_);
    gap_ = draw_below(source, undealt_--);
    has_gap_ = true;
    return number_at(gap_);
  }

 private:
  [[nodiscard]] std::size_t number_at(std::size_t position) const {
    const auto found = displaced_.find(position);
    return found == displaced_.end() ? position : found->second;
  }

  std::size_t undealt_;
  std::size_t gap_ = 0;
  bool has_gap_ = false;
  std::unordered_map<std::size_t, std::size_t> displaced_;  // the positions that no longer hold their own number
};

class uniform_probing_order {
 public:
  static std::size_t fit(std::size_t slots) { return slots; }

  uniform_probing_order(std::uint64_t hash, std::size_t slots)
      : words_(hash), shuffle_(slots), hash_byte_(static_cast<std::uint8_t>(hash >> 56)) {
    advance();
  }

  [[nodiscard]] std::size_t slot() const { return slot_; }
  [[nodiscard]] std::uint8_t hash_byte() const { return hash_byte_; }
  void advance() { slot_ = shuffle_.deal(words_); }

 private:
  word_stream words_;
  lazy_shuffle shuffle_;
  std::size_t slot_ = 0;
  std::uint8_t hash_byte_;
};

}  // namespace detail::inline KWISE_CPU

template <table_key Key, class Value, hash_function Family = polynomial<5>,
          class Allocator = std::allocator<std::pair<const Key, Value>>, table_observer Observer = no_observer>
using uniform_probing_map =
    detail::open_addressing<detail::uniform_probing_order, Key, Value, Family, Allocator, Observer>;

}  // namespace kwise
