#include "reports/views/text_views.hpp"

#include <fmt/format.h>

#include "support/columns.hpp"

namespace kwise {
namespace {

std::vector<text_row> escaped_rows(const text_table& table, std::string (*escape)(std::string_view)) {
  std::vector<text_row> rows(1);
  for (const std::string& title : table.header) rows[0].push_back(escape(title));
  for (const auto& cells : table.rows) {
    text_row& row = rows.emplace_back();
    for (const table_cell& cell : cells) row.push_back(escape(cell.text));
    row.resize(table.header.size());
  }
  return rows;
}

}  // namespace

std::string escape_markup(std::string_view text) {
  std::string escaped;
  for (const char byte : printable(text)) {
    switch (byte) {
      case '&': escaped += "&amp;"; break;
      case '<': escaped += "&lt;"; break;
      case '>': escaped += "&gt;"; break;
      case '\'': escaped += "&#39;"; break;
      case '"': escaped += "&quot;"; break;
      default: escaped += byte;
    }
  }
  return escaped;
}

std::string to_terminal(const text_table& table) { return aligned_columns(escaped_rows(table, printable)); }

std::string to_terminal(const section& shown) {
  const std::string table = shown.numbers.rows.empty() ? "" : to_terminal(shown.numbers);
  return fmt::format("{}\n{}{}\n", printable(shown.title), table, printable(shown.finding));
}

std::string escape_markdown(std::string_view text) {
  constexpr std::string_view markup = "\\`*_[]<>|&#~$!@";
  std::string escaped;
  for (const char byte : printable(text)) {
    if (markup.find(byte) != std::string_view::npos) escaped += '\\';
    escaped += byte;
  }
  return escaped;
}

std::string to_markdown(const text_table& table) {
  std::vector<text_row> rows = escaped_rows(table, escape_markdown);
  rows.insert(rows.begin() + 1, text_row(table.header.size(), "---"));
  std::string text;
  for (const text_row& row : rows) text += fmt::format("| {} |\n", fmt::join(row, " | "));
  return text;
}

std::string to_markdown(const document& report) {
  std::string text = fmt::format("# {}\n\n{}\n", escape_markdown(report.title), escape_markdown(report.subtitle));
  for (const std::string& warning : report.warnings) text += fmt::format("\n> {}\n", escape_markdown(warning));
  for (const chapter& part : report.chapters) {
    text += fmt::format("\n## {}\n", escape_markdown(part.title));
    for (const section& each : part.sections) {
      text += fmt::format("\n### {}\n\n{}\n", escape_markdown(each.title), escape_markdown(each.finding));
      if (!each.plot && !each.numbers.rows.empty()) text += '\n' + to_markdown(each.numbers);
    }
  }
  return text;
}

}  // namespace kwise
