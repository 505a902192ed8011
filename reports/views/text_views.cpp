#include "reports/views/text_views.hpp"

#include <fmt/format.h>

#include <utility>

#include "reports/views/wrapping.hpp"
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

std::size_t words_in(std::string_view text) {
  std::size_t words = 0;
  for (std::size_t at = 0; (at = text.find_first_not_of(" \n", at)) != std::string_view::npos; ++words)
    at = text.find_first_of(" \n", at);
  return words;
}

std::string markdown_heading(const document& report) {
  return fmt::format("# {}\n\n{}\n", escape_markdown(report.title), escape_markdown(report.subtitle));
}

std::string markdown_warning(std::string_view warning) { return fmt::format("\n> {}\n", escape_markdown(warning)); }

std::string markdown_finding(const section& shown) {
  std::string text = fmt::format("\n### {}\n\n{}\n", escape_markdown(shown.title), escape_markdown(shown.finding));
  for (const std::string& remark : shown.remarks) text += fmt::format("\n{}\n", escape_markdown(remark));
  return text;
}

std::string markdown_numbers(const section& shown) {
  std::string text = shown.plot || shown.numbers.rows.empty() ? "" : '\n' + to_markdown(shown.numbers);
  if (!shown.commands.empty()) text += '\n';
  for (const std::string& command : shown.commands) text += fmt::format("    {}\n", printable(command));
  return text;
}

/// A cell that ends in an interval keeps it only if it is unresolved, as it then has nothing else to tell.
section without_settled_intervals(section shown) {
  for (auto& row : shown.numbers.rows) {
    for (table_cell& cell : row) {
      if (cell.text.find("unresolved") == std::string::npos) cell.text.resize(cell.value_text().size());
    }
  }
  return shown;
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

std::string fitted_to_terminal(const text_table& table) { return fitted_columns(escaped_rows(table, printable)); }

std::string to_terminal(const section& shown) {
  std::string text = wrapped(shown.title) + wrapped(shown.finding);
  for (const std::string& remark : shown.remarks) text += wrapped(remark);
  if (!shown.numbers.rows.empty()) text += '\n' + fitted_to_terminal(shown.numbers);
  if (!shown.commands.empty()) text += '\n';
  for (const std::string& command : shown.commands) text += "  " + printable(command) + '\n';
  return text;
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
  std::string text = markdown_heading(report);
  for (const std::string& warning : report.warnings) text += markdown_warning(warning);
  for (const chapter& part : report.chapters) {
    text += fmt::format("\n## {}\n", escape_markdown(part.title));
    for (const section& each : part.sections) text += markdown_finding(each) + markdown_numbers(each);
  }
  return text;
}

std::string to_summary(const document& report, std::string_view rest) {
  struct piece {
    std::string finding;
    std::string numbers;
  };
  std::vector<piece> pieces{{markdown_heading(report)}};
  for (const std::string& warning : report.warnings) pieces.push_back({markdown_warning(warning)});
  for (const chapter& part : report.chapters) {
    std::string heading = fmt::format("\n## {}\n", escape_markdown(part.title));
    for (const section& each : part.sections) {
      if (part.role != chapter_role::appendix && !each.is_folded)
        pieces.push_back(
            {std::exchange(heading, "") + markdown_finding(each), markdown_numbers(without_settled_intervals(each))});
    }
  }

  const std::string ending = fmt::format("\nThe intervals and everything else are in [{0}]({0}).\n", rest);
  std::size_t words_left = most_summary_words - words_in(ending);
  const auto fits = [&](const std::string& part) {
    const std::size_t words = words_in(part);
    if (words > words_left) return false;
    words_left -= words;
    return true;
  };
  // The opening section is the answer, so its table comes before any later finding.
  const std::size_t opening = 1 + report.warnings.size();
  std::size_t kept = 0;
  for (; kept < pieces.size() && fits(pieces[kept].finding); ++kept) {
    if (kept == opening && fits(pieces[kept].numbers)) pieces[kept].finding += std::exchange(pieces[kept].numbers, "");
  }
  pieces.resize(kept);
  std::string text;
  for (const piece& each : pieces) text += each.finding + (fits(each.numbers) ? each.numbers : "");
  return text + ending;
}

}  // namespace kwise
