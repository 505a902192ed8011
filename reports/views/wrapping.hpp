// Prose and tables that fit a terminal.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "support/columns.hpp"

namespace kwise {

inline constexpr std::size_t terminal_columns = 100;

/// `text` made printable and broken at spaces. Every line ends in a newline, and all but the first start with `indent`.
std::string wrapped(std::string_view text, std::string_view indent = "");

/// As `aligned_columns`, but never too wide. Long cells are wrapped; if that is not enough, the columns are dealt into
/// several tables, each of which repeats the first. All rows must be equally long.
std::string fitted_columns(const std::vector<text_row>& rows);

}  // namespace kwise
