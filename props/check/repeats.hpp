// Equal words among millions.
#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace kwise::check::detail {

struct repeats {
  std::uint64_t count = 0;  ///< of words that equal an earlier one
  /// The first few of them: the place of the earliest equal word, and their own.
  std::vector<std::pair<std::size_t, std::size_t>> examples;
};

/// For fewer than 2^32 words.
repeats find_repeats(std::span<const std::uint64_t> words, unsigned threads);

}  // namespace kwise::check::detail
