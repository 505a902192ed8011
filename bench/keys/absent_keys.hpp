// Keys to search for in vain, made to resemble a list of real ones.
#pragma once

#include <cstdint>
#include <kwise/word_stream.hpp>
#include <span>
#include <string>
#include <vector>

namespace kwise::detail {

/// `count` distinct integers up to `max_key` that are not among `keys`, or all there are if that is fewer. They keep
/// the keys' common stride and follow their density: one from each gap between neighbours, then on past the largest.
std::vector<std::uint64_t> derive_absent(std::span<const std::uint64_t> keys, std::size_t count, std::uint64_t max_key,
                                         word_stream& words);

/// `count` distinct strings that are not among `keys`, which must not be empty. Each is a key with a byte or a few
/// replaced by bytes of other keys, and is longer only if that finds nothing new.
std::vector<std::string> derive_absent(std::span<const std::string> keys, std::size_t count, word_stream& words);

}  // namespace kwise::detail
