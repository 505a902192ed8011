#include "reports/gate/compare_files.hpp"

#include <fmt/format.h>

#include <variant>

#include "reports/gate/benchmark_documents.hpp"
#include "reports/gate/compare_benchmarks.hpp"
#include "reports/gate/compare_results.hpp"
#include "reports/results/results_json.hpp"
#include "support/input_error.hpp"

namespace kwise {
namespace {

constexpr std::string_view json_white_space = " \t\r\n";

/// A quote inside a string is escaped, so no name or label can pass for the field.
bool has_array_field(std::string_view text, std::string_view quoted_field) {
  for (std::size_t at = text.find(quoted_field); at != std::string_view::npos; at = text.find(quoted_field, at + 1)) {
    const std::size_t value = text.find_first_not_of(": \t\r\n", at + quoted_field.size());
    if (value != std::string_view::npos && text[value] == '[') return true;
  }
  return false;
}

std::variant<named_results, named_benchmarks> parse_saved_run(const named_text& file, benchmark_clock clock) {
  if (looks_like_google_benchmark(file.text)) {
    return named_benchmarks{file.name, parse_google_benchmark(file.text, file.name, clock)};
  }
  if (file.text.find("\"format\"") != std::string::npos)
    return named_results{file.name, parse_results(file.text, file.name)};
  const bool is_empty = file.text.find_first_not_of(json_white_space) == std::string::npos;
  throw input_error(fmt::format(
      "{} {}; give one from 'kwise report', from 'probes' or 'bench' with --json, or from --benchmark_out=FILE "
      "--benchmark_out_format=json",
      file.name, is_empty ? "is empty" : "is not a whole results file of kwise or of Google Benchmark"));
}

}  // namespace

bool looks_like_google_benchmark(std::string_view text) {
  const auto has = [&](std::string_view field) { return text.find(field) != std::string_view::npos; };
  return has_array_field(text, "\"benchmarks\"") ||
         (!has("\"format\"") &&
          (has("\"num_cpus\"") || has("\"json_schema_version\"") || detail::has_benchmark_csv_header(text)));
}

gate_outcome compare_files(const named_text& base, const named_text& head, const gate_rules& rules) {
  const auto before = parse_saved_run(base, rules.clock);
  const auto after = parse_saved_run(head, rules.clock);
  const bool base_is_ours = std::holds_alternative<named_results>(before);
  if (before.index() != after.index()) {
    throw input_error(fmt::format("{} is a kwise results file, but {} is Google Benchmark's; give two of one kind",
                                  (base_is_ours ? base : head).name, (base_is_ours ? head : base).name));
  }
  return base_is_ours
             ? compare_results(std::get<named_results>(before), std::get<named_results>(after), rules)
             : compare_benchmarks(std::get<named_benchmarks>(before), std::get<named_benchmarks>(after), rules);
}

}  // namespace kwise
