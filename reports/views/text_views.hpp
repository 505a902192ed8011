// Tables and documents for the terminal and as Markdown. Text stays text in both.
#pragma once

#include <string>
#include <string_view>

#include "reports/views/document.hpp"
#include "support/utf8.hpp"

namespace kwise {

/// For HTML and XML, as content or within either kind of quotes.
std::string escape_markup(std::string_view text);

/// Aligned columns.
std::string to_terminal(const text_table& table);

/// The title, the table and the finding.
std::string to_terminal(const section& shown);

std::string escape_markdown(std::string_view text);
std::string to_markdown(const text_table& table);

/// Every finding, and the tables of the sections that have no chart.
std::string to_markdown(const document& report);

}  // namespace kwise
