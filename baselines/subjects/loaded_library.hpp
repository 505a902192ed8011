// A user's shared library, in the process that is to call it.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <kwise/detail/bits.hpp>
#include <memory>

namespace kwise::detail {

/// Any may be null.
struct exported_hashes {
  std::uint64_t (*on_integers)(const std::uint64_t* seed, std::uint64_t key) = nullptr;
  std::uint64_t (*on_bytes)(const std::uint64_t* seed, const void* data, std::size_t size) = nullptr;
  uint128 (*wide_on_integers)(const std::uint64_t* seed, std::uint64_t key) = nullptr;
  uint128 (*wide_on_bytes)(const std::uint64_t* seed, const void* data, std::size_t size) = nullptr;
  void (*setup)(const std::uint64_t* seed, void* state) = nullptr;

  [[nodiscard]] bool is_wide() const { return wide_on_integers != nullptr || wide_on_bytes != nullptr; }
  [[nodiscard]] bool takes_integers() const { return on_integers != nullptr || wide_on_integers != nullptr; }
  [[nodiscard]] bool takes_bytes() const { return on_bytes != nullptr || wide_on_bytes != nullptr; }
};

/// `subject_spec::state_bytes` of memory for a set-up function, aligned to a cache line and not cleared.
std::shared_ptr<std::uint64_t> room_for_state();

/// `library` is a handle from `dlopen`. If it has a 128-bit hash, any 64-bit ones are left out.
exported_hashes hashes_exported_by(void* library);

/// Runs the library's code in this process, with no guard, until the last copy of the pointer has gone. Throws
/// `subject_error` if it cannot be loaded.
std::shared_ptr<const exported_hashes> load_library(const std::filesystem::path& path);

/// While it lives, what this process prints goes nowhere, so that a function that prints cannot spoil the results.
class muted_output {
 public:
  muted_output();
  muted_output(const muted_output&) = delete;
  muted_output& operator=(const muted_output&) = delete;
  ~muted_output();

 private:
  std::array<int, 2> saved_{};
};

}  // namespace kwise::detail
