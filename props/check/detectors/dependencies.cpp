// Linear algebra on the values of a few keys: over GF(2), and mod a prime.
#include <algorithm>
#include <array>
#include <bit>

#include "props/check/detectors/detectors.hpp"
#include "props/check/detectors/race.hpp"

namespace kwise::check::detail {
namespace {

/// With this many more draws than columns, chance gives a dependency once in 2^40 tuples.
constexpr std::size_t spare_draws = 40;

/// Bit j of word i becomes bit i of word j.
void transpose_bits(std::array<std::uint64_t, 64>& words) {
  std::uint64_t mask = low_mask(32);
  for (unsigned half = 32; half != 0; half /= 2, mask ^= mask << half) {
    for (unsigned at = 0; at < 64; at = (at + half + 1) & ~half) {
      const std::uint64_t swapped = (words[at] >> half ^ words[at + half]) & mask;
      words[at] ^= swapped << half;
      words[at + half] ^= swapped;
    }
  }
}

/// For each column, the bits that take part in the first dependency; empty if there is none. A value has `value_bits`.
std::vector<std::uint64_t> dependent_bits(value_columns columns, unsigned value_bits) {
  const std::size_t all_bits = columns.size() / (value_bits > 64 ? 2 : 1) * value_bits;
  // A row is one output bit: its changes from the first draw, and then the masks of the bits that it is made of.
  const std::size_t draw_words = std::min(columns[0].size() / 64, (all_bits + spare_draws + 63) / 64);
  const std::size_t row_words = draw_words + columns.size();
  std::vector<std::uint64_t> rows(all_bits * row_words);
  std::vector<std::size_t> pivots;
  for (std::size_t key = 0; key < columns.size(); ++key) {
    const unsigned bits = value_bits <= 64 ? value_bits : key % 2 == 0 ? 64 : value_bits - 64;
    for (std::size_t word = 0; word < draw_words; ++word) {
      std::array<std::uint64_t, 64> block{};
      for (std::size_t i = 0; i < 64; ++i) block[i] = columns[key][64 * word + i] ^ columns[key][0];
      transpose_bits(block);
      for (unsigned bit = 0; bit < bits; ++bit) rows[(pivots.size() + bit) * row_words + word] = block[bit];
    }
    for (unsigned bit = 0; bit < bits; ++bit) {
      std::uint64_t* const row = &rows[pivots.size() * row_words];
      row[draw_words + key] = std::uint64_t{1} << bit;
      for (std::size_t earlier = 0; earlier < pivots.size(); ++earlier) {
        const std::uint64_t take = 0 - (row[pivots[earlier] / 64] >> pivots[earlier] % 64 & 1);
        const std::uint64_t* const other = &rows[earlier * row_words];
        for (std::size_t word = pivots[earlier] / 64; word <= draw_words + key; ++word) row[word] ^= other[word] & take;
      }
      const std::uint64_t* const lead =
          std::find_if(row, row + draw_words, [](std::uint64_t word) { return word != 0; });
      if (lead == row + draw_words) return {row + draw_words, row + row_words};
      pivots.push_back(64 * static_cast<std::size_t>(lead - row) + static_cast<std::size_t>(std::countr_zero(*lead)));
    }
  }
  return {};
}

/// If the keys' whole values cancel as well, that says the same more plainly.
std::optional<event> whole_value_event(const event& parity, value_columns columns) {
  const std::vector<std::uint64_t> sums = xor_sums(columns);
  if (std::ranges::adjacent_find(sums, std::not_equal_to{}) != sums.end()) return std::nullopt;
  if (columns.size() == 1) return event{event_kind::values, parity.keys, {sums[0]}};
  if (columns.size() == 2 && sums[0] == 0) return event{event_kind::collision, parity.keys};
  return event{.kind = event_kind::xor_sum, .keys = parity.keys, .test = {.accepted = {sums[0]}}};
}

/// An event without keys if there are no masks.
event dependency_event(const key_tuple& tuple, std::span<const std::uint64_t> masks, value_columns columns,
                       const subject_spec& spec) {
  event happening{.kind = event_kind::parity};
  std::vector<std::span<const std::uint64_t>> used;
  std::uint64_t combined = 0;
  const std::size_t words = spec.value_words();
  for (std::size_t key = 0; key < masks.size() / words; ++key) {
    if (value_at(masks, key, spec.is_wide()) == 0) continue;
    happening.keys.push_back(tuple.keys[key]);
    for (std::size_t column = key * words; column < (key + 1) * words; ++column) {
      happening.terms.push_back(masks[column]);
      used.push_back(columns[column]);
      combined ^= masks[column] & columns[column][0];
    }
  }
  happening.test.accepted = {static_cast<std::uint64_t>(std::popcount(combined) % 2)};
  if (used.empty() || spec.is_wide() || !spec.has_binary_range()) return happening;
  return whole_value_event(happening, used).value_or(happening);
}

/// The odd primes mod which values might be linear, and still uniform enough for a relation to be evidence.
std::vector<std::uint64_t> likely_primes(const subject_spec& spec) {
  std::vector<uint128> candidates = prime_factors(spec.range());
  for (const uint128 factor : prime_factors(spec.modulus)) candidates.push_back(factor);
  uint128 largest = spec.range();
  while (!is_prime(largest)) --largest;
  candidates.push_back(largest);
  std::vector<std::uint64_t> primes;
  for (const uint128 prime : candidates) {
    if (prime > 2 && prime <= spec.range() && std::ranges::find(primes, prime) == primes.end())
      primes.push_back(low_word(prime));
  }
  return primes;
}

}  // namespace

bool find_bit_dependency(search& hunt, const tuple_list& tuples, double milliseconds, const std::string& name,
                         const mixer* undone) {
  const subject_spec& spec = hunt.spec();
  // A top bit that is seldom set would pass for a constant.
  const bool has_rare_top_bit = !spec.is_wide() && spec.range() * 4 < uint128{3} << spec.output_bits();
  const unsigned bits = spec.output_bits() - (has_rare_top_bit ? 1 : 0);
  std::size_t most_keys = 0;
  for (const key_tuple& tuple : tuples) most_keys = std::max(most_keys, tuple.keys.size());
  const std::size_t draws = (most_keys * bits + spare_draws + 63) / 64 * 64;
  const double elimination_cost = static_cast<double>(draws) * (1 + static_cast<double>(draws) / 256);  // for each draw

  double cost_left = hunt.allowance(milliseconds) / static_cast<double>(draws);
  std::size_t done = 0;
  for (int proposals = 0; done < tuples.size() && cost_left > 0 && proposals < 4;) {
    const double most_cost = std::max({cost_left, 2 * spec.cost.draw, 8 * elimination_cost});
    const tuple_group group(std::span{tuples}.subspan(done), hunt.source(), 2048, most_cost, elimination_cost);
    const value_matrix matrix = hunt.source().sample(group.keys, draws, undone);
    std::vector<event> found(group.members.size());
    parallel_for(found.size(), hunt.source().threads(), [&](std::size_t member) {
      const auto columns = group.columns(member, matrix);
      found[member] = dependency_event(tuples[done + member], dependent_bits(columns, bits), columns, spec);
    });
    std::erase_if(found, [](const event& happening) { return happening.keys.empty(); });
    if (!found.empty()) {
      event& plainest =
          *std::ranges::min_element(found, {}, [](const event& happening) { return happening.keys.size(); });
      if (undone != nullptr) plainest.undone_mixer = undone->name;
      if (hunt.propose(plainest, 0, name)) return true;
      ++proposals;
    }
    done += group.members.size();
    cost_left -= group.cost;
  }
  hunt.record({name, done, draws});
  return false;
}

bool find_modular_dependency(search& hunt, const key_view& view) {
  const std::string name = "rank mod a prime";
  const std::size_t draws = hunt.most_keys() + spare_draws;
  const tuple_list core =
      with_size(core_tuples(view, hunt.most_keys(), hunt.source().fresh_stream()), hunt.most_keys());
  for (const std::uint64_t prime : likely_primes(hunt.spec())) {
    // Under a modulus with this factor, keys that differ by it agree mod it.
    tuple_list tuples = core;
    if (prime <= view.max && hunt.most_keys() >= 2) tuples.insert(tuples.begin(), {{view.key(0), view.key(prime)}, {}});
    for (const key_tuple& tuple : tuples) {
      const value_matrix matrix = hunt.source().sample(tuple.keys, draws);
      std::vector<std::vector<std::uint64_t>> columns{std::vector<std::uint64_t>(draws, 1)};
      for (std::size_t key = 0; key < tuple.keys.size(); ++key)
        columns.emplace_back(matrix.of_key(key).begin(), matrix.of_key(key).end());
      const auto coefficients = dependency_mod(std::move(columns), prime);
      if (!coefficients) continue;
      event happening{
          .kind = event_kind::sum, .max_sum = prime - 1, .test = {.accepted = {(prime - (*coefficients)[0]) % prime}}};
      for (std::size_t key = 0; key + 1 < coefficients->size(); ++key) {
        if ((*coefficients)[key + 1] == 0) continue;
        happening.keys.push_back(tuple.keys[key]);
        happening.terms.push_back((*coefficients)[key + 1]);
      }
      if (hunt.propose(happening, 0, name)) return true;
    }
    hunt.record({name, tuples.size(), draws});
  }
  return false;
}

}  // namespace kwise::check::detail
