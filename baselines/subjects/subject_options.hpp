// What a user declares about a subject.
#pragma once

#include <chrono>

#include "baselines/subjects/subject.hpp"

namespace kwise {

struct length_range {
  std::size_t min = 0;
  std::size_t max = subject_spec::longest_key;
};

/// Whatever is absent takes its default: 64-bit keys and values and 16 seed words, or a catalog family's own shape.
struct subject_options {
  std::optional<std::uint64_t> max_key;
  std::optional<length_range> key_bytes;
  std::optional<uint128> max_value;
  std::optional<uint128> modulus;
  std::optional<std::uint64_t> seed_words;
  std::optional<std::uint64_t> seed_bits;
  std::optional<std::uint64_t> seed_count;
  /// One call that takes longer than this is a hang.
  std::chrono::milliseconds timeout{5000};
  /// Only these bits of each value count. `max_value` describes the value before they are taken.
  std::optional<bit_field> bits;
  bool signs = false;  ///< the values are 1 and -1

  [[nodiscard]] bool declares_seeds() const { return seed_words || seed_bits || seed_count; }
};

/// The spec of a user's own function, before any bits are taken. Throws `subject_error` if the options contradict each
/// other.
subject_spec declared_spec(std::string name, const subject_options& options);

namespace detail {
/// What only the function itself can tell.
struct function_traits {
  bool is_wide = false;
  bool has_setup = false;
};

/// Throws `subject_error` if the declared range does not suit the width of what the function returns.
void fit_to_function(subject_spec& spec, function_traits traits, bool has_declared_range);
}  // namespace detail

/// "0:16". Throws `subject_error` unless it names some of 128 bits.
bit_field parse_bit_field(std::string_view text);

/// A number below 2^128 in decimal or hex, or such as "2^61-1". Nothing if `text` is none of these.
std::optional<uint128> parse_wide_number(std::string_view text);

}  // namespace kwise
