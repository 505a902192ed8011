// A user's shared library, in the process that is to call it.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>

namespace kwise::detail {

/// Either may be null.
struct exported_hashes {
  std::uint64_t (*on_integers)(const std::uint64_t* seed, std::uint64_t key) = nullptr;
  std::uint64_t (*on_bytes)(const std::uint64_t* seed, const void* data, std::size_t size) = nullptr;
};

/// `library` is a handle from `dlopen`.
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
