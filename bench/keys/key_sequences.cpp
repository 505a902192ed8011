#include "bench/keys/key_sequences.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <concepts>
#include <kwise/draw.hpp>
#include <kwise/fields/binary_field.hpp>
#include <numeric>
#include <optional>
#include <vector>

#include "bench/keys/keyed_permutation.hpp"
#include "support/input_error.hpp"

namespace kwise::detail {
namespace {

using gf2_basis = std::array<std::uint64_t, 64>;

unsigned index_bits(std::uint64_t count) { return static_cast<unsigned>(std::bit_width(count - 1)); }

input_error domain_too_small(std::string_view generator, const sequence_request& request) {
  return input_error(fmt::format(
      "the family takes keys up to {}, which is too few for {} '{}' keys; choose a smaller size or a wider family",
      request.max_key, request.length, generator));
}

/// Working on a local copy lets the compiler keep the state in registers while it stores keys.
template <std::invocable Next, class Key = std::invoke_result_t<Next>>
key_sequence<Key> in_batches(Next next) {
  return [state = std::optional(next)](std::span<Key> keys) mutable {
    Next local = *state;
    for (Key& key : keys) key = local();
    state.emplace(local);
  };
}

/// Key i is the exclusive-or of the basis vectors that the bits of i select.
key_sequence<std::uint64_t> span_of(gf2_basis basis) {
  // Counting up flips the bits up to the lowest zero.
  std::partial_sum(basis.begin(), basis.end(), basis.begin(), std::bit_xor<>());
  return in_batches([flips = basis, index = std::uint64_t{0}, key = std::uint64_t{0}]() mutable {
    return std::exchange(key, key ^ flips[static_cast<std::size_t>(std::countr_one(index++))]);
  });
}

}  // namespace

key_sequence<std::uint64_t> random_sequence(const sequence_request& request) {
  word_stream words = request.words;
  return in_batches([permuted = keyed_permutation(request.max_key, words), index = std::uint64_t{0}]() mutable {
    return permuted(index++);
  });
}

key_sequence<std::uint64_t> stride_sequence(std::uint64_t stride, const sequence_request& request) {
  if (request.length - 1 > UINT64_MAX / stride) {
    throw input_error(
        fmt::format("stride:{} overflows 64 bits within the {} keys needed; choose a smaller stride or size", stride,
                    request.length));
  }
  return in_batches([stride, index = std::uint64_t{0}]() mutable { return stride * index++; });
}

key_sequence<std::uint64_t> grid_sequence(const sequence_request& request) {
  const unsigned row_bits = (index_bits(request.stored) + 1) / 2;
  return in_batches([row_bits, next = std::uint64_t{0}]() mutable {
    const std::uint64_t index = next++;
    return (index & low_mask(row_bits)) | index >> row_bits << 32;
  });
}

key_sequence<std::uint64_t> intervals_sequence(const sequence_request& request) {
  // Each interval starts in the first quarter of its own part of the domain, and ends in the first half.
  std::array<std::uint64_t, 8> starts{};
  const std::uint64_t part = request.max_key / starts.size();
  if ((request.length - 1) / starts.size() >= part / 4) throw domain_too_small("intervals", request);
  word_stream words = request.words;
  for (std::size_t i = 0; i < starts.size(); ++i) starts[i] = i * part + draw_below(words, part / 4);
  return in_batches([next = starts, index = std::size_t{0}]() mutable { return next[index++ % next.size()]++; });
}

key_sequence<std::uint64_t> hypercube_sequence(const sequence_request& /*request*/) {
  gf2_basis basis{};
  for (std::size_t bit = 0; bit < basis.size(); ++bit) basis[bit] = std::uint64_t{1} << (bit % 8 * 8 + bit / 8);
  return span_of(basis);
}

key_sequence<std::uint64_t> subspace_sequence(const sequence_request& request) {
  const unsigned key_bits = bit_width(uint128{request.max_key} + 1) - 1;
  const unsigned dimension = index_bits(request.length);
  if (dimension > key_bits) throw domain_too_small("subspace", request);
  word_stream words = request.words;
  gf2_basis basis{};
  std::vector<std::uint64_t> echelon;
  while (echelon.size() < dimension) {
    const std::uint64_t candidate = draw_bits(words, key_bits);
    std::uint64_t remainder = candidate;
    for (const std::uint64_t row : echelon) remainder = std::min(remainder, remainder ^ row);
    if (remainder == 0) continue;
    basis[echelon.size()] = candidate;
    echelon.push_back(remainder);
  }
  return span_of(basis);
}

key_sequence<std::uint64_t> subfield_sequence(const sequence_request& /*request*/) {
  const auto frobenius = [](gf2_64 x, std::size_t squarings) {
    for (std::size_t i = 0; i < squarings; ++i) x = x * x;
    return x;
  };
  // GF(2^2d) is GF(2^d) + g GF(2^d), for any g of the larger field that is not in the smaller. Traces lie in the
  // larger.
  gf2_basis basis{1};
  for (std::size_t degree = 1; degree < basis.size(); degree *= 2) {
    gf2_64 g;
    for (unsigned bit = 0; frobenius(g, degree) == g; ++bit) {
      g = gf2_64();
      for (std::size_t i = 0; i < basis.size(); i += 2 * degree)
        g += frobenius(gf2_64::from_number(uint128{1} << bit), i);
    }
    for (std::size_t i = 0; i < degree; ++i) basis[degree + i] = (g * gf2_64::from_number(basis[i])).number();
  }
  return span_of(basis);
}

key_sequence<std::string> string_sequence(const sequence_request& request) {
  static constexpr std::string_view letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
  constexpr unsigned letter_bits = 6;
  constexpr std::size_t group = 6;  // letters made from one word; the first group is what keeps keys distinct
  constexpr std::size_t longest_inline = 15;
  constexpr std::size_t longest = 64;
  word_stream words = request.words;
  const keyed_permutation permuted(low_mask(group * letter_bits), words);
  return in_batches([permuted, words, index = std::uint64_t{0}]() mutable {
    const bool is_inline = draw_bits(words, 1) == 0;
    const std::size_t least = is_inline ? group : longest_inline + 1;
    const std::size_t most = is_inline ? longest_inline : longest;
    std::string key(least + draw_below(words, most - least + 1), '\0');
    std::uint64_t bits = 0;
    for (std::size_t i = 0; i < key.size(); ++i, bits >>= letter_bits) {
      if (i % group == 0) bits = i == 0 ? permuted(index++) : words();
      key[i] = letters[bits % letters.size()];
    }
    return key;
  });
}

}  // namespace kwise::detail
