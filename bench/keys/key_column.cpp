#include "bench/keys/key_column.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "bench/keys/key_cell.hpp"
#include "reports/results/recording.hpp"

namespace kwise::detail {
namespace {

void require_regular_row(const key_column& column, const text_row& row) {
  if (row.has_stray_quote && column.syntax.quotes_span_lines) {
    throw column.file.error_at(row.line,
                               "a quote is not closed at the end of its cell; mend it, or take whole lines with "
                               "--key-type text and no --column");
  }
  if (column.syntax.separator == row_syntax::no_separator) return;
  bool overflows = !column.has_neighbours && row.filled() > (row.at(column.index).empty() ? 0U : 1U);
  for (std::size_t i = column.width; i < row.cells.size(); ++i) overflows = overflows || !row.at(i).empty();
  if (overflows) {
    throw column.file.error_at(row.line, fmt::format("there are more cells than in the rows above; quote any cell that "
                                                     "holds {}, and name every column in the header",
                                                     shown({&column.syntax.separator, 1})));
  }
  if (column.has_neighbours && row.cells.size() == 1) {
    throw column.file.error_at(row.line, fmt::format("{} stands alone in a table of {} columns; remove or complete it",
                                                     shown(row.at(0)), column.width));
  }
}

}  // namespace

bool is_comment(const text_row& row) {
  return !row.cells[0].quoted && (row.at(0) == "#" || row.at(0).starts_with("# "));
}

skipped_rows for_each_key(const key_column& column, const std::function<void(const text_cell&, std::size_t)>& visit) {
  skipped_rows skipped;
  row_reader reader(column.file, column.syntax);
  for (text_row row; reader.read(row);) {
    throw_if_interrupted();
    if (row.line <= column.header_line) continue;
    if (row.filled() == 0) {
      if (column.keeps_empty_quotes && row.cells.size() == 1 && row.cells[0].quoted) visit(row.cells[0], row.line);
    } else if (!column.keeps_comments && is_comment(row)) {
      ++skipped.comments;
    } else if (column.has_neighbours &&
               std::ranges::equal(row.cells, column.header_cells, {}, &text_cell::text, &text_cell::text)) {
      ++skipped.headers;
    } else {
      require_regular_row(column, row);
      if (row.at(column.index).empty()) {
        ++skipped.without_key;
      } else {
        const bool is_short = column.has_neighbours && row.cells.size() < column.width;
        if (is_short && skipped.short_line == 0) skipped.short_line = row.line;
        visit(row.cells[column.index], row.line);
      }
    }
  }
  return skipped;
}

std::string describe(const key_column& column, const skipped_rows& skipped) {
  std::string text;
  if (column.has_neighbours) text += fmt::format(", from column {} of {}", column.index + 1, column.width);
  if (column.header_line > 0) {
    text += fmt::format(", below the header {} on line {}", shown(column.header), column.header_line);
  }
  if (skipped.comments > 0) text += fmt::format(", skipping {}", counted(skipped.comments, "comment"));
  if (skipped.headers > 0) text += fmt::format(", skipping {}", counted(skipped.headers, "repeated header"));
  if (skipped.without_key > 0) text += fmt::format(", skipping {}", counted(skipped.without_key, "empty cell"));
  if (skipped.short_line > 0)
    text += fmt::format(" (line {} has too few cells: check that its key is in that column)", skipped.short_line);
  return text;
}

}  // namespace kwise::detail
