// Pairs of strings that careless string hashes confuse.
#include <algorithm>
#include <bit>

#include "props/check/detectors/tuples.hpp"

namespace kwise::check::detail {
namespace {

/// Its difference from its complement, as a polynomial in an odd base, is divisible by a high power of two.
std::string thue_morse_word(std::size_t letters, std::size_t letter_bytes, bool complement) {
  std::string word;
  for (std::size_t i = 0; i < letters; ++i)
    word.append(letter_bytes, (std::popcount(i) % 2 == 1) != complement ? 'b' : 'a');
  return word;
}

std::string with_bits_flipped(std::string bytes, std::initializer_list<std::size_t> bits) {
  for (const std::size_t bit : bits) bytes[bit / 8] = static_cast<char>(bytes[bit / 8] ^ 1 << bit % 8);
  return bytes;
}

}  // namespace

tuple_list string_pairs(const subject_spec& spec) {
  tuple_list pairs;
  const auto add = [&](std::string first, std::string second) {
    key_tuple pair{{std::move(first), std::move(second)}, {1, -1}};
    if (pair.keys[0] != pair.keys[1] && spec.accepts(pair.keys[0]) && spec.accepts(pair.keys[1]))
      pairs.push_back(std::move(pair));
  };
  if (!spec.takes_bytes) return pairs;

  for (const std::size_t size : {0U, 1U, 2U, 3U, 4U, 7U, 8U, 15U, 16U, 31U, 32U}) {
    const std::string text(std::max(size, spec.min_bytes), 'a');
    for (const std::size_t extra : {1U, 4U, 8U, 256U}) {
      add(text, text + std::string(extra, '\0'));
      add(text, std::string(extra, '\0') + text);
    }
    for (const char padding : {'\x01', '\x80', 'a', ' '}) add(text, text + padding);
    add(text, std::string(text.size(), 'A'));
    add(std::string(text.size(), '\0'), std::string(text.size() + 1, '\0'));
    add(std::string(text.size(), '\0'), std::string(text.size(), '\xff'));
  }
  for (const std::size_t letter_bytes : {1U, 4U, 8U, 2U}) {
    for (const std::size_t letters : {1024U, 128U, 2U, 4U, 16U}) {
      add(thue_morse_word(letters, letter_bytes, false), thue_morse_word(letters, letter_bytes, true));
    }
  }
  // Blocks that trade places, at the distances at which keys or rotations come round again.
  for (const std::size_t distance : {1U, 2U, 4U, 8U, 16U, 32U, 64U, 128U, 256U, 512U, 1024U}) {
    const std::string zeros(std::max(2 * distance, spec.min_bytes), '\0');
    add(with_bits_flipped(zeros, {0}), with_bits_flipped(zeros, {8 * distance}));
  }
  for (const std::size_t wanted : {16U, 32U, 5U, 13U, 24U, 67U, 300U, 4100U}) {
    const std::string text(std::clamp(wanted, spec.min_bytes, spec.max_bytes), 'a');
    for (std::size_t at = 0; at < text.size(); at += 1 + text.size() / 100 * (text.size() / 30))
      add(text, with_bits_flipped(text, {8 * at}));
    add(text, with_bits_flipped(text, {8 * text.size() - 1}));
    if (text.size() > 32) continue;
    // The top bits of two words, with or without what an xor-shift by about half a word makes of them.
    for (std::size_t first = 31; first < 8 * text.size(); first += 32) {
      for (std::size_t second = first + 32; second < 8 * text.size(); second += 32) {
        add(text, with_bits_flipped(text, {first, second}));
        for (std::size_t shift = 1; shift < 64 && first % 64 == 63 && second == first + 64; ++shift) {
          add(text, with_bits_flipped(text, {first, second, second - shift}));
        }
      }
    }
  }
  return pairs;
}

}  // namespace kwise::check::detail
