// The child's side of a shared library: it loads the library and calls its function.
//
// The seed, the state and a string key each end where a long unreadable region begins, so a read past one is a fault at
// an address that says which, and by how much.
#pragma once

#include <atomic>
#include <filesystem>

#include "baselines/subjects/subject.hpp"

namespace kwise::detail {

/// Memory that the child shares with its parent, which outlives a crash.
struct library_status {
  enum class fault_kind : std::uint8_t { none, past_seed, past_key, past_state, two_answers, called_exit };

  std::atomic<std::uint64_t> calls{0};
  std::atomic<std::uint64_t> key_index{0};
  std::atomic<std::uint64_t> fault_offset{0};  ///< bytes past the end
  std::atomic<fault_kind> fault{fault_kind::none};
  std::atomic<bool> in_setup{false};
};

/// The child's first byte has these bits, for the functions that it found.
inline constexpr char exports_integer_hash = 1;
inline constexpr char exports_bytes_hash = 2;
inline constexpr char exports_wide_hash = 4;
inline constexpr char exports_setup = 8;

/// Followed by one word for each key, which is the key or its length, and then by the bytes of all strings. The answer
/// is one value for each seed and key.
struct library_request {
  seed_batch seeds;
  std::size_t key_count = 0;
  std::size_t string_bytes = 0;
  bool has_strings = false;
};

/// Answers requests on standard input until it closes.
void host_library(const std::filesystem::path& library, const seed_space& seeds, library_status& status);

}  // namespace kwise::detail
