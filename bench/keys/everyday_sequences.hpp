// Keys that programs have by accident: addresses, times, packed numbers, and text made from a counter.
#pragma once

#include <cstdint>
#include <string>

#include "bench/keys/key_sequences.hpp"

namespace kwise::detail {

/// first, first + step, ... Like the next, it throws `input_error` if the keys would pass 64 bits.
key_sequence<std::uint64_t> progression_sequence(std::uint64_t first, uint128 step, const sequence_request& request);

/// The points of a near-square or near-cube, with `fields` coordinates of `field_bits` bits each in one word.
key_sequence<std::uint64_t> packed_sequence(unsigned fields, std::uint64_t field_bits, const sequence_request& request);

/// The bits of the doubles 0, 1 / divisor, 2 / divisor, ...
key_sequence<std::uint64_t> doubles_sequence(std::uint64_t divisor, const sequence_request& request);
key_sequence<std::uint64_t> swapped_sequence(const sequence_request& request);
key_sequence<std::uint64_t> digits_sequence(const sequence_request& request);

key_sequence<std::string> text_sequence(std::string (*text_of)(std::uint64_t), const sequence_request& request);

// Each gives distinct numbers distinct texts.
std::string decimal_text(std::uint64_t number);
std::string letters_text(std::uint64_t number);
std::string name_text(std::uint64_t number);
std::string url_text(std::uint64_t number);
std::string path_text(std::uint64_t number);
std::string uuid_text(std::uint64_t number);
std::string host_text(std::uint64_t number);

}  // namespace kwise::detail
