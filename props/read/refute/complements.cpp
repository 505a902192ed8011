// A wide product whose halves are folded together changes little when both factors are complemented, if their sum is
// near 2^64. Where the seed enters both factors, some keys make that far likelier than chance. Annealing finds them.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <kwise/draw.hpp>

#include "props/read/refute/stages.hpp"

namespace kwise::read {
namespace {

using word_values = std::array<uint128, 2>;

/// One product, from the two words of the frontier that it multiplies to the word that it is folded into.
class folded_product {
 public:
  static std::optional<folded_product> at(const frontier& front, node_id product) {
    const graph& code = front.code;
    const node& it = code[product];
    if (it.kind != op::multiply || it.width != 128 || !code[it.a].is_mixed() || !code[it.b].is_mixed())
      return std::nullopt;
    const std::vector<node_id> below = code.cone({&product, 1});
    std::vector<std::size_t> words;
    for (std::size_t i = 0; i < front.nodes.size(); ++i) {
      if (std::ranges::binary_search(below, front.nodes[i])) words.push_back(i);
    }
    if (words.size() != 2) return std::nullopt;
    for (const node_id fold : front.rest) {
      if (fold <= product || code[fold].width > 64 ||
          std::ranges::binary_search(code.cone({&code.output, 1}, {&fold, 1}), product))
        continue;
      return folded_product(front, {words[0], words[1]}, fold);
    }
    return std::nullopt;
  }

  std::array<std::size_t, 2> words;

  void draw_seeds(pair_court& court, std::size_t count) {
    input given = front_->inputs[0];
    values_.clear();
    while (values_.size() < count) {
      given.seed = court.asked.draw_seed(court.words);
      values_.push_back(evaluate(front_->code, given));
    }
  }

  /// The mean over the seeds of `weight` to the number of bits in which the two folds differ.
  double score(const word_values& chosen, double weight, std::int64_t& work) {
    std::array<std::size_t, 65> counts{};
    const word_values complemented = complement(chosen);
    for (node_values& values : values_) ++counts[count_ones(fold_of(chosen, values) ^ fold_of(complemented, values))];
    work -= static_cast<std::int64_t>(2 * values_.size() * steps_.size());
    double sum = 0;
    for (std::size_t bits = counts.size(); bits-- > 0;) sum = sum * weight + static_cast<double>(counts[bits]);
    return sum / static_cast<double>(values_.size());
  }

  [[nodiscard]] word_values complement(const word_values& chosen) const {
    return {chosen[0] ^ front_->ones(words[0]), chosen[1] ^ front_->ones(words[1])};
  }

 private:
  folded_product(const frontier& front, std::array<std::size_t, 2> factors, node_id fold)
      : words(factors), front_(&front), steps_(front.code.cone({&fold, 1}, front.nodes)) {
    std::erase_if(steps_, [&](node_id id) { return !front.code[id].from_key; });
  }

  uint128 fold_of(const word_values& chosen, node_values& values) const {
    for (std::size_t i = 0; i < 2; ++i) values[front_->nodes[words[i]]] = chosen[i];
    evaluate(front_->code, steps_, front_->inputs[0], values);
    return values[steps_.back()];
  }

  const frontier* front_;
  std::vector<node_id> steps_;
  std::vector<node_values> values_;
};

word_values annealed(frontier& front, folded_product& product, pair_court& court) {
  constexpr int stages = 40;
  constexpr int moves = 500;
  constexpr double weight = 0.8;
  word_values chosen{};
  for (int stage = 0; stage < stages; ++stage) {
    // Fresh seeds each time, as a few lucky ones soon make up most of the score.
    product.draw_seeds(court, stage < stages * 3 / 4 ? 512 : 2048);
    const double temperature = 0.05 * (stages - 1 - stage) / stages;
    double score = product.score(chosen, weight, front.work);
    for (int move = 0; move < moves; ++move) {
      word_values moved = chosen;
      const uint128 bits = uint128{1 + 2 * draw_bits(court.words, 1)} << draw_bits(court.words, 6);
      const std::uint64_t which = 1 + draw_below(court.words, 3);
      for (std::size_t i = 0; i < 2; ++i) moved[i] ^= (which >> i & 1) != 0 ? bits & front.ones(product.words[i]) : 0;
      const double next = product.score(moved, weight, front.work);
      if (std::log(next / score) < temperature * std::log(1 - draw_fraction(court.words))) continue;
      chosen = moved;
      score = next;
    }
  }
  return chosen;
}

}  // namespace

bool anneal_complements(frontier& front, pair_court& court) {
  std::vector<folded_product> products;
  for (const node_id id : front.rest) {
    if (std::optional<folded_product> product = folded_product::at(front, id)) products.push_back(*product);
  }
  for (std::size_t turn = 0; !products.empty() && front.work > 0; ++turn) {
    folded_product& product = products[turn % products.size()];
    const word_values chosen = annealed(front, product, court);
    ++court.tried;
    constexpr std::size_t batches = 32;
    constexpr std::size_t seeds = 4096;
    court.draws = batches * seeds;
    double hits = 0;
    for (std::size_t batch = 0; batch < batches; ++batch) {
      product.draw_seeds(court, seeds);
      hits += seeds * product.score(chosen, 0, front.work);
    }
    if (!court.is_striking(static_cast<std::size_t>(hits), batches * seeds)) continue;

    std::vector<std::string> keys;
    for (const word_values& each : {chosen, product.complement(chosen)}) {
      frontier_values values = front.start;
      for (std::size_t i = 0; i < 2; ++i) values[product.words[i]] = each[i];
      if (const std::optional<std::string> key = front.key_for(values)) keys.push_back(*key);
    }
    const std::string reason = fmt::format(
        "The two factors of a folded product, from {} and {}, are complemented in the second key, and are "
        "chosen so that under many seeds the fold stays the same.",
        front.source_of(product.words[0]), front.source_of(product.words[1]));
    if (keys.size() == 2 && court.offer(keys[0], keys[1], reason, 2 * batches * seeds)) return true;
  }
  return false;
}

}  // namespace kwise::read
