#include "reports/gate/data_outputs.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <map>
#include <nlohmann/json.hpp>

#include "reports/gate/conclusion.hpp"
#include "reports/gate/summary.hpp"
#include "reports/views/text_views.hpp"
#include "support/utf8.hpp"

namespace kwise {
namespace {

std::string quoted_for_json(std::string_view text) { return nlohmann::json(valid_utf8(text)).dump(); }

/// A spreadsheet runs a cell that opens like a formula, unless an apostrophe comes first.
std::string quoted_for_csv(std::string_view text) {
  const std::string shown = printable(text);
  const std::size_t first = shown.find_first_not_of(' ');
  std::string cell = first != std::string::npos && shown.find_first_of("=+-@") == first ? "\"'" : "\"";
  for (const char byte : shown) cell.append(byte == '"' ? 2 : 1, byte);
  return cell + '"';
}

struct field_syntax {
  std::string (*quote)(std::string_view);
  std::string_view absent;
};

/// The fields of JSON and the columns of CSV, which are the same.
std::vector<std::pair<std::string_view, std::string>> fields_of(const change& found, const gate_rules& rules,
                                                                const field_syntax& syntax) {
  const auto number = [&](std::optional<double> value) {
    return value && std::isfinite(*value) ? fmt::to_string(*value) : std::string(syntax.absent);
  };
  const auto bound = [&](double interval::*end) {
    return number(found.bounds ? std::optional((*found.bounds).*end) : std::nullopt);
  };
  return {{"name", syntax.quote(found.name)},
          {"verdict", syntax.quote(to_string(found.verdict))},
          {"fails", fmt::to_string(rules.fails(found))},
          {"kind", syntax.quote(found.kind == result_kind::count ? "count" : "timing")},
          {"unit", syntax.quote(found.unit)},
          {"base", number(found.base)},
          {"head", number(found.head)},
          {"ratio", number(found.ratio)},
          {"low", bound(&interval::low)},
          {"high", bound(&interval::high)},
          {"confidence", bound(&interval::confidence)},
          {"higher_is_better", fmt::to_string(found.higher_is_better)},
          {"threshold", number(found.threshold)},
          {"samples", fmt::to_string(found.samples)},
          {"remark", syntax.quote(found.remark)}};
}

std::string json_array_by_line(const std::vector<std::string>& items) {
  return items.empty() ? "[]" : fmt::format("[\n{}\n]", fmt::join(items, ",\n"));
}

std::string json_of_change(const change& found, const gate_rules& rules) {
  std::string object;
  for (const auto& [field, value] : fields_of(found, rules, {quoted_for_json, "null"}))
    object += fmt::format(R"({}"{}": {})", object.empty() ? "{" : ", ", field, value);
  return object + '}';
}

/// The suite's mean is a row only when it is a reason to fail.
std::vector<const change*> rows_of(const gate_outcome& outcome) {
  std::vector<const change*> rows = worst_first(outcome.changes);
  if (outcome.suite && outcome.suite->verdict == change_verdict::slower) rows.insert(rows.begin(), &*outcome.suite);
  return rows;
}

}  // namespace

std::string to_json(const gate_outcome& outcome, const gate_rules& rules) {
  constexpr std::array evidence_names{"exact-counts", "paired-runs", "files"};
  std::vector<std::string> warnings;
  warnings.reserve(outcome.warnings.size());
  for (const std::string& warning : outcome.warnings) warnings.push_back(quoted_for_json(warning));
  std::vector<std::string> changes;
  for (const change* each : worst_first(outcome.changes)) changes.push_back(json_of_change(*each, rules));
  const gate_coverage coverage = coverage_of(outcome);
  return fmt::format(R"({{"format": {}, "passed": {}, "complete": {}, "evidence": "{}", "base": {}, "head": {},
"judged": {}, "compared": {}, "conclusion": {},
"suite": {},
"warnings": {},
"changes": {}}}
)",
                     gate_format, passes(outcome, rules), outcome.complete,
                     evidence_names.at(static_cast<std::size_t>(outcome.evidence)), quoted_for_json(outcome.base_name),
                     quoted_for_json(outcome.head_name), coverage.judged, coverage.compared,
                     quoted_for_json(conclusion(outcome, rules)),
                     outcome.suite ? json_of_change(*outcome.suite, {}) : "null", json_array_by_line(warnings),
                     json_array_by_line(changes));
}

std::string to_csv(const gate_outcome& outcome, const gate_rules& rules) {
  constexpr field_syntax syntax{quoted_for_csv, ""};
  std::string text;
  for (const auto& field : fields_of({}, rules, syntax)) text += fmt::format("{},", field.first);
  text.back() = '\n';
  for (const change* each : rows_of(outcome)) {
    for (const auto& field : fields_of(*each, rules, syntax)) text += field.second + ',';
    text.back() = '\n';
  }
  return text;
}

std::string to_junit(const gate_outcome& outcome, const gate_rules& rules) {
  std::string cases;
  std::map<std::string_view, std::size_t> marked;
  std::size_t total = 0;
  double all_seconds = 0;
  const auto add_case = [&](std::string_view name, std::string_view mark, std::string_view message, double seconds) {
    // Some readers show only the attribute, and some only the content.
    const std::string body = mark.empty()
                                 ? fmt::format("<system-out>{}</system-out>", escape_markup(message))
                                 : fmt::format(R"(<{0} message="{1}">{1}</{0}>)", mark, escape_markup(message));
    cases += fmt::format("<testcase classname=\"kwise.gate\" name=\"{}\" time=\"{:.3f}\">{}</testcase>\n",
                         escape_markup(name), seconds, body);
    ++marked[mark];
    ++total;
    all_seconds += seconds;
  };
  const gate_status status = status_of(outcome, rules);
  if (status != gate_status::passes && status != gate_status::fails)
    add_case("the whole gate", status == gate_status::passes_in_part ? "skipped" : "error", conclusion(outcome, rules),
             0);
  for (const change* each : rows_of(outcome)) {
    using enum change_verdict;
    const bool is_open = each->verdict == inconclusive || each->verdict == vanished || each->verdict == skipped;
    add_case(each->name, rules.fails(*each) ? "failure" : is_open ? "skipped" : "", describe(*each), each->seconds);
  }
  std::string said = escape_markup(conclusion(outcome, rules));
  for (const std::string& warning : outcome.warnings) said += "\nWarning: " + escape_markup(warning);
  return fmt::format(R"(<?xml version="1.0" encoding="UTF-8"?>
<testsuites {0}>
<testsuite name="kwise gate" {0} skipped="{1}">
{2}<system-out>{3}</system-out>
</testsuite>
</testsuites>
)",
                     fmt::format(R"(tests="{}" failures="{}" errors="{}" time="{:.3f}")", total, marked["failure"],
                                 marked["error"], all_seconds),
                     marked["skipped"], cases, said);
}

std::string to_github_benchmark(const gate_outcome& outcome) {
  std::vector<std::string> entries;
  for (const change& each : outcome.changes) {
    if (!each.head || !std::isfinite(*each.head) || each.higher_is_better) continue;
    entries.push_back(fmt::format(R"({{"name": {}, "unit": {}, "value": {}, "extra": {}}})", quoted_for_json(each.name),
                                  quoted_for_json(each.unit.empty() ? "count" : each.unit), *each.head,
                                  quoted_for_json(describe(each))));
  }
  return json_array_by_line(entries) + '\n';
}

}  // namespace kwise
