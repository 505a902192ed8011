// The results file. docs/reference/file-formats.md describes it.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "reports/results/result.hpp"

namespace kwise {

inline constexpr int results_format = 1;
inline constexpr std::uint64_t largest_results_file = std::uint64_t{64} << 20;

/// One result to a line, so that two files diff well.
std::string to_json(const results_file& file);

/// Throws `input_error`, naming `source`, unless `text` is a whole results file of a format that this release knows.
results_file parse_results(std::string_view text, std::string_view source);

}  // namespace kwise
