// Splits text into rows of cells, with CSV's quoting.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "support/input_error.hpp"

namespace kwise {

inline constexpr std::size_t max_line_bytes = std::size_t{1} << 20;

}  // namespace kwise

namespace kwise::detail {

/// A file's text, with '\n' for every line end.
struct file_text {
  std::string_view name;
  std::string_view text;

  /// "ids.csv, line 7: " and the message.
  [[nodiscard]] input_error error_at(std::size_t line, std::string_view message) const;
};

/// Turns CRLF and CR into LF, and drops the end-of-file mark of DOS.
void normalise_line_ends(std::string& text);

struct text_cell {
  std::string_view text;  ///< without its quotes and padding
  bool quoted = false;

  /// `text`, with doubled quotes made single if it was quoted.
  [[nodiscard]] std::string value() const;
};

struct text_row {
  std::size_t line = 0;  ///< where it starts, from 1
  std::vector<text_cell> cells;
  bool has_stray_quote = false;  ///< a cell opens a quote that does not close at its end, and was taken as it stands

  /// Empty past the last cell.
  [[nodiscard]] std::string_view at(std::size_t index) const { return index < cells.size() ? cells[index].text : ""; }
  [[nodiscard]] std::size_t filled() const;
};

struct row_syntax {
  static constexpr char no_separator = '\n';

  char separator = no_separator;  ///< a space stands for any run of padding
  bool quotes_span_lines = true;
};

class row_reader {
 public:
  row_reader(file_text file, row_syntax syntax) : file_(file), rest_(file.text), syntax_(syntax) {}

  /// False at the end of the text. Throws `input_error` for a row over `max_line_bytes`.
  bool read(text_row& row);

 private:
  void find_line_end();
  void advance(std::size_t bytes);
  void skip_padding();
  [[nodiscard]] bool at_cell_end() const { return line_left_ == 0 || rest_[0] == syntax_.separator; }
  bool read_quoted(text_row& row);
  void read_bare(text_row& row);

  file_text file_;
  std::string_view rest_;
  row_syntax syntax_;
  std::size_t line_ = 0;
  std::size_t line_left_ = 0;  ///< bytes of `rest_` before the next line end
};

}  // namespace kwise::detail
