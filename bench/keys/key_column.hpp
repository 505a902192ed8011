// Where in a text file the keys are.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "bench/keys/key_file.hpp"
#include "support/row_reader.hpp"

namespace kwise::detail {

struct key_column {
  file_text file;
  row_syntax syntax;
  std::size_t index = 0;
  std::size_t width = 1;        ///< a row with something beyond this many cells is damaged
  bool has_neighbours = false;  ///< other columns hold something too
  bool is_plain_list = false;   ///< neither the file nor the user has said that it is a table
  std::size_t header_line = 0;  ///< the last line of the title and header, or 0
  std::string header;           ///< what that line says in this column
  std::vector<text_cell> header_cells;
  bool keeps_comments = false;
  bool keeps_empty_quotes = false;
  /// The first key, if it could as well be a header should the keys prove to be text.
  std::optional<text_row> doubtful_header;
};

/// Decides from the first rows. Throws `input_error` if there are several columns and `options` picks none of them.
key_column find_key_column(file_text file, const key_file_options& options);

/// Whether the row is a remark such as "# ids of 2024".
bool is_comment(const text_row& row);

struct skipped_rows {
  std::size_t comments = 0;
  std::size_t headers = 0;      ///< copies of the header, as in files that were joined
  std::size_t without_key = 0;  ///< not blank, but empty in the keys' column
  /// The first row that gave a key though it lacks cells, or 0. Writers drop empty last cells, so it is not refused.
  std::size_t short_line = 0;
};

/// Calls `visit(cell, line)` for each key. Throws `input_error` for a row that does not fit the others.
skipped_rows for_each_key(const key_column& column, const std::function<void(const text_cell&, std::size_t)>& visit);

/// ", from column 2 of 4, below the header 'id' on line 1", or as much of it as applies.
std::string describe(const key_column& column, const skipped_rows& skipped);

}  // namespace kwise::detail
