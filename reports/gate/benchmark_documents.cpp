#include "reports/gate/benchmark_documents.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <boost/algorithm/string/find.hpp>
#include <boost/algorithm/string/predicate.hpp>
#include <cstdlib>
#include <set>

#include "reports/gate/loose_json.hpp"
#include "support/input_error.hpp"
#include "support/row_reader.hpp"

namespace kwise::detail {
namespace {

constexpr std::string_view how_to_write = "write it with --benchmark_out=FILE --benchmark_out_format=json";
constexpr std::string_view blank = " \t\r\n";

constexpr std::array<std::string_view, 10> fixed_column_names{
    "name",  "iterations",     "real_time",    "cpu_time", "time_unit", "bytes_per_second", "items_per_second",
    "label", "error_occurred", "error_message"};

/// The separator after "real_time" in the first header row.
std::optional<char> csv_separator_of(std::string_view text) {
  while (const auto found = boost::ifind_first(text, "real_time")) {
    text = {found.end(), text.end()};
    const std::size_t after = text.find_first_not_of("\" ");
    if (after != std::string_view::npos && std::string_view(",;\t|").find(text[after]) != std::string_view::npos &&
        boost::icontains(text.substr(after, 16), "cpu_time")) {
      return text[after];
    }
  }
  return std::nullopt;
}

class csv_run_reader {
 public:
  csv_run_reader(file_text file, char separator) : file_(file), separator_(separator) {}

  std::vector<nlohmann::json> read() && {
    row_reader reader(file_, {.separator = separator_, .quotes_span_lines = false});
    for (text_row row; reader.read(row);) {
      if (has_cell(row, "real_time") && has_cell(row, "cpu_time")) {
        start_run(row);
      } else if (!runs_.empty() && row.filled() != 0 && (row.cells.size() >= fixed_columns || is_cut_row(row))) {
        add_row(row);
      }
    }
    for (nlohmann::json& run : runs_) mark_lone_rows(run["benchmarks"]);
    return std::move(runs_);
  }

 private:
  static constexpr std::size_t fixed_columns = fixed_column_names.size();

  static bool has_cell(const text_row& row, std::string_view text) {
    return std::ranges::any_of(row.cells, [&](const text_cell& cell) { return boost::iequals(cell.text, text); });
  }

  /// As against a line that the program printed.
  static bool is_cut_row(const text_row& row) {
    return row.cells[0].quoted || row.cells[0].text.starts_with('"') ||
           (!row.at(1).empty() && row.at(1).find_first_not_of("0123456789") == std::string_view::npos);
  }

  /// Repetitions are always followed by their mean, so without one a name that comes again is another benchmark.
  static void mark_lone_rows(nlohmann::json& rows) {
    std::set<std::string> names;
    for (const nlohmann::json& row : rows) names.insert(row["name"].get<std::string>());
    for (nlohmann::json& row : rows) {
      if (!names.contains(row["name"].get<std::string>() + "_mean")) row["repetition_index"] = 0;
    }
  }

  void start_run(const text_row& header) {
    runs_.push_back({{"benchmarks", nlohmann::json::array()}});
    columns_.clear();
    for (const std::string_view name : fixed_column_names) {
      if (!boost::iequals(header.at(columns_.size()), name)) {
        throw file_.error_at(header.line, fmt::format("column {} is not '{}', so the columns were changed; {}",
                                                      columns_.size() + 1, name, how_to_write));
      }
      columns_.emplace_back(name);
    }
    while (columns_.size() < header.cells.size())
      columns_.push_back(stand_in_bytes(header.cells[columns_.size()].value() + repeated_key_mark));
  }

  [[nodiscard]] double number_in(const text_row& row, std::size_t column) const {
    std::string text(row.at(column));
    std::ranges::replace(text, ',', '.');
    char* end = nullptr;
    const double number = std::strtod(text.c_str(), &end);
    if (*end == '\0') return number;
    throw file_.error_at(row.line, fmt::format("'{:.40}' is not a number; {}", row.at(column), how_to_write));
  }

