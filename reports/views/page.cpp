#include "reports/views/page.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>
#include <set>

#include "generated/assets.hpp"
#include "reports/views/palette.hpp"
#include "reports/views/text_views.hpp"

namespace kwise {
namespace {

/// `printable` leaves no control characters, so only quotes and backslashes need escaping.
std::string json_string(std::string_view text) {
  std::string quoted = "\"";
  for (const char byte : printable(text)) {
    if (byte == '"' || byte == '\\') quoted += '\\';
    quoted += byte;
  }
  return quoted + '"';
}

std::string axis_json(const axis& shown) {
  constexpr std::array scales{"linear", "logarithmic", "powers_of_two"};
  return fmt::format(R"({{"title":{},"scale":"{}"}})", json_string(shown.title),
                     scales[static_cast<std::size_t>(shown.scale)]);
}

std::string series_json(const chart_series& series, series_look look) {
  constexpr std::array styles{"measured", "markers", "variant", "theory"};
  std::vector<std::string> points;
  for (const chart_point& point : series.points) {
    if (!std::isfinite(point.x) || !std::isfinite(point.y)) continue;
    const bool has_bounds = point.bounds && std::isfinite(point.bounds->high - point.bounds->low);
    const std::string bounds =
        has_bounds ? fmt::format(R"(,"low":{:.6g},"high":{:.6g})", point.bounds->low, point.bounds->high) : "";
    points.push_back(fmt::format(R"({{"x":{},"y":{:.6g}{}}})", point.x, point.y, bounds));
  }
  return fmt::format(R"({{"name":{},"colour":"{}","marker":"{}","style":"{}","points":[{}]}})",
                     json_string(series.name), look.colour, look.marker, styles[static_cast<std::size_t>(series.style)],
                     fmt::join(points, ","));
}

/// An interval at the end of a cell is set smaller than its value.
std::string cell_html(const table_cell& cell) {
  const std::string_view text = cell.text;
  const std::string_view value = cell.value_text();
  constexpr std::size_t longest_unwrapped = 26;
  return fmt::format("<td class='{}'{}>{}{}</td>", value.size() > longest_unwrapped ? "long" : "short",
                     cell.heat > 0 ? fmt::format(" style='--heat:{:.2f}'", std::min(cell.heat, 1.0)) : "",
                     escape_markup(value),
                     value == text ? "" : "<wbr> <small>" + escape_markup(text.substr(value.size() + 1)) + "</small>");
}

std::string table_html(const text_table& table) {
  std::string html = "<div class='numbers' tabindex='0'><table><thead><tr>";
  for (const std::string& title : table.header) html += "<th>" + escape_markup(title) + "</th>";
  html += "</tr></thead><tbody>\n";
  for (const auto& row : table.rows) {
    html += "<tr>";
    for (const table_cell& cell : row) html += cell_html(cell);
    html += "</tr>\n";
  }
  return html + "</tbody></table></div>\n";
}

std::string bar_html(const bar& shown, std::size_t kind, double full_scale) {
  const auto share = [&](double value) { return value > 0 ? 100 * std::min(value / full_scale, 1.0) : 0.0; };
  const bool is_cut = shown.value > full_scale;
  std::string whisker;
  if (shown.bounds && !is_cut) {
    whisker = fmt::format("<u style='left:{:.2f}%;right:{:.2f}%'></u>", share(shown.bounds->low),
                          100 - share(shown.bounds->high));
  }
  return fmt::format(
      "<div class='bar kind{}{}{}'><div class='track'><i style='width:{:.2f}%'></i>{}</div><span>{}</span></div>", kind,
      shown.is_alarming ? " alarming" : "", is_cut ? " cut" : "", share(shown.value), whisker,
      escape_markup(shown.note));
}

/// Plain HTML, so that the answer needs no script.
std::string bars_html(const bar_chart& plot) {
  // One very long bar would flatten the rest, so it is cut off, and drawn with a ragged end.
  constexpr double longest_to_usual = 12;
  double longest = 0;
  double longest_usual = 0;
  for (const bar_group& group : plot.groups) {
    for (const bar& each : group.bars) longest = std::max(longest, each.value);
    if (!group.bars.empty()) longest_usual = std::max(longest_usual, group.bars.front().value);
  }
  const double full_scale = std::min(longest, longest_to_usual * longest_usual);

  std::string html = "<figure class='bars'><figcaption><b>" + escape_markup(plot.title) + "</b>";
  for (std::size_t kind = 0; kind < plot.kinds.size(); ++kind)
    html += fmt::format(" <span class='kind{}'><i></i>{}</span>", kind, escape_markup(plot.kinds[kind]));
  if (!plot.alarm.empty()) html += " <span class='alarming'><i></i>" + escape_markup(plot.alarm) + "</span>";
  html += "</figcaption>\n";
  for (const bar_group& group : plot.groups) {
    html += fmt::format("<div class='group'><div class='name'>{} <small>{}</small></div><div>",
                        escape_markup(group.name), escape_markup(group.remark));
    for (std::size_t kind = 0; kind < group.bars.size(); ++kind) html += bar_html(group.bars[kind], kind, full_scale);
    html += "</div></div>\n";
  }
  return html + "</figure>\n";
}

std::string folded_html(std::string_view title, std::string_view content) {
  return fmt::format("<details><summary>{}</summary>\n{}</details>\n", escape_markup(title), content);
}

class page_writer {
 public:
  std::string body_of(const document& report) {
    std::string links;
    const auto heading = [&](std::string_view title) {
      const std::string id = new_id(title);
      links += fmt::format("<a href='#{}'>{}</a>", id, escape_markup(title));
      return fmt::format("<h2 id='{}'>{}</h2>\n", id, escape_markup(title));
    };
    std::string chapters;
    std::string appendix;
    for (const chapter& part : report.chapters) {
      const bool is_appendix = part.role == chapter_role::appendix;
      if (!is_appendix) chapters += heading(part.title);
      std::string sections;
      for (const section& each : part.sections)
        sections += each.is_folded ? folded_html(each.title, section_html(each)) : section_html(each);
      if (is_appendix) {
        appendix += folded_html(part.title, sections);
      } else {
        chapters += sections;
      }
    }
    if (!appendix.empty()) chapters += heading("Appendix") + appendix;
    std::string html = fmt::format("<h1>{}</h1>\n<p class='subtitle'>{}</p>\n", escape_markup(report.title),
                                   escape_markup(report.subtitle));
    for (const std::string& warning : report.warnings)
      html += "<p class='warning'>" + escape_markup(warning) + "</p>\n";
    return html + "<nav>" + links + "</nav>\n" + chapters;
  }

