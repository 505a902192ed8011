#include "reports/views/wrapping.hpp"

#include <algorithm>
#include <numeric>

#include "support/utf8.hpp"

namespace kwise {
namespace {

constexpr std::size_t column_gap = 2;

bool starts_a_character(char byte) { return (byte & 0xc0) != 0x80; }

std::size_t width_of(std::string_view text) {
  return static_cast<std::size_t>(std::ranges::count_if(text, starts_a_character));
}

/// The bytes of `text` that go on a line of `width`. An interval in brackets is kept whole where it can be.
std::size_t end_of_line(std::string_view text, std::size_t width) {
  std::size_t last_space = 0;
  std::size_t last_open_space = 0;
  bool in_brackets = false;
  for (std::size_t at = 0, characters = 0; at < text.size(); ++at) {
    if (text[at] == '[' || text[at] == ']') in_brackets = text[at] == '[';
    if (text[at] == ' ') last_space = at;
    if (text[at] == ' ' && !in_brackets) last_open_space = at;
    if (starts_a_character(text[at]) && ++characters > width)
      return last_open_space != 0 ? last_open_space : last_space != 0 ? last_space : at;
  }
  return text.size();
}

std::vector<std::string> lines_of(std::string_view text, std::size_t width) {
  std::vector<std::string> lines;
  do {
    const std::size_t end = end_of_line(text, width);
    lines.emplace_back(text.substr(0, end));
    text.remove_prefix(std::min(text.find_first_not_of(' ', end), text.size()));
  } while (!text.empty());
  return lines;
}

/// The first column, and those from `first` to before `last`.
std::string block_of_columns(const std::vector<text_row>& rows, const std::vector<std::size_t>& widths,
                             std::size_t first, std::size_t last) {
  std::vector<text_row> lines;
  for (const text_row& row : rows) {
    const std::size_t top = lines.size();
    for (std::size_t place = 0; place <= last - first; ++place) {
      const std::size_t column = place == 0 ? 0 : first + place - 1;
      const std::vector<std::string> parts = lines_of(row[column], widths[column]);
      lines.resize(std::max(lines.size(), top + parts.size()), text_row(last - first + 1));
      for (std::size_t i = 0; i < parts.size(); ++i) lines[top + i][place] = parts[i];
    }
  }
  return aligned_columns(lines);
}

}  // namespace

std::string wrapped(std::string_view text, std::string_view indent) {
  std::string lines;
  for (const std::string& line : lines_of(printable(text), terminal_columns - indent.size()))
    lines += std::string(lines.empty() ? "" : indent) + line + '\n';
  return lines;
}

std::string fitted_columns(const std::vector<text_row>& rows) {
  if (rows.empty() || rows.front().empty()) return {};
  std::vector<std::size_t> natural(rows.front().size());
  for (const text_row& row : rows) {
    for (std::size_t i = 0; i < natural.size(); ++i) natural[i] = std::max(natural[i], width_of(row[i]));
  }
  const auto capped = [&](std::size_t cap) {
    std::vector<std::size_t> widths = natural;
    for (std::size_t& width : widths) width = std::min(width, cap);
    return widths;
  };
  constexpr std::size_t narrowest_readable = 22;
  for (std::size_t cap = terminal_columns; cap >= narrowest_readable; --cap) {
    const std::vector<std::size_t> widths = capped(cap);
    if (std::reduce(widths.begin(), widths.end()) + column_gap * (widths.size() - 1) <= terminal_columns)
      return block_of_columns(rows, widths, 1, widths.size());
  }

  const std::vector<std::size_t> widths = capped((terminal_columns - column_gap) / 2);
  std::string text;
  for (std::size_t first = 1, last = 1; first < widths.size(); first = last) {
    for (std::size_t used = widths[0]; last < widths.size(); ++last) {
      used += column_gap + widths[last];
      if (used > terminal_columns) break;
    }
    text += (first == 1 ? "" : "\n") + block_of_columns(rows, widths, first, last);
  }
  return text;
}

}  // namespace kwise
