// Finds the separator, the column and the header from a file's first rows.
#include <absl/strings/ascii.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <span>

#include "bench/keys/key_cell.hpp"
#include "bench/keys/key_column.hpp"

namespace kwise::detail {
namespace {

using row_span = std::span<const text_row>;

constexpr std::size_t sampled_rows = 200;
constexpr std::size_t most_heading_rows = 8;

std::string lowered(std::string_view text) { return absl::AsciiStrToLower(std::string(text)); }

std::size_t count_rows(row_span rows, const std::function<bool(const text_row&)>& holds) {
  return static_cast<std::size_t>(std::ranges::count_if(rows, holds));
}

/// The first rows that are not blank, as one syntax splits them.
struct row_sample {
  row_syntax syntax;
  std::vector<text_row> with_comments;
  std::vector<text_row> rows;
  std::size_t width = 1;    ///< the commonest number of cells
  std::size_t regular = 0;  ///< how many rows have it

  row_sample(file_text file, row_syntax how, bool keeps_comments) : syntax(how) {
    row_reader reader(file, syntax);
    for (text_row row; with_comments.size() < sampled_rows && reader.read(row);) {
      if (row.filled() == 0) continue;
      with_comments.push_back(row);
      if (keeps_comments || !is_comment(row)) rows.push_back(row);
    }
    for (const text_row& row : rows) {
      const std::size_t cells = row.cells.size();
      const std::size_t alike = count_rows(
          rows, [cells](const auto& other) { return other.cells.size() == cells && !other.has_stray_quote; });
      if (cells > 1 && alike >= regular) std::tie(width, regular) = std::pair(cells, alike);
    }
  }

