#include "props/check/repeats.hpp"

#include <algorithm>
#include <bit>

#include "props/check/sampler.hpp"

namespace kwise::check::detail {
namespace {

constexpr std::size_t most_examples = 64;

std::uint64_t scattered(std::uint64_t word) {
  word *= 0xd6e8feb86659fd93;
  return (word ^ word >> 32) * 0xd6e8feb86659fd93;
}

/// The words are dealt into parts by the top bits of their scattered form, so that a part's table stays small.
repeats repeats_in_part(std::span<const std::uint64_t> words, std::size_t part, std::size_t parts) {
  const std::size_t slots = std::bit_ceil(2 * words.size() / parts + 2);
  const auto slot_shift = static_cast<unsigned>(64 - std::countr_zero(slots));
  std::vector<std::uint32_t> table(slots);  // a place plus 1
  std::size_t room = slots - 1;
  repeats found;
  constexpr std::size_t stretch = 512;
  std::vector<std::pair<std::size_t, std::size_t>> own(stretch + 1);  // places and their home slots
  for (std::size_t first = 0; first < words.size(); first += stretch) {
    std::size_t owned = 0;
    for (std::size_t at = first; at < std::min(words.size(), first + stretch); ++at) {
      const uint128 dealt = uint128{scattered(words[at])} * parts;
      own[owned] = {at, low_word(dealt) >> slot_shift};
      owned += high_word(dealt) == part ? 1U : 0U;
    }
    for (const auto& [at, home] : std::span(own).first(owned)) __builtin_prefetch(&table[home]);
    for (auto [at, slot] : std::span(own).first(owned)) {
      while (table[slot] != 0 && words[table[slot] - 1] != words[at]) slot = (slot + 1) & (slots - 1);
      if (table[slot] != 0) {
        if (++found.count <= most_examples) found.examples.emplace_back(table[slot] - 1, at);
      } else if (room != 0) {  // a full table could only lower the count
        table[slot] = static_cast<std::uint32_t>(at + 1);
        --room;
      }
    }
  }
  return found;
}

}  // namespace

repeats find_repeats(std::span<const std::uint64_t> words, unsigned threads) {
  std::vector<repeats> parts(std::clamp<std::size_t>(std::bit_floor(words.size() >> 20), 1, 8));
  parallel_for(parts.size(), threads,
               [&](std::size_t part) { parts[part] = repeats_in_part(words, part, parts.size()); });
  repeats all;
  for (const repeats& part : parts) {
    all.count += part.count;
    all.examples.insert(all.examples.end(), part.examples.begin(), part.examples.end());
  }
  return all;
}

}  // namespace kwise::check::detail
