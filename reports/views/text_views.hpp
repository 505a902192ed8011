// Tables and documents for the terminal and as Markdown. Text stays text in both.
#pragma once

#include <string>
#include <string_view>

#include "reports/views/document.hpp"
#include "support/utf8.hpp"

namespace kwise {

/// For HTML and XML, as content or within either kind of quotes.
std::string escape_markup(std::string_view text);

/// Aligned columns, with a line for each row however long it is.
std::string to_terminal(const text_table& table);

/// The same within `terminal_columns`, so that a row may take several lines.
std::string fitted_to_terminal(const text_table& table);

/// All but the chart and the method, within `terminal_columns`. A command is never broken, so that it can be copied.
std::string to_terminal(const section& shown);

std::string escape_markdown(std::string_view text);
std::string to_markdown(const text_table& table);

/// Every finding, and the tables of the sections that have no curves.
std::string to_markdown(const document& report);

inline constexpr std::size_t most_summary_words = 1500;

/// The open sections, within `most_summary_words` as `wc -w` counts them, and a link to the file `rest`. If they do not
/// fit, findings come before tables and earlier sections before later ones.
std::string to_summary(const document& report, std::string_view rest);

}  // namespace kwise
