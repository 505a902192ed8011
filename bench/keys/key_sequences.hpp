// The generators' keys, as sequences without repeats. An experiment stores the first keys and searches in vain for the
// next, which are therefore of the same sort.
#pragma once

#include <cstdint>
#include <functional>
#include <kwise/word_stream.hpp>
#include <span>
#include <string>

namespace kwise::detail {

/// Each call fills its argument with the next keys.
template <class Key>
using key_sequence = std::function<void(std::span<Key>)>;

struct sequence_request {
  std::uint64_t stored = 0;   ///< the number of keys that sets the shape
  std::uint64_t length = 0;   ///< how many will be read: positive, and no more than the domain holds
  std::uint64_t max_key = 0;  ///< random choices keep to this; the caller checks the fixed shapes against it
  word_stream words;
};

key_sequence<std::uint64_t> random_sequence(const sequence_request& request);
key_sequence<std::uint64_t> stride_sequence(std::uint64_t stride, const sequence_request& request);
key_sequence<std::uint64_t> grid_sequence(const sequence_request& request);
key_sequence<std::uint64_t> intervals_sequence(const sequence_request& request);
key_sequence<std::uint64_t> hypercube_sequence(const sequence_request& request);
key_sequence<std::uint64_t> subspace_sequence(const sequence_request& request);
key_sequence<std::uint64_t> subfield_sequence(const sequence_request& request);
key_sequence<std::string> string_sequence(const sequence_request& request);

}  // namespace kwise::detail
