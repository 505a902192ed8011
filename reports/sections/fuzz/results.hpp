// Results files, and the reports made from them. A form feed separates files that are to be merged, such as shards.
#pragma once

#include "reports/results/merge.hpp"
#include "reports/results/results_json.hpp"
#include "reports/sections/report.hpp"
#include "reports/views/page.hpp"
#include "reports/views/testing/terminal_text.hpp"
#include "reports/views/text_views.hpp"
#include "reports/views/wrapping.hpp"
#include "support/testing/fuzzing.hpp"

namespace kwise {

inline std::size_t script_ends_in(std::string_view html) {
  std::size_t count = 0;
  for (std::size_t at = 0; (at = html.find("</script>", at + 1)) != std::string_view::npos;) ++count;
  return count;
}

inline void fuzz_results(std::string_view input) {
  std::vector<named_results> parts;
  for (std::size_t start = 0, end = 0; end != std::string_view::npos; start = end + 1) {
    end = input.find('\f', start);
    auto part = unless_refused([&] { return parse_results(input.substr(start, end - start), "results.json"); });
    if (!part) return;
    insist(parse_results(to_json(*part), "") == *part, "results read back");
    parts.push_back({std::to_string(parts.size()), std::move(*part)});
  }
  const auto file = unless_refused([&] { return merge_results(parts); });
  if (!file) return;
  insist(parts.size() == 1 || parse_results(to_json(*file), "") == *file, "merged results read back");

  const document report = compose_report(*file);
  static const std::size_t own_scripts = script_ends_in(to_html({}));
  insist(script_ends_in(to_html(report)) == own_scripts, "a name stays text in HTML");
  insist(std::ranges::none_of(to_markdown(report), [](unsigned char byte) { return byte < ' ' && byte != '\n'; }),
         "no control character reaches the Markdown");
  insist(!to_summary(report, "details.md").empty() && !opening_of(report).empty(), "there is always something to say");
  for (const chapter& part : report.chapters) {
    for (const section& shown : part.sections) {
      insist(to_terminal(shown).find('\x1b') == std::string::npos, "no escape reaches the terminal");
      insist(!shown.commands.empty() || widest_line(to_terminal(shown)) <= terminal_columns, "a section fits");
      for (const auto& row : shown.numbers.rows) insist(row.size() <= shown.numbers.header.size(), "cells have titles");
    }
  }
}

}  // namespace kwise