  [[nodiscard]] bool is_table() const {
    const auto is_split = [this](const text_row& row) {
      // Spaces also stand inside text, so they only separate numbers.
      const auto is_number = [](const text_cell& cell) { return cell.text.empty() || read_integer(cell.text); };
      if (syntax.separator == ' ') return row.filled() > 1 && std::ranges::all_of(row.cells, is_number);
      return row.cells.size() > 1 && !row.has_stray_quote;
    };
    const bool only_indents =
        syntax.separator == '\t' && count_rows(rows, [](auto& row) { return row.filled() > 1; }) == 0;
    return regular > 0 && !only_indents && 2 * count_rows(rows, is_split) >= rows.size();
  }
};

std::optional<row_sample> sample_as_table(file_text file, bool keeps_comments) {
  std::optional<row_sample> best;
  // A comma is the likeliest to stand inside a cell, so it loses a tie.
  for (const char separator : {'\t', ';', '|', ',', ' '}) {
    row_sample sample(file, {separator}, keeps_comments);
    if (!sample.is_table() || (best && separator == ' ')) continue;
    // Shares are compared, as the wrong separator makes extra rows of line ends within quotes.
    if (!best || sample.regular * best->rows.size() > best->regular * sample.rows.size()) best = std::move(sample);
  }
  return best;
}

bool is_numeric_key(std::string_view cell) {
  return read_integer(cell) || looks_numeric(cell) || (has_digit(cell) && read_hex_bytes(cell));
}

/// Words, and not a mistyped or missing number.
bool could_be_heading(std::string_view cell) {
  constexpr std::array<std::string_view, 7> missing{"na", "n/a", "#n/a", "nan", "null", "none", "-"};
  if (cell.empty() || is_numeric_key(cell) || is_plain_hex(cell)) return false;
  if (std::ranges::find(missing, lowered(cell)) != missing.end()) return false;
  if (cell.find(' ') != std::string_view::npos) return true;
  // "FY2024" is a name, but "O12345" and "$5" are keys that went wrong.
  const auto digits = std::ranges::count_if(cell, absl::ascii_isdigit);
  const auto letters =
      std::ranges::count_if(cell, [](unsigned char byte) { return byte >= 0x80 || absl::ascii_isalpha(byte); });
  return digits <= 2 * letters && !has_digit(cell.substr(0, cell[0] == '-' ? 2 : 1));
}

/// How many rows of words stand above a column of numbers; none if it is not such a column.
std::size_t headings_above_numbers(row_span rows, std::size_t index) {
  std::size_t headings = 0;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (rows[i].at(index).empty()) continue;  // a header of two rows has gaps
    if (!could_be_heading(rows[i].at(index))) break;
    headings = i + 1;
  }
  const row_span body = rows.subspan(headings);
  const std::size_t numbers = count_rows(body, [index](const auto& row) { return is_numeric_key(row.at(index)); });
  const std::size_t filled = count_rows(body, [index](const auto& row) { return !row.at(index).empty(); });
  return headings <= std::min(most_heading_rows, numbers) && 2 * numbers > filled ? headings : 0;
}

std::size_t titles_above_table(const row_sample& table) {
  const auto is_title = [&](const text_row& row) {
    return (row.filled() == 1 || row.cells.size() < table.width) && could_be_heading(row.at(0));
  };
  const auto titles = static_cast<std::size_t>(std::ranges::find_if_not(table.rows, is_title) - table.rows.begin());
  return titles <= most_heading_rows && titles < table.rows.size() ? titles : 0;
}

/// Above other text, a header shows only by hints: a spreadsheet's file, a usual name, a blank line below it and no
/// other, or spaces where no key has any.
bool resembles_header_of_text(std::string_view file_name, row_span rows, std::size_t index) {
  if (lowered(file_name).ends_with(".csv") || lowered(file_name).ends_with(".tsv")) return true;
  if (rows.size() > 3 && rows[1].line > rows[0].line + 1 && rows.back().line - rows[1].line == rows.size() - 2)
    return true;
  constexpr std::array<std::string_view, 14> usual{"key",   "id",  "word",  "name", "text",     "string", "value",
                                                   "token", "url", "email", "user", "username", "uuid",   "path"};
  const std::string first = lowered(rows[0].at(index));
  if (std::ranges::any_of(usual, [&](auto name) { return first == name || first == std::string(name) + "s"; }))
    return true;
  const auto has_space = [index](const auto& row) { return row.at(index).find(' ') != std::string_view::npos; };
  return first.starts_with("sep=") || first.ends_with("_id") ||
         (rows.size() > 3 && has_space(rows[0]) && count_rows(rows, has_space) == 1);
}

/// ",0,1" above a row numbered 0: how a data frame is saved whose columns have no names.
bool opens_with_numbered_columns(row_span rows) {
  const text_row& first = rows[0];
  for (std::size_t i = 1; i < first.cells.size(); ++i) {
    if (first.at(i) != std::to_string(i - 1)) return false;
  }
  return first.at(0).empty() && rows.size() > 1 && rows[1].at(0) == "0";
}

void set_header(key_column& column, const text_row& row) {
  column.header_cells = row.cells;
  column.header_line = row.line;
  column.header = row.at(column.index).empty() ? row.at(0) : row.at(column.index);
}

void find_header(key_column& column, const row_sample& sample, bool is_text) {
  const row_span rows = sample.rows;
  std::size_t skipped = column.has_neighbours ? titles_above_table(sample) : 0;
  const row_span body = rows.subspan(skipped);
  std::size_t headings = is_text && !column.has_neighbours ? 0 : headings_above_numbers(body, column.index);
  const bool opens_with_words = std::ranges::none_of(body[0].cells, is_numeric_key, &text_cell::text);
  if (column.has_neighbours && opens_with_words) {
    for (std::size_t other = 0; other < std::min(column.width, sampled_rows) && headings == 0; ++other) {
      headings = std::min<std::size_t>(headings_above_numbers(body, other), 1);
    }
  }
  if (column.has_neighbours && opens_with_numbered_columns(body)) headings = 1;
  skipped += headings;
  if (skipped > 0) {
    set_header(column, rows[skipped - 1]);
    if (headings > 0) column.width = std::max(column.width, rows[skipped - 1].cells.size());
  }
  if (headings == 0 &&
      (column.has_neighbours ? opens_with_words : resembles_header_of_text(column.file.name, body, column.index))) {
    column.doubtful_header = body[0];
  }
}

/// Takes the first row that has `name` as the header. A match in another case will do if there is no exact one.
bool find_named_column(key_column& column, const row_sample& sample, const std::string& name) {
  for (const text_row& row : sample.with_comments) {
    if (sample.rows.size() > most_heading_rows && row.line > sample.rows[most_heading_rows].line) break;
    if (column.has_neighbours && row.cells.size() == 1) continue;
    std::vector<std::size_t> exact;
    std::vector<std::size_t> loose;
    for (std::size_t i = 0; i < row.cells.size(); ++i) {
      const std::string cell = row.cells[i].value();
      if (cell == name) exact.push_back(i);
      if (lowered(cell) == lowered(name) || cell == "# " + name) loose.push_back(i);
    }
    const std::vector<std::size_t>& matches = exact.empty() ? loose : exact;
    if (matches.empty()) continue;
    if (matches.size() > 1) {
      throw column.file.error_at(row.line, fmt::format("several columns are named {}; choose with --column {} or {}",
                                                       shown(name), matches[0] + 1, matches[1] + 1));
    }
    column.index = matches[0];
    column.width = row.cells.size();
    set_header(column, row);
    return true;
  }
  return false;
}

input_error choice_of_column(const key_column& column, const row_sample& sample, std::string_view problem,
                             std::string_view other_fix) {
  constexpr std::size_t most_listed = 12;
  const text_row& row = sample.rows[titles_above_table(sample)];
  std::vector<std::string> cells;
  for (std::size_t i = 0; i < std::min(row.cells.size(), most_listed); ++i) cells.push_back(shown(row.at(i)));
  return column.file.error_at(
      row.line, fmt::format("{} ({}{}); choose one with --column NAME or --column NUMBER, counting from 1{}", problem,
                            fmt::join(cells, ", "), row.cells.size() > most_listed ? ", ..." : "", other_fix));
}

/// The one column that is not empty, as in a list saved from a wider sheet.
std::optional<std::size_t> only_filled_column(const row_sample& table) {
  const std::vector<text_cell>& last = table.rows.back().cells;
  const auto index = static_cast<std::size_t>(
      std::ranges::find_if_not(last, &std::string_view::empty, &text_cell::text) - last.begin());
  const auto is_alone = [index](const text_row& row) { return row.filled() == 1 && !row.at(index).empty(); };
  return std::ranges::all_of(table.rows, is_alone) ? std::optional(index) : std::nullopt;
}

std::optional<std::size_t> column_numbered(std::string_view text, std::size_t width) {
  const auto number = read_integer(text);
  if (!number || number->value == 0 || number->value > width) return std::nullopt;
  return number->value - 1;
}

}  // namespace

