// What a report says, apart from how it looks. Sections are computed from results; views only lay them out.
// All strings are plain text: each view escapes them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "reports/results/result.hpp"

namespace kwise {

enum class axis_scale : std::uint8_t { linear, logarithmic, powers_of_two };

struct axis {
  std::string title;  ///< with the unit
  axis_scale scale = axis_scale::linear;
};

struct chart_point {
  double x = 0;
  double y = 0;
  std::optional<interval> bounds;
};

enum class series_style : std::uint8_t {
  measured,  ///< markers joined by a line
  markers,   ///< markers alone, to sit on a predicted curve
  variant,   ///< markers joined by a dashed line: a second view of the same subject
  theory,    ///< a thin dashed curve
};

struct chart_series {
  std::string name;
  std::string subject;  ///< the family or table whose colour it takes throughout the report; empty for grey
  series_style style = series_style::measured;
  std::vector<chart_point> points;
};

/// A shaded range of x, such as a cache level.
struct chart_band {
  std::string name;
  double from = 0;
  double to = 0;
};

struct chart {
  axis x;
  axis y;
  std::vector<chart_series> series;
  std::vector<chart_band> bands;
};

struct bar {
  double value = 0;
  std::optional<interval> bounds;
  std::string note;  ///< written after the bar
  bool is_alarming = false;
};

struct bar_group {
  std::string name;
  std::string remark;
  std::vector<bar> bars;  ///< one for each of the chart's `kinds`
};

/// Horizontal bars from 0, on one linear scale.
struct bar_chart {
  std::string title;  ///< with the unit
  std::vector<std::string> kinds;
  std::vector<bar_group> groups;
  std::string alarm;  ///< what the colour of an alarming bar means
};

struct table_cell {
  std::string text;
  double heat = 0;  ///< from 0 (unshaded) to 1 (worst)

  /// The text before the interval that ends it, if one does.
  [[nodiscard]] std::string_view value_text() const {
    const std::size_t bounds = text.ends_with(']') ? text.rfind(" [") : std::string::npos;
    return std::string_view(text).substr(0, bounds);
  }
};

struct text_table {
  std::vector<std::string> header;
  std::vector<std::vector<table_cell>> rows;
};

struct section {
  std::string title;
  std::string finding;  ///< what to conclude, computed from the numbers
  std::string method;   ///< what was measured, and how to read it
  std::optional<chart> plot;
  text_table numbers;
  std::vector<std::string> remarks;   ///< further sentences, after the finding
  std::vector<std::string> commands;  ///< that repeat the finding
  bar_chart bars;
  bool is_folded = false;  ///< only its title shows until it is opened, and a summary leaves it out
};

enum class chapter_role : std::uint8_t {
  story,
  answer,    ///< its open sections are also what a terminal shows
  appendix,  ///< folded as a whole
};

struct chapter {
  std::string title;
  std::vector<section> sections;
  chapter_role role = chapter_role::story;
};

struct document {
  std::string title;
  std::string subtitle;
  std::vector<std::string> warnings;
  std::vector<chapter> chapters;
};

}  // namespace kwise
