// Turns a user's C or C++ file into a shared library, once for each content.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace kwise::detail {

bool is_source_file(const std::filesystem::path& path);

/// The library for `source`, from the cache if neither it, its headers, the compiler nor the flags have changed.
/// Throws `subject_error` with the compiler's messages.
std::filesystem::path compiled_library(const std::filesystem::path& source);

/// What follows the compiler's name when `source` is compiled: kwise's flags, and then the user's.
std::vector<std::string> source_flags(const std::filesystem::path& source);

}  // namespace kwise::detail