key_column find_key_column(file_text file, const key_file_options& options) {
  const bool is_text = options.type == key_type::text;
  const bool takes_whole_lines = is_text && !options.column;
  key_column column{.file = file, .keeps_comments = is_text};
  column.keeps_empty_quotes = is_text || options.type == key_type::hex;

  std::optional<row_sample> table = sample_as_table(file, is_text);
  const std::optional<std::size_t> only_column = table ? only_filled_column(*table) : std::nullopt;
  if (table && !only_column && !options.column) {
    if (takes_whole_lines || (table->syntax.separator == ' ' && options.type == key_type::hex)) {
      table.reset();
    } else {
      throw choice_of_column(column, *table, "there are several columns", ", or take whole lines with --key-type text");
    }
  }
  const row_sample sample = table ? *table : row_sample(file, {.quotes_span_lines = !takes_whole_lines}, is_text);
  column.syntax = sample.syntax;
  column.width = sample.width;
  column.index = only_column.value_or(0);
  column.has_neighbours = table && !only_column;
  column.is_plain_list = !table && !options.column;
  if (sample.rows.empty()) return column;

  if (options.column) {
    if (const auto index = column_numbered(*options.column, sample.width)) {
      column.index = *index;
    } else if (find_named_column(column, sample, *options.column)) {
      return column;
    } else {
      throw choice_of_column(column, sample, fmt::format("{} is not among the columns", shown(*options.column)), "");
    }
  }
  find_header(column, sample, is_text);
  return column;
}

}  // namespace kwise::detail
