// The small sets of keys on which structure tends to show.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "props/check/sampler.hpp"

namespace kwise::check::detail {

/// Distinct keys, and the signed weights with which their values might cancel.
struct key_tuple {
  std::vector<subject_key> keys;
  std::vector<int> weights;
};

using tuple_list = std::vector<key_tuple>;

/// A way to turn the numbers up to `max` into distinct keys: as they are, as bytes of a string, or through the inverse
/// of a mixer. The same patterns of numbers then serve for all.
struct key_view {
  std::uint64_t max = 0;
  std::function<subject_key(std::uint64_t)> key;

  std::uint64_t any_number(word_stream& words) const { return low_word(draw_wide_below(words, uint128{max} + 1)); }
};

/// The first is the plainest.
std::vector<key_view> key_views(const subject_spec& spec);

/// A few dozen tuples of at most `most_keys` keys, one or two of each kind.
tuple_list core_tuples(const key_view& view, std::size_t most_keys, word_stream words);

/// The same kinds at every bit position, likeliest first.
tuple_list broad_tuples(const key_view& view, std::size_t most_keys, word_stream words);

/// Pairs with sparse differences, differences that an xor-shift makes sparse, and differences that a modulus divides.
tuple_list integer_pairs(const key_view& view, const subject_spec& spec, word_stream words);

/// (i 2^s, j 2^s) for small i and j, on which products lose their high bits.
tuple_list shifted_pairs(const key_view& view, unsigned shift);

/// Pairs that differ in padding, order, one byte, or as Thue-Morse words.
tuple_list string_pairs(const subject_spec& spec);

/// Tuples that no search would find, worked out from published algorithms. They are tried on every subject.
tuple_list published_tuples(const subject_spec& spec, std::size_t most_keys);

/// Small subsets of the user's suspects.
tuple_list suspect_tuples(std::span<const subject_key> suspects, std::size_t most_keys);

/// (-1)^i C(size - 1, i): they cancel a polynomial of degree size - 2 along a progression.
std::vector<int> difference_weights(std::size_t size);

/// Those of the tuples that have `size` keys.
tuple_list with_size(tuple_list tuples, std::size_t size);

void append_tuples(tuple_list& tuples, tuple_list more);

/// Consecutive tuples that are hashed under the same draws, so that a shared key or a costly seed is paid for once.
struct tuple_group {
  std::vector<subject_key> keys;
  std::vector<std::vector<std::size_t>> members;  ///< for each tuple, places in `keys`

  /// Takes tuples from the front, at least one, while there are at most `most_keys` keys and a draw costs at most
  /// `most_cost`, with `tuple_cost` for each tuple.
  tuple_group(std::span<const key_tuple> tuples, const sampler& source, std::size_t most_keys, double most_cost,
              double tuple_cost);

  double cost = 0;  ///< of one draw

  /// One for each key of the tuple, or two if the values are wide.
  [[nodiscard]] std::vector<std::span<const std::uint64_t>> columns(std::size_t tuple,
                                                                    const value_matrix& matrix) const;
};

}  // namespace kwise::check::detail
