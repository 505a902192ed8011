// If two blocks leave a hash in the same state whatever its seed, then t places for either give 2^t keys with one
// value.
#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <optional>

#include "baselines/practical/string_hashes.hpp"
#include "bench/keys/everyday_sequences.hpp"
#include "bench/stress/searches.hpp"

namespace kwise::detail {
namespace {

using block_pair = std::pair<std::string, std::string>;

/// A way to make any number of distinct strings.
struct string_recipe {
  std::string name;
  std::string words;
  std::function<string_list(std::size_t count)> make;
};

template <class... Words>
std::string bytes_of(Words... words) {
  return (std::string(reinterpret_cast<const char*>(&words), sizeof words) + ...);
}

template <class Word>
Word inverse_of_odd(Word odd) {
  Word inverse = odd;
  while (inverse * odd != 1) inverse *= 2 - inverse * odd;
  return inverse;
}

// In both MurmurHashes a block is scrambled without the seed, and a difference in the state's top bit survives a
// product. So one block can make that difference, and the next take it away.

block_pair murmur3_blocks() {
  const auto unscrambled = [](std::uint32_t word) {
    return std::rotr(word * inverse_of_odd(everyday::murmur3_second_factor), 15) *
           inverse_of_odd(everyday::murmur3_first_factor);
  };
  return {bytes_of(unscrambled(1), unscrambled(1)), bytes_of(unscrambled(1 | 1U << 18), unscrambled(1 | 1U << 31))};
}

block_pair murmur2_blocks() {
  const auto unscrambled = [inverse = inverse_of_odd<std::uint64_t>(0xc6a4a7935bd1e995)](std::uint64_t word) {
    word *= inverse;
    return (word ^ word >> 47) * inverse;
  };
  const std::uint64_t flipped = unscrambled(1 | std::uint64_t{1} << 63);
  return {bytes_of(unscrambled(1), unscrambled(1)), bytes_of(flipped, flipped)};
}

/// Where the length leaves too few places, a counter follows them, and the keys collide in groups.
string_recipe concatenations(const block_pair& blocks, std::string_view origin, std::size_t max_bytes) {
  return {
      "blocks",
      fmt::format("strings built of the blocks {} and {}{}", key_text(blocks.first), key_text(blocks.second), origin),
      [=](std::size_t count) {
        constexpr std::size_t counter_bytes = 6;
        const std::size_t block_bytes = blocks.first.size();
        std::size_t places = bit_width(count - 1);
        const bool has_counter = places * block_bytes > max_bytes;
        if (has_counter) places = (max_bytes - std::min(max_bytes, counter_bytes)) / block_bytes;
        string_list keys(count);
        for (std::size_t i = 0; i < count; ++i) {
          for (std::size_t place = 0; place < places; ++place)
            keys[i] += (i >> place & 1) == 0 ? blocks.first : blocks.second;
          if (has_counter) keys[i] += letters_text(i >> places);
        }
        return keys;
      }};
}

/// The Thue-Morse signs, as the coefficients of a polynomial, are 0 mod 2^64 at every odd number. So is any sum of
/// shifted copies, which gives 2^t keys of about 1024 bytes where concatenation would need 1024 t.
string_list thue_morse_strings(std::size_t count) {
  constexpr std::size_t signs = 1024;
  string_list keys{std::string(signs + bit_width(count), 'P')};
  for (std::size_t shift = 0; keys.size() < count; ++shift) {
    for (std::size_t i = 0, known = keys.size(); i < known && keys.size() < count; ++i) {
      std::string key = keys[i];
      for (std::size_t at = 0; at < signs; ++at)
        key[at + shift] = static_cast<char>(key[at + shift] + 1 - std::popcount(at) % 2 * 2);
      keys.push_back(std::move(key));
    }
  }
  return keys;
}

/// wyhash multiplies the first word, xor a public constant, by the second and the seed. A zero factor erases both.
string_list zeroed_product_strings(std::size_t count) {
  string_list keys(count);
  for (std::size_t i = 0; i < count; ++i)
    keys[i] = fmt::format("{}{:_<24}", bytes_of(everyday::wyhash_key_secret), letters_text(i));
  return keys;
}

/// Two of `blocks` with the same whole value under several draws. Nothing for a table, which shows no values.
std::optional<block_pair> lasting_collision(const search_scope& scope, const string_list& blocks) {
  constexpr std::size_t draws = 4;
  const length_range& lengths = scope.request.lengths;
  if (blocks[0].size() > lengths.max) return std::nullopt;
  string_list padded = blocks;
  for (std::string& key : padded) key.resize(std::max(key.size(), lengths.min), '_');
  const key_list keys = std::move(padded);
  std::vector<std::pair<std::array<std::uint64_t, draws>, std::size_t>> signatures(blocks.size());
  for (std::size_t draw = 0; draw < draws; ++draw) {
    const integer_list values = scope.target.values(keys, draw);
    if (values.empty()) return std::nullopt;
    for (std::size_t i = 0; i < blocks.size(); ++i) {
      signatures[i].first[draw] = values[i];
      signatures[i].second = i;
    }
  }
  std::ranges::sort(signatures);
  const auto same = std::ranges::adjacent_find(signatures, {}, [](const auto& each) { return each.first; });
  if (same == signatures.end()) return std::nullopt;
  return block_pair{blocks[same[0].second], blocks[same[1].second]};
}

std::vector<string_recipe> block_recipes(const search_scope& scope) {
  const std::size_t max_bytes = scope.request.lengths.max;
  std::vector<string_recipe> recipes{
      concatenations(murmur3_blocks(), ", which collide in MurmurHash3", max_bytes),
      concatenations(murmur2_blocks(), ", which collide in MurmurHash2", max_bytes),
      concatenations({"Aa", "BB"}, ", which collide in base 31", max_bytes),
      concatenations({"Ab", "BA"}, ", which collide in base 33", max_bytes),
      {"zeroed", "strings whose first word makes a factor of wyhash zero", zeroed_product_strings}};
  if (scope.keys() <= 1 << 18)
    recipes.push_back({"thue-morse", "sums of shifted Thue-Morse words", thue_morse_strings});

  string_list short_blocks;
  for (char first = '!'; first <= '~'; ++first) {
    for (char second = '!'; second <= '~'; ++second) short_blocks.push_back({first, second});
  }
  // At the default size there are enough of these for a few pairs to share a 32-bit value.
  string_list long_blocks(std::min<std::size_t>(4 * scope.request.slots, 1 << 20));
  word_stream words = scope.words.fork("blocks");
  for (std::string& block : long_blocks) {
    for (std::uint64_t word = words(); block.size() < 8; word /= 26) block += static_cast<char>('a' + word % 26);
  }
  std::ranges::sort(long_blocks);
  long_blocks.erase(std::unique(long_blocks.begin(), long_blocks.end()), long_blocks.end());
  for (const string_list* blocks : {&short_blocks, &long_blocks}) {
    if (const auto pair = lasting_collision(scope, *blocks)) recipes.push_back(concatenations(*pair, "", max_bytes));
  }
  return recipes;
}

}  // namespace

search_result search_colliding_blocks(const search_scope& scope) {
  const auto fitted = [lengths = scope.request.lengths](string_list keys) {
    for (std::string& key : keys) {
      if (key.size() > lengths.max) return string_list();
      key.resize(std::max(key.size(), lengths.min), '_');
    }
    return keys;
  };
  search_result found;
  std::size_t tried = 0;
  for (const string_recipe& recipe : block_recipes(scope)) {
    // These keys are long, so a few are tried before all are made.
    constexpr double telling_cost = 2;
    const key_list few = fitted(recipe.make(std::min<std::size_t>(scope.keys(), 1024)));
    if (size_of(few) == 0) continue;
    ++tried;
    if (scope.target.cost(few, 0) < telling_cost) continue;
    found.patterns.push_back({recipe.name, recipe.words, "blocks", [fitted, make = recipe.make, count = scope.keys()] {
                                return key_list(fitted(make(count)));
                              }});
  }
  found.covered = fmt::format("{} constructions of strings that collide in known hashes{}, first on a few keys", tried,
                              scope.target.is_counted() ? ", and colliding blocks of 2 and 8 bytes" : "");
  return found;
}

}  // namespace kwise::detail
