// Suspects that come from reading an algorithm. They prove nothing until fresh draws confirm them.
#include <algorithm>
#include <array>

#include "props/check/detectors/tuples.hpp"

namespace kwise::check::detail {
namespace {

std::string bytes_of_words(std::initializer_list<std::uint64_t> words) {
  return {reinterpret_cast<const char*>(words.begin()), words.size() * sizeof(std::uint64_t)};
}

/// Six keys that read every cell of Thorup and Zhang's tables an even number of times, if the derived characters are
/// x G mod `prime` with G[i][j] = 1 / (i + j + 1).
///
/// Take u with u G = 0, and v zero but for the last character of u. In a u + b v the other plain characters depend on a
/// alone, the derived ones on b alone, and the last on a + b. Around a hexagon, each of these takes every value twice.
key_tuple derived_character_hexagon(unsigned character_bits, std::size_t characters, std::uint64_t prime) {
  std::vector<std::vector<std::uint64_t>> rows_of_g(characters);
  for (std::size_t i = 0; i < characters; ++i) {
    for (std::size_t j = 0; j + 1 < characters; ++j) rows_of_g[i].push_back(inverse_mod(i + j + 1, prime));
  }
  const std::vector<std::uint64_t> u = *dependency_mod(rows_of_g, prime);
  constexpr std::array<std::array<std::uint64_t, 2>, 6> corners{{{1, 0}, {2, 0}, {2, 1}, {1, 2}, {0, 2}, {0, 1}}};

  std::array<std::uint64_t, 6> keys{};
  for (std::size_t i = 0; i < characters; ++i) {
    const auto character = [&](std::size_t corner, std::uint64_t offset) {
      const auto [a, b] = corners[corner];
      return ((i + 1 == characters ? a + b : a) * u[i] + offset) % prime;
    };
    // Not every residue is a character; moving all six keys alike avoids those that are not.
    const auto fits = [&](std::uint64_t offset) {
      return std::ranges::all_of(std::array{0U, 1U, 2U, 3U, 4U, 5U},
                                 [&](unsigned corner) { return character(corner, offset) >> character_bits == 0; });
    };
    std::uint64_t offset = 0;
    while (!fits(offset)) ++offset;
    for (std::size_t corner = 0; corner < keys.size(); ++corner)
      keys[corner] |= character(corner, offset) << (i * character_bits);
  }
  return {{keys.begin(), keys.end()}, {1, -1, 1, -1, 1, -1}};
}

}  // namespace

tuple_list published_tuples(const subject_spec& spec, std::size_t most_keys) {
  tuple_list tuples;
  // For XXH3-64 and XXH64 on eight bytes: under every seed, a fixed parity of the two values.
  for (const std::uint64_t other : {0xb38ac5888ba29d80UL, 0x20884b0267fef320UL}) {
    tuples.push_back(spec.takes_integers ? key_tuple{{std::uint64_t{0}, other}, {1, -1}}
                                         : key_tuple{{bytes_of_words({0}), bytes_of_words({other})}, {1, -1}});
  }
  for (const std::size_t characters : {2U, 3U, 4U, 8U}) tuples.push_back(derived_character_hexagon(8, characters, 257));
  for (const std::size_t characters : {2U, 3U, 4U}) tuples.push_back(derived_character_hexagon(16, characters, 65537));
  // These collide under every seed of XXH64, and the next under about one in 1,500 seeds of XXH3-64.
  tuples.push_back(
      {{std::string("adversarial-xxh6"), bytes_of_words({0x65cf2716cd755781, 0x1fdb2cc92d6c6169})}, {1, -1}});
  constexpr std::uint64_t first = 0x0000404010121551;
  constexpr std::uint64_t second = 0x0501000482000000;
  tuples.push_back({{bytes_of_words({0, 0, first, second}), bytes_of_words({0, 0, ~first, ~second})}, {1, -1}});

  std::erase_if(tuples, [&](const key_tuple& tuple) {
    return tuple.keys.size() > most_keys ||
           !std::ranges::all_of(tuple.keys, [&](const subject_key& key) { return spec.accepts(key); });
  });
  return tuples;
}

}  // namespace kwise::check::detail
