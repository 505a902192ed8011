// If a hash is linear over GF(2), and some words land next to 0, so does the xor of any of them.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "bench/keys/keyed_permutation.hpp"
#include "bench/stress/neighbours.hpp"
#include "bench/stress/searches.hpp"

namespace kwise::detail {
namespace {

/// The xors of some of its basis words, or the first `most` of them.
class subspace {
 public:
  explicit subspace(std::size_t most) : most_(most) {}

  [[nodiscard]] const integer_list& keys() const { return keys_; }
  [[nodiscard]] bool is_full() const { return keys_.size() == most_; }
  [[nodiscard]] bool holds(std::uint64_t word) const { return reduced(word) == 0; }

  [[nodiscard]] subspace with(std::uint64_t word) const {
    subspace larger = *this;
    larger.echelon_.push_back(reduced(word));
    for (std::size_t i = 0; i < keys_.size() && !larger.is_full(); ++i) larger.keys_.push_back(keys_[i] ^ word);
    return larger;
  }

  [[nodiscard]] key_pattern pattern(std::string name, std::string_view how) const {
    return {std::move(name), fmt::format("the xors of {} words, {}", echelon_.size(), how), "subspaces",
            [keys = keys_] { return key_list(keys); }};
  }

 private:
  [[nodiscard]] std::uint64_t reduced(std::uint64_t word) const {
    for (const std::uint64_t row : echelon_) word = std::min(word, word ^ row);
    return word;
  }

  std::size_t most_;
  integer_list echelon_;
  integer_list keys_{0};
};

/// Random words of `bits` bits that land near 0, the nearest first.
integer_list words_near_zero(const search_scope& scope, unsigned bits) {
  word_stream words = scope.words.fork("subspace");
  const keyed_permutation permuted(low_mask(bits), words);
  const auto key_at = [&](std::uint64_t index) { return permuted(index) ^ permuted(0); };
  const std::uint64_t size = std::min<std::uint64_t>(8 * scope.request.slots, low_mask(bits));
  integer_list pool = neighbours_in<std::uint64_t>(scope, key_at, size, scope.request.slots / 8, 0);
  if (pool.empty()) return {};
  const std::size_t count = pool.size();
  pool.insert(pool.begin(), 0);
  return std::get<integer_list>(scope.target.nearest(std::move(pool), count, 1));
}

/// Adds, each time, the one of `words` that makes the subspace costliest over a few draws.
subspace grown_subspace(const search_scope& scope, integer_list words) {
  constexpr std::size_t draws = 4;
  constexpr std::size_t words_for_a_large_one = 8;
  subspace space(scope.keys());
  while (!space.is_full()) {
    std::erase_if(words, [&](std::uint64_t word) { return space.holds(word); });
    const bool is_large = space.keys().size() * 64 > scope.keys();
    std::vector<std::pair<double, std::uint64_t>> scored(is_large ? std::min(words_for_a_large_one, words.size())
                                                                  : words.size());
    if (scored.empty()) break;
    scope.for_each(scored.size(), [&](std::size_t i) {
      const key_list keys = space.with(words[i]).keys();
      scored[i] = {1, words[i]};
      for (std::size_t draw = 0; draw < draws; ++draw) scored[i].first *= scope.target.cost(keys, draw);
    });
    std::ranges::sort(scored, std::greater<>());
    for (std::size_t i = 0; i < scored.size(); ++i) words[i] = scored[i].second;
    space = space.with(words[0]);
  }
  return space;
}

}  // namespace

search_result search_subspaces(const search_scope& scope) {
  search_result found{"subspaces over GF(2): of words that land near 0, of a subfield, of bits of each byte, at random",
                      {generated_pattern(scope, "subfield", "the subfields of GF(2^64)", "subspaces"),
                       generated_pattern(scope, "hypercube", "words whose bytes each take few values", "subspaces"),
                       generated_pattern(scope, "subspace", "a random subspace over GF(2)", "subspaces")}};
  const unsigned bits = bit_width(uint128{scope.max_key} + 1) - 1;
  integer_list words = words_near_zero(scope, bits);
  subspace near_zero(scope.keys());
  for (const std::uint64_t word : words) {
    if (!near_zero.is_full() && !near_zero.holds(word)) near_zero = near_zero.with(word);
  }
  found.patterns.push_back(near_zero.pattern("kernel", "each of which lands next to 0"));
  if (!scope.target.is_counted()) return found;

  words.resize(std::min<std::size_t>(words.size(), 24));
  for (unsigned bit = 0; bit < bits; ++bit) words.push_back(std::uint64_t{1} << bit);
  found.patterns.push_back(grown_subspace(scope, words).pattern("grown", "each added for what it cost"));
  found.covered += ", and one grown a word at a time";
  return found;
}

}  // namespace kwise::detail
