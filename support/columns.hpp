#pragma once

#include <string>
#include <vector>

namespace kwise {

using text_row = std::vector<std::string>;

/// A line for each row, with the cells of a column one above the other. Cells must be printable UTF-8.
std::string aligned_columns(const std::vector<text_row>& rows);

}  // namespace kwise
