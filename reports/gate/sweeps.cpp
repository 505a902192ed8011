#include "reports/gate/sweeps.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>
#include <set>

#include "reports/gate/compare_results.hpp"
#include "reports/gate/summary.hpp"
#include "support/numbers.hpp"

namespace kwise::detail {
namespace {

constexpr std::size_t fewest_curve_points = 3;

using sweep_curve = std::vector<const sweep_point*>;

std::vector<sweep_curve> curves_among(const std::vector<sweep_point>& points) {
  std::map<std::pair<std::string, std::string>, sweep_curve> by_name;
  for (const sweep_point& point : points) by_name[{point.chart, point.curve}].push_back(&point);
  std::vector<sweep_curve> curves;
  for (auto& [name, curve] : by_name) {
    std::ranges::stable_sort(curve, {}, &sweep_point::x);
    const bool is_function = std::ranges::adjacent_find(curve, {}, &sweep_point::x) == curve.end();
    if (curve.size() >= fewest_curve_points && is_function) curves.push_back(std::move(curve));
  }
  return curves;
}

/// The labels that name a contender tell curves apart, and the others tell charts apart.
sweep_point point_along(const std::string& x_label, const result& record) {
  const std::string experiment = record.label("experiment").text();
  sweep_point point{.chart = experiment + (experiment.empty() ? "" : ": ") + record.metric + " against " + x_label,
                    .x_title = x_label,
                    .x = record.label(x_label).number()};
  for (const auto& [label, value] : record.labels) {
    const bool follows_x = label == "size" && (x_label == "slots" || x_label == "load");
    if (label == "table" || label == "family" || label == "call") {
      point.curve += (point.curve.empty() ? "" : ", ") + value.text();
    } else if (label != "experiment" && label != x_label && !follows_x) {
      point.chart += fmt::format(", {} {}", label, value.text());
    }
  }
  if (point.curve.empty()) point.curve = record.metric;
  point.subject = point.curve;
  return point;
}

bool has_moved(const change& found) {
  return found.verdict != change_verdict::inconclusive && found.verdict != change_verdict::unchanged;
}

double distance_moved(const sweep_point* point) {
  return point->found->ratio.value_or(0) > 0 ? std::abs(std::log(point->found->ratio.value_or(1))) : 0;
}

/// Smaller comes first: curves with a loss, then those with a gain, and then the rest, each by how far they moved.
std::pair<int, double> rank_of(const sweep_curve& curve) {
  std::pair<int, double> rank(2, 0);
  for (const sweep_point* point : curve) {
    if (has_moved(*point->found))
      rank.first = std::min(rank.first, point->found->verdict == change_verdict::faster ? 1 : 0);
    rank.second -= distance_moved(point) / static_cast<double>(curve.size());
  }
  return rank;
}

std::string format_position(double x) { return x >= 1 && x == std::floor(x) ? format_size(x) : fmt::format("{:g}", x); }

std::string finding_about(const std::vector<sweep_curve>& curves) {
  gate_outcome charted;
  sweep_curve points;
  for (const sweep_curve& curve : curves) points.insert(points.end(), curve.begin(), curve.end());
  for (const sweep_point* point : points) charted.changes.push_back({.verdict = point->found->verdict});
  const std::string counted = fmt::format("Of these {} points: {}", points.size(), tally(charted));
  std::erase_if(points, [](const sweep_point* point) { return !has_moved(*point->found) || !point->found->ratio; });
  if (points.empty()) return counted + '.';
  const sweep_point& largest = **std::ranges::max_element(points, {}, distance_moved);
  return fmt::format("{}; the largest change is {}, for {} at {} {}.", counted,
                     format_ratio(largest.found->ratio.value_or(1)), largest.curve, largest.x_title,
                     format_position(largest.x));
}

section sweep_section(const std::vector<sweep_curve>& curves) {
  const sweep_point& first = *curves.front().front();
  chart plot{.x = {first.x_title}, .y = {first.found->unit.empty() ? "value" : first.found->unit}};
  std::vector<const change*> changes;
  std::set<double> xs;
  std::set<double> ys;
  for (const sweep_curve& curve : curves) {
    chart_series before{curve.front()->curve + ": old", curve.front()->subject, series_style::variant};
    chart_series after{curve.front()->curve + ": new", curve.front()->subject, series_style::measured};
    for (const sweep_point* point : curve) {
      before.points.push_back({point->x, point->found->base.value_or(0), point->base_bounds});
      after.points.push_back({point->x, point->found->head.value_or(0), point->head_bounds});
      xs.insert(point->x);
      ys.insert({before.points.back().y, after.points.back().y});
      changes.push_back(point->found);
    }
    plot.series.insert(plot.series.end(), {before, after});
  }
  const auto spans = [](const std::set<double>& values, double factor) {
    return *values.begin() > 0 && *values.rbegin() >= factor * *values.begin();
  };
  if (*xs.begin() >= 1 && spans(xs, 16)) plot.x.scale = axis_scale::powers_of_two;
  if (spans(ys, 5)) plot.y.scale = axis_scale::logarithmic;
  auto [numbers, notes] = tabulate(changes);
  if (!notes.empty()) numbers.header.pop_back();  // the notes belong with the lists of changes
  for (auto& row : numbers.rows) row.resize(numbers.header.size());
  return {.title = first.chart,
          .finding = finding_about(curves),
          .method = "The old run is dashed and the new one solid. At most the three curves that moved most are drawn.",
          .plot = std::move(plot),
          .numbers = std::move(numbers)};
}

}  // namespace

std::vector<sweep_point> sweeps_by_label(const gate_outcome& outcome, const results_file& base,
                                         const results_file& head) {
  std::map<std::string_view, const change*> changes;
  for (const change& each : outcome.changes) {
    if (each.base && each.head) changes[each.name] = &each;
  }
  std::map<std::string, const result*> before;
  for (const result& record : base.results) before.try_emplace(result_name(record), &record);

  std::map<std::pair<label_value, std::string>, std::map<std::string, std::vector<sweep_point>>> candidates;
  for (const result& record : head.results) {
    const std::string name = result_name(record);
    const auto found = changes.find(name);
    if (found == changes.end() || !before.contains(name)) continue;
    for (const char* x_label : {"size", "slots", "load", "length"}) {
      if (!record.label(x_label).is_number()) continue;
      sweep_point point = point_along(x_label, record);
      point.found = found->second;
      point.base_bounds = before[name]->bounds;
      point.head_bounds = record.bounds;
      candidates[{record.label("experiment"), record.metric}][x_label].push_back(std::move(point));
    }
  }
  std::vector<sweep_point> points;
  for (const auto& [measurement, by_label] : candidates) {
    const auto coverage = [](const auto& candidate) {
      std::size_t covered = 0;
      for (const sweep_curve& curve : curves_among(candidate.second)) covered += curve.size() * curve.size();
      return covered;
    };
    const std::vector<sweep_point>& best = std::ranges::max_element(by_label, {}, coverage)->second;
    points.insert(points.end(), best.begin(), best.end());
  }
  return points;
}

std::vector<sweep_point> sweeps_by_name(const gate_outcome& outcome) {
  std::vector<sweep_point> points;
  for (const change& each : outcome.changes) {
    const std::string& name = each.name;
    if (!each.base || !each.head || each.higher_is_better) continue;
    // An argument is "/8" or "/size:8".
    for (std::size_t mark = name.find('/'); mark != std::string::npos; mark = name.find_first_of("/:", mark + 1)) {
      std::int64_t argument = 0;
      const auto [end, error] = std::from_chars(name.data() + mark + 1, name.data() + name.size(), argument);
      if (error != std::errc() || (*end != '\0' && *end != '/' && *end != ' ')) continue;
      const std::string pattern = name.substr(0, mark + 1) + 'n' + end;
      points.push_back({pattern, pattern, pattern, "n", static_cast<double>(argument), &each});
      break;
    }
  }
  return points;
}

std::vector<section> sweep_sections(const std::vector<sweep_point>& points) {
  constexpr std::size_t most_charts = 8;
  constexpr std::size_t most_quiet_charts = 3;
  constexpr std::size_t most_curves = 3;
  std::vector<sweep_curve> curves = curves_among(points);
  std::ranges::stable_sort(curves, {}, rank_of);
  std::vector<std::vector<sweep_curve>> charts;
  for (sweep_curve& curve : curves) {
    const auto home =
        std::ranges::find(charts, curve.front()->chart, [](const auto& each) { return each[0][0]->chart; });
    const bool is_quiet =
        std::ranges::none_of(curve, [](const sweep_point* point) { return has_moved(*point->found); });
    if (home != charts.end()) {
      if (home->size() < most_curves) home->push_back(std::move(curve));
    } else if (charts.size() < (is_quiet ? most_quiet_charts : most_charts)) {
      charts.push_back({std::move(curve)});
    }
  }
  std::vector<section> sections(charts.size());
  std::ranges::transform(charts, sections.begin(), sweep_section);
  return sections;
}

}  // namespace kwise::detail
