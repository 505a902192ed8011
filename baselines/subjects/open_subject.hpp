// A user's own hash, in a process of its own. Opening one runs its code. Open it before starting threads, and from a
// thread that outlives it.
#pragma once

#include <filesystem>
#include <memory>

#include "baselines/subjects/subject_options.hpp"

namespace kwise {

/// A C or C++ file, or a shared library, that exports `kwise_hash` or `kwise_hash_bytes`, or those names with `128`
/// after them. It may also export `kwise_setup`.
std::shared_ptr<const subject> file_subject(const std::filesystem::path& path, const subject_options& options = {});

/// A program that speaks the line protocol: its path, or a command such as "python3 hash.py".
std::shared_ptr<const subject> program_subject(const std::string& command, const subject_options& options = {});

namespace detail {
/// The two halves of `file_subject`. The first compiles a source file.
std::filesystem::path library_for(const std::filesystem::path& path);
std::shared_ptr<const subject> library_subject(std::string name, const std::filesystem::path& library,
                                               const subject_options& options);
}  // namespace detail

}  // namespace kwise
