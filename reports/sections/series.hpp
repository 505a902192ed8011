// From results to the parts of a chart.
#pragma once

#include <string>
#include <string_view>

#include "reports/results/selection.hpp"
#include "reports/views/document.hpp"

namespace kwise {

/// The values against the numeric label `x_label`, with their intervals.
chart_series measured_series(const selection& results, std::string_view x_label, std::string name, std::string subject,
                             series_style style = series_style::measured);

/// The values that theory expects, against `x_label`.
chart_series expected_series(const selection& results, std::string_view x_label, std::string name);

/// A chart's numbers: a row for each x and a column for each series.
text_table numbers_of(const chart& plot);

}  // namespace kwise