 private:
  std::string new_id(std::string_view title) {
    std::string id;
    for (const char byte : title) {
      const auto letter = static_cast<unsigned char>(byte);
      if (std::isalnum(letter) != 0) {
        id += static_cast<char>(std::tolower(letter));
      } else if (!id.empty() && id.back() != '-') {
        id += '-';
      }
    }
    if (id.ends_with('-')) id.pop_back();
    std::string unique = id;
    for (int number = 2; !ids_.insert(unique).second; ++number) unique = fmt::format("{}-{}", id, number);
    return unique;
  }

  std::string chart_json(const chart& plot) {
    std::vector<std::string> series;
    series.reserve(plot.series.size());
    for (const chart_series& each : plot.series) series.push_back(series_json(each, palette_.look_of(each.subject)));
    std::vector<std::string> bands;
    bands.reserve(plot.bands.size());
    for (const chart_band& band : plot.bands) {
      bands.push_back(fmt::format(R"({{"name":{},"from":{},"to":{}}})", json_string(band.name), band.from, band.to));
    }
    return fmt::format(R"({{"x":{},"y":{},"series":[{}],"bands":[{}]}})", axis_json(plot.x), axis_json(plot.y),
                       fmt::join(series, ","), fmt::join(bands, ","));
  }

  std::string section_html(const section& shown) {
    std::string html =
        fmt::format("<section id='{}'{}><h3>{}</h3>\n<p class='finding'>{}</p>\n", new_id(shown.title),
                    shown.is_folded ? " class='folded'" : "", escape_markup(shown.title), escape_markup(shown.finding));
    for (const std::string& remark : shown.remarks) html += "<p class='remark'>" + escape_markup(remark) + "</p>\n";
    const std::string numbers = shown.numbers.rows.empty() ? "" : table_html(shown.numbers);
    constexpr std::size_t longest_open_table = 24;
    const bool folds_numbers =
        shown.plot || !shown.bars.groups.empty() || shown.numbers.rows.size() > longest_open_table;
    if (!folds_numbers) html += numbers;
    if (!shown.bars.groups.empty()) html += bars_html(shown.bars);
    if (shown.plot) {
      html += fmt::format("<div class='chart'><canvas role='img' aria-label='{}' data-plot='{}'></canvas></div>\n",
                          escape_markup(shown.title), escape_markup(chart_json(*shown.plot)));
    }
    std::string commands;
    for (const std::string& command : shown.commands) commands += escape_markup(command) + '\n';
    if (!commands.empty()) html += "<pre tabindex='0'>" + commands + "</pre>\n";
    const std::string method =
        shown.method.empty() ? "" : "<p class='method'>" + escape_markup(shown.method) + "</p>\n";
    if (folds_numbers && !numbers.empty()) {
      html += folded_html("The numbers, and how they were measured", numbers + method);
    } else if (!method.empty()) {
      html += folded_html("How this was measured", method);
    }
    return html + "</section>\n";
  }

  palette palette_;
  std::set<std::string> ids_;
};

}  // namespace

std::string to_html(const document& report) {
  return fmt::format(R"(<!doctype html>
<html lang='en'><head><meta charset='utf-8'>
<meta name='viewport' content='width=device-width, initial-scale=1'>
<meta http-equiv='Content-Security-Policy' content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>{}</title>
<style>
{}</style></head><body>
{}<script>{}</script>
<script>
{}</script>
</body></html>
)",
                     escape_markup(report.title), assets::page_style, page_writer().body_of(report),
                     assets::chart_library, assets::chart_script);
}

}  // namespace kwise
