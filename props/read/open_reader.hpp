// Lets the checker see inside a user's file. docs/reference/reading-code.md says what that finds.
#pragma once

#include <filesystem>
#include <memory>

#include "baselines/subjects/subject.hpp"
#include "props/check/source_reader.hpp"

namespace kwise::read {

/// `box` is the subject that was opened from `file`, a source file or a shared library, and must outlive the reader.
/// Nothing is read until it is needed.
std::shared_ptr<check::source_reader> open_reader(const std::filesystem::path& file, const subject& box,
                                                  std::uint64_t seed);

}  // namespace kwise::read
