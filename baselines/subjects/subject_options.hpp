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
  std::optional<std::uint64_t> max_value;
  std::optional<uint128> modulus;
  std::optional<std::uint64_t> seed_words;
  std::optional<std::uint64_t> seed_bits;
  std::optional<std::uint64_t> seed_count;
  /// One call that takes longer than this is a hang.
  std::chrono::milliseconds timeout{5000};

  [[nodiscard]] bool declares_seeds() const { return seed_words || seed_bits || seed_count; }
};

/// The spec of a user's own function. Throws `subject_error` if the options contradict each other.
subject_spec declared_spec(std::string name, const subject_options& options);

/// A number below 2^128 in decimal or hex, or such as "2^61-1". Nothing if `text` is none of these.
std::optional<uint128> parse_wide_number(std::string_view text);

}  // namespace kwise