  void add_row(const text_row& row) {
    enum column : std::uint8_t { name, iterations, time_unit = 4, label = 7, error_occurred, error_message };
    const bool did_not_run = !row.at(error_occurred).empty();
    if (row.cells.size() < (did_not_run ? fixed_columns : columns_.size()))
      throw file_.error_at(row.line, fmt::format("the row is cut short; {}", how_to_write));
    nlohmann::json fields{{"name", stand_in_bytes(row.cells[name].value())}};
    if (did_not_run) {
      const bool is_error = row.at(error_occurred) == "true" || row.at(error_occurred) == "TRUE";
      fields[is_error ? "error_occurred" : "skipped"] = true;
      fields[is_error ? "error_message" : "skip_message"] = stand_in_bytes(row.cells[error_message].value());
    } else if (row.at(iterations).empty()) {
      return;  // a fit of the complexity
    }
    for (std::size_t at = iterations; at < columns_.size() && !did_not_run; ++at) {
      if (row.at(at).empty() || (at >= label && at < fixed_columns)) continue;
      fields[columns_[at]] =
          at == time_unit ? nlohmann::json(stand_in_bytes(row.at(at))) : nlohmann::json(number_in(row, at));
    }
    // Read only in an aggregate, whose iterations are the repetitions.
    if (!did_not_run) fields["repetitions"] = fields.value("iterations", 0.0);
    runs_.back()["benchmarks"].push_back(std::move(fields));
  }

  file_text file_;
  char separator_;
  std::vector<std::string> columns_;
  std::vector<nlohmann::json> runs_;
};

/// Where an object opens with one of the two keys that a run has, or with as much of it as the text still holds.
std::size_t next_json_run(std::string_view text) {
  for (std::size_t at = text.find('{'); at != std::string_view::npos; at = text.find('{', at + 1)) {
    const std::string_view rest = text.substr(std::min(text.find_first_not_of(blank, at + 1), text.size()));
    for (const std::string_view key : {"\"context\"", "\"benchmarks\""}) {
      if (rest.starts_with(key) || key.starts_with(rest)) return at;
    }
  }
  return std::string_view::npos;
}

nlohmann::json take_json_run(std::string_view& text, std::string_view source) {
  constexpr int newest_schema = 1;
  nlohmann::json run;
  if (const std::optional<std::string> strict = take_strict_json(text))
    run = nlohmann::json::parse(*strict, nullptr, /*allow_exceptions=*/false);
  if (run.is_discarded()) throw input_error(fmt::format("{} is cut short or is not JSON; {}", source, how_to_write));
  if (run.contains("context") && run["context"].contains("json_schema_version")) {
    const nlohmann::json& schema = run["context"]["json_schema_version"];
    if (!schema.is_number() || schema > newest_schema) {
      throw input_error(
          fmt::format("{} has Google Benchmark's format {:.20}, but this kwise reads up to format {}; upgrade kwise",
                      source, schema.dump(), newest_schema));
    }
  }
  if (!run.contains("benchmarks") || !run["benchmarks"].is_array())
    throw input_error(fmt::format("{} is not a file of Google Benchmark; {}", source, how_to_write));
  return run;
}

}  // namespace

bool has_benchmark_csv_header(std::string_view text) { return csv_separator_of(text).has_value(); }

std::vector<nlohmann::json> benchmark_documents(std::string_view text, std::string_view source) {
  const std::size_t first = text.find_first_not_of(blank);
  if (first == std::string_view::npos) throw input_error(fmt::format("{} is empty; {}", source, how_to_write));
  std::vector<nlohmann::json> runs;
  std::size_t start = text[first] == '{' ? first : next_json_run(text);
  if (const auto separator = start == std::string_view::npos ? csv_separator_of(text) : std::nullopt) {
    std::string lines(text);
    normalise_line_ends(lines);
    runs = csv_run_reader({source, lines}, *separator).read();
  }
  for (; start != std::string_view::npos; start = next_json_run(text)) {
    text.remove_prefix(start);
    runs.push_back(take_json_run(text, source));
  }
  if (runs.empty()) throw input_error(fmt::format("{} is not a file of Google Benchmark; {}", source, how_to_write));
  return runs;
}

}  // namespace kwise::detail
