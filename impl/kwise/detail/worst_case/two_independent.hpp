// Exactly 2-independent, yet a search for the query key takes about 0.2 sqrt(m) probes at load 1/2.
//
// The slots form K blocks, about sqrt(6m) of them, with n / K keys each. With probability K(K - 1) / 12n, the query's
// block and three others pool their keys in one of the four. A block's mean is unchanged wherever the query is, and
// that probability gives the counts the variance that independent keys would, which is all that two keys can see.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <kwise/detail/worst_case/split_tree.hpp>
#include <stdexcept>
#include <vector>

namespace kwise::detail::worst_case {

class two_independent {
 public:
  explicit two_independent(std::uint64_t slots) : slots_(slots), keys_(slots / 2) {
    if (depth_for(slots) < 3) fail<std::invalid_argument>("this family needs at least 8 slots");
    while (2 * blocks_ * (2 * blocks_ - 1) <= 12 * keys_) blocks_ *= 2;
  }

  [[nodiscard]] std::uint64_t blocks() const { return blocks_; }
  [[nodiscard]] std::size_t strata() const { return 3; }

  template <choice_source Choices>
  std::vector<std::uint64_t> keys_in_blocks(std::uint64_t query_block, Choices& choices,
                                            stratum_choice stratum = {}) const {
    std::vector<std::uint64_t> counts(blocks_, keys_ / blocks_);
    const std::size_t outcome = stratum ? *stratum : draw_outcome(choices);
    if (outcome == no_pool) return counts;
    std::array<std::uint64_t, pool_size> pool{query_block};
    counts[query_block] = 0;
    for (std::size_t chosen = 1; chosen < pool_size; ++chosen) {
      std::uint64_t block = choices.below(blocks_ - chosen);
      std::array<std::uint64_t, pool_size> taken = pool;
      std::fill(taken.begin() + static_cast<std::ptrdiff_t>(chosen), taken.end(), blocks_);
      std::ranges::sort(taken);
      for (const std::uint64_t skipped : taken) block += block >= skipped ? 1 : 0;
      pool[chosen] = block;
      counts[block] = 0;
    }
    counts[pool[outcome == query_block_filled ? 0 : 1]] = pool_size * keys_ / blocks_;
    return counts;
  }

  template <choice_source Choices>
  partial_placement start(Choices& choices, stratum_choice stratum = {}) const {
    const std::uint64_t query_slot = choices.below(slots_);
    const std::vector<std::uint64_t> counts = keys_in_blocks(query_slot / (slots_ / blocks_), choices, stratum);
    // Splitting in breadth-first order numbers the nodes as in a binary heap.
    std::vector<std::uint64_t> under(blocks_ - 1);
    under.insert(under.end(), counts.begin(), counts.end());
    for (std::size_t node = blocks_ - 1; node-- > 0;) under[node] = under[2 * node + 1] + under[2 * node + 2];
    partial_placement placed{split_tree(slots_, keys_), query_slot, stratum ? weight_of(*stratum) : 1};
    for (split_tree::node_id node = 0; node + 1 < blocks_; ++node) placed.tree.split(node, under[2 * node + 1]);
    return placed;
  }

  template <choice_source Choices>
  placement place(Choices& choices, stratum_choice stratum = {}) const {
    return start(choices, stratum).complete(choices);
  }

 private:
  static constexpr std::size_t pool_size = 4;
  // The strata.
  static constexpr std::size_t query_block_filled = 0;
  static constexpr std::size_t no_pool = 1;
  static constexpr std::size_t query_block_emptied = 2;

  [[nodiscard]] probability pool_odds() const { return {blocks_ * (blocks_ - 1), 12 * keys_}; }

  template <choice_source Choices>
  std::size_t draw_outcome(Choices& choices) const {
    if (!choices.chance(pool_odds())) return no_pool;
    return choices.chance({1, pool_size}) ? query_block_filled : query_block_emptied;
  }

  [[nodiscard]] double weight_of(std::size_t stratum) const {
    const double pooled = pool_odds().value();
    if (stratum == no_pool) return 1 - pooled;
    return pooled * static_cast<double>(stratum == query_block_filled ? 1 : pool_size - 1) / pool_size;
  }

  std::uint64_t slots_;
  std::uint64_t keys_;
  std::uint64_t blocks_ = pool_size;
};

}  // namespace kwise::detail::worst_case
