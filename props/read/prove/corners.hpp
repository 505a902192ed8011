// Inputs on which arithmetic goes wrong: small, large, and near the graph's own constants.
#pragma once

#include <kwise/word_stream.hpp>

#include "props/read/graph/evaluate.hpp"

namespace kwise::read {

class corner_source {
 public:
  explicit corner_source(const graph& code);

  /// Overwrites the seed's words and the key's bytes. Most words of one input come from the same few values.
  void fill(input& given, word_stream& words) const;

  /// Those that the graph reads directly.
  [[nodiscard]] const std::vector<std::size_t>& seed_words() const { return seed_words_; }

 private:
  [[nodiscard]] std::uint64_t one_word(word_stream& words) const;

  std::vector<std::uint64_t> constants_;
  std::vector<unsigned> shifts_;
  std::vector<std::size_t> seed_words_;
};

}  // namespace kwise::read
