#include "props/read/prove/corners.hpp"

#include <cstring>
#include <kwise/draw.hpp>

namespace kwise::read {

corner_source::corner_source(const graph& code) : constants_{0, 1, ~std::uint64_t{0}, ~std::uint64_t{0}}, shifts_{0} {
  for (const node& it : code.nodes) {
    if (it.is_constant()) constants_.push_back(low_word(it.number));
    if (it.is_constant() && high_word(it.number) != 0) constants_.push_back(high_word(it.number));
    if (it.kind == op::shift_right && !code[it.a].is_mixed()) shifts_.push_back(static_cast<unsigned>(it.number % 64));
    if (it.kind == op::seed) seed_words_.push_back(low_word(it.number));
  }
}

std::uint64_t corner_source::one_word(word_stream& words) const {
  const std::array<std::uint64_t, 4> kinds{constants_[draw_below(words, constants_.size())],
                                           constants_[draw_below(words, 4)], std::uint64_t{1} << draw_bits(words, 6),
                                           words() >> draw_bits(words, 6)};
  std::uint64_t word = kinds[draw_below(words, 7) / 2];
  if (draw_bits(words, 1) != 0) word += draw_below(words, 5) - 2;
  return draw_bits(words, 1) != 0 ? word << shifts_[draw_below(words, shifts_.size())] : word;
}

void corner_source::fill(input& given, word_stream& words) const {
  const std::array palette{one_word(words), one_word(words), one_word(words)};
  const std::uint64_t colours = 1 + draw_below(words, palette.size());
  const auto next = [&] { return draw_bits(words, 3) == 0 ? one_word(words) : palette[draw_below(words, colours)]; };
  for (const std::size_t word : seed_words_) given.seed[word] = next();
  for (std::size_t at = 0; at < given.key.size(); at += 8) {
    const std::uint64_t word = draw_bits(words, 1) != 0 ? next() : one_word(words);
    std::memcpy(&given.key[at], &word, std::min<std::size_t>(8, given.key.size() - at));
  }
}

}  // namespace kwise::read
