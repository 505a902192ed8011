// Reading files as people save them, and writing files so that nothing is lost.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace kwise {

/// The bytes of a file, or of standard input for "-". Throws `input_error` if it cannot be read or is over `max_bytes`.
std::string read_bytes(const std::filesystem::path& path, std::uint64_t max_bytes);

/// `bytes` as UTF-8 without a byte-order mark, if they are UTF-16 or marked UTF-8; otherwise unchanged.
std::string decode_text(std::string bytes, std::string_view source);

inline std::string read_text(const std::filesystem::path& path, std::uint64_t max_bytes) {
  return decode_text(read_bytes(path, max_bytes), path.string());
}

/// Writes beside `path` and renames, so that `path` holds either all of its old content or all of the new.
void write_file(const std::filesystem::path& path, std::string_view content);

/// Creates `folder` if need be. Throws `input_error` unless files can be written there.
void require_writable_folder(const std::filesystem::path& folder);

}  // namespace kwise
