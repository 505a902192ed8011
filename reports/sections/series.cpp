#include "reports/sections/series.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "support/numbers.hpp"

namespace kwise {

chart_series measured_series(const selection& results, std::string_view x_label, std::string name, std::string subject,
                             series_style style) {
  chart_series series{.name = std::move(name), .subject = std::move(subject), .style = style};
  for (const result* each : results.sorted_by(x_label)) {
    const label_value x = each->label(x_label);
    if (x.is_number()) series.points.push_back({x.number(), each->value, each->bounds});
  }
  return series;
}

chart_series expected_series(const selection& results, std::string_view x_label, std::string name) {
  chart_series series{.name = std::move(name), .style = series_style::theory};
  for (const result* each : results.sorted_by(x_label)) {
    const label_value x = each->label(x_label);
    const bool repeats = !series.points.empty() && series.points.back().x == x.number();
    if (each->expected && x.is_number() && !repeats) series.points.push_back({x.number(), *each->expected});
  }
  return series;
}

text_table numbers_of(const chart& plot) {
  text_table table{.header = {plot.x.title}};
  std::map<double, std::vector<table_cell>> rows;
  for (const chart_series& series : plot.series) {
    for (const chart_point& point : series.points) {
      std::vector<table_cell>& row = rows[point.x];
      row.resize(plot.series.size() + 1);
      row[table.header.size()].text = format_estimate({.value = point.y, .bounds = point.bounds});
    }
    table.header.push_back(series.name);
  }
  for (auto& [x, row] : rows) {
    row[0].text = x == std::floor(x) ? format_size(x) : fmt::format("{:.4g}", x);
    table.rows.push_back(std::move(row));
  }
  return table;
}

}  // namespace kwise
