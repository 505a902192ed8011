#include "support/row_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "support/numbers.hpp"

namespace kwise::detail {
namespace {

// With the no-break and zero-width spaces of pasted text, and the byte-order marks of files that were joined.
constexpr std::array<std::string_view, 5> padding_marks{" ", "\t", "\u00a0", "\u200b", "\ufeff"};

bool is_visible_ascii(char letter) { return static_cast<unsigned char>(letter - '!') <= '~' - '!'; }

std::size_t leading_pad(std::string_view text) {
  if (text.empty() || is_visible_ascii(text.front())) return 0;
  const auto* mark = std::ranges::find_if(padding_marks, [text](auto each) { return text.starts_with(each); });
  return mark == padding_marks.end() ? 0 : mark->size();
}

std::size_t trailing_pad(std::string_view text) {
  if (text.empty() || is_visible_ascii(text.back())) return 0;
  const auto* mark = std::ranges::find_if(padding_marks, [text](auto each) { return text.ends_with(each); });
  return mark == padding_marks.end() ? 0 : mark->size();
}

std::string_view without_padding(std::string_view text) {
  while (const std::size_t pad = leading_pad(text)) text.remove_prefix(pad);
  while (const std::size_t pad = trailing_pad(text)) text.remove_suffix(pad);
  return text;
}

std::size_t closing_quote(std::string_view text, std::size_t from) {
  std::size_t quote = text.find('"', from);
  while (quote != std::string_view::npos && text.substr(quote + 1).starts_with('"')) quote = text.find('"', quote + 2);
  return quote;
}

}  // namespace

input_error file_text::error_at(std::size_t line, std::string_view message) const {
  return input_error(fmt::format("{}, line {}: {}", name, line, message));
}

void normalise_line_ends(std::string& text) {
  if (text.ends_with('\x1a')) text.pop_back();
  std::size_t kept = text.find('\r');
  if (kept == std::string::npos) return;
  for (std::size_t i = kept; i < text.size(); ++i) {
    if (text[i] != '\r' || text[i + 1] != '\n') text[kept++] = text[i] == '\r' ? '\n' : text[i];
  }
  text.resize(kept);
}

std::string text_cell::value() const {
  if (!quoted) return std::string(text);
  std::string single;
  for (std::size_t i = 0; i < text.size(); i += text[i] == '"' ? 2U : 1U) single += text[i];
  return single;
}

std::size_t text_row::filled() const {
  return static_cast<std::size_t>(std::ranges::count_if(cells, [](const auto& cell) { return !cell.text.empty(); }));
}

bool row_reader::read(text_row& row) {
  if (rest_.empty()) return false;
  row.line = ++line_;
  row.cells.clear();
  row.has_stray_quote = false;
  find_line_end();
  for (;; advance(1)) {
    skip_padding();
    if (!read_quoted(row)) read_bare(row);
    if (line_left_ == 0) break;
  }
  if (!rest_.empty()) rest_.remove_prefix(1);
  return true;
}

void row_reader::find_line_end() {
  line_left_ = std::min(rest_.substr(0, max_line_bytes + 1).find('\n'), rest_.size());
  if (line_left_ > max_line_bytes) {
    throw file_.error_at(line_, fmt::format("the line is over the limit of {}; put one key or row on each line",
                                            format_bytes(max_line_bytes)));
  }
}

void row_reader::advance(std::size_t bytes) {
  rest_.remove_prefix(bytes);
  line_left_ -= bytes;
}

void row_reader::skip_padding() {
  while (const std::size_t pad = leading_pad(rest_)) {
    if (rest_[0] == '\t' && syntax_.separator == '\t') return;
    advance(pad);
  }
}

bool row_reader::read_quoted(text_row& row) {
  // ="007" is how a spreadsheet is told to keep a number as it is.
  const std::size_t opening = rest_.starts_with('"') ? 1 : rest_.starts_with("=\"") ? 2 : 0;
  if (opening == 0) return false;
  const row_reader before = *this;
  const std::size_t closing =
      closing_quote(rest_.substr(0, syntax_.quotes_span_lines ? max_line_bytes : line_left_), opening);
  if (closing != std::string_view::npos) {
    const std::string_view inside = rest_.substr(opening, closing - opening);
    if (closing < line_left_) {
      advance(closing + 1);
    } else {
      line_ += static_cast<std::size_t>(std::ranges::count(inside, '\n'));
      rest_.remove_prefix(closing + 1);
      find_line_end();
    }
    if (!at_cell_end()) skip_padding();
    if (at_cell_end()) {
      row.cells.push_back({without_padding(inside), true});
      return true;
    }
  }
  *this = before;
  row.has_stray_quote = true;
  return false;
}

void row_reader::read_bare(text_row& row) {
  const std::size_t end = std::min(rest_.substr(0, line_left_).find(syntax_.separator), line_left_);
  row.cells.push_back({without_padding(rest_.substr(0, end))});
  advance(end);
}

}  // namespace kwise::detail
