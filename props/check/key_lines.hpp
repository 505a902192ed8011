// The keys of a witness, for a person to read.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "baselines/subjects/subject.hpp"

namespace kwise::check::detail {

/// Each key in full, and all in one notation: as text if all are plain, and else in hex.
std::vector<std::string> key_texts(std::span<const subject_key> keys);

/// "x1 = 0, x2 = 1". Long strings get a line each, which shows them around their first difference.
std::vector<std::string> key_lines(std::span<const subject_key> keys);

/// "in byte 11, counting from 0". Empty for keys that can be compared at a glance.
std::string where_keys_differ(std::span<const subject_key> keys);

}  // namespace kwise::check::detail
