#include "reports/gate/google_benchmark.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <nlohmann/json.hpp>
#include <set>
#include <utility>

#include "reports/gate/loose_json.hpp"
#include "support/input_error.hpp"
#include "support/statistics.hpp"

namespace kwise {
namespace {

using benchmark_json = nlohmann::json;

constexpr int newest_benchmark_schema = 1;

/// Any other number in a row is a counter.
constexpr auto standard_row_fields =
    std::to_array<std::string_view>({"family_index", "per_family_instance_index", "repetitions", "repetition_index",
                                     "threads", "iterations", "real_time", "cpu_time"});

std::string text_field(const benchmark_json& row, const char* field, std::string_view fallback = "") {
  const auto found = row.find(field);
  if (found == row.end()) return std::string(fallback);
  if (!found->is_string()) throw input_error(fmt::format("'{}' is not text", field));
  return detail::original_bytes(found->get_ref<const std::string&>());
}

/// NaN where the file has NaN or an infinity.
std::optional<double> number_field(const benchmark_json& row, const char* field) {
  const auto found = row.find(field);
  if (found == row.end()) return std::nullopt;
  if (found->is_null()) return std::numeric_limits<double>::quiet_NaN();
  if (!found->is_number()) throw input_error(fmt::format("'{}' is not a number", field));
  return found->get<double>();
}

std::optional<std::size_t> index_field(const benchmark_json& row, const char* field) {
  const std::optional<double> number = number_field(row, field);
  if (!number || !(*number >= 0 && *number < 0x1p53)) return std::nullopt;
  return static_cast<std::size_t>(*number);
}

bool is_set(const benchmark_json& row, const char* field) {
  const auto found = row.find(field);
  return found != row.end() && *found != false;
}

bool asks_for_wall_clock(std::string_view name) {
  name = name.substr(0, name.rfind("/threads:"));
  return name.ends_with("/real_time") || name.ends_with("/manual_time");
}

double nanoseconds_in_row(const benchmark_json& row, bool by_wall_clock) {
  constexpr auto units =
      std::to_array<std::pair<std::string_view, double>>({{"ns", 1}, {"us", 1e3}, {"ms", 1e6}, {"s", 1e9}});
  const char* field = by_wall_clock ? "real_time" : "cpu_time";
  const std::optional<double> time = number_field(row, field);
  if (!time) throw input_error(fmt::format("it has no '{}'", field));
  const auto unit = std::ranges::find(units, text_field(row, "time_unit", "ns"), &decltype(units)::value_type::first);
  if (unit == units.end()) throw input_error("its 'time_unit' is not ns, us, ms or s");
  return *time * unit->second;
}

bool is_kept_aggregate(std::string_view name) { return name == "mean" || name == "median" || name == "stddev"; }

struct row_role {
  std::string name;
  std::string aggregate;  ///< empty for a repetition
};

/// Old releases mark an aggregate only by the end of its name. They always write a mean and a deviation together.
row_role role_of(const benchmark_json& row, const std::set<std::string>& row_names) {
  const std::string name = text_field(row, "name");
  const std::size_t mark = name.rfind('_');
  const std::string stem = name.substr(0, mark);
  const std::string ending = mark == std::string::npos ? "other" : name.substr(mark + 1);
  const bool looks_aggregate = (is_kept_aggregate(ending) || ending == "cv") && row_names.contains(stem + "_mean") &&
                               row_names.contains(stem + "_stddev");
  const std::string type = text_field(row, "run_type", looks_aggregate ? "aggregate" : "iteration");
  if (type == "iteration") return {text_field(row, "run_name", name), ""};
  if (type != "aggregate") throw input_error("its 'run_type' is not iteration or aggregate");
  return {text_field(row, "run_name", stem), text_field(row, "aggregate_name", ending)};
}

void add_value(repeated_values& repeated, std::string_view aggregate, double value) {
  if (!std::isfinite(value)) return;
  if (aggregate.empty()) repeated.values.push_back(value);
  if (aggregate == "mean") repeated.mean = value;
  if (aggregate == "median") repeated.median = value;
  if (aggregate == "stddev" && value >= 0) repeated.deviation = value;
}

std::optional<double> typical_of(const repeated_values& repeated) {
  if (!repeated.values.empty()) return median_of(repeated.values).value;
  return repeated.median ? repeated.median : repeated.mean;
}

class benchmark_collector {
 public:
  explicit benchmark_collector(benchmark_clock clock) : clock_(clock) {}

  void add(const benchmark_json& row, const row_role& role) {
    group& found = group_for(row, role);
    benchmark_runs& runs = found.runs;
    if (is_set(row, "error_occurred")) {
      runs.error = text_field(row, "error_message");
      return;
    }
    if (is_set(row, "skipped")) {
      runs.skipped = text_field(row, "skip_message");
      return;
    }
    if (role.aggregate.empty()) {
      runs.iterations = number_field(row, "iterations");
    } else {
      found.has_aggregates = true;
      // Since "repetitions" was added, an aggregate's "iterations" are the repetitions that succeeded.
      const std::size_t asked = index_field(row, "repetitions").value_or(0);
      const std::size_t made = row.contains("repetitions") ? index_field(row, "iterations").value_or(asked) : 0;
      found.repetitions = asked == 0 ? made : std::min(asked, made);
      if (!is_kept_aggregate(role.aggregate)) return;
    }
    const double time =
        nanoseconds_in_row(row, clock_ == benchmark_clock::real ||
                                    (clock_ == benchmark_clock::declared && asks_for_wall_clock(role.name)));
    if (time > 0 || role.aggregate == "stddev") add_value(runs.times, role.aggregate, time);
    for (const auto& [name, value] : row.get_ref<const benchmark_json::object_t&>()) {
      if ((value.is_number() || value.is_null()) && std::ranges::count(standard_row_fields, name) == 0) {
        repeated_values& counter = runs.counter_values[detail::original_bytes(name)];
        if (value.is_number()) add_value(counter, role.aggregate, value.get<double>());
      }
    }
  }

  std::vector<benchmark_runs> finish() && {
    // Random interleaving shuffles the rows, and " #2" must mean the same benchmark in every run.
    std::ranges::stable_sort(groups_, {}, &group::registered);
    std::map<std::string, std::size_t> uses;
    std::set<std::string> taken;
    for (const group& each : groups_) taken.insert(each.runs.name);
    std::vector<benchmark_runs> benchmarks;
    for (group& each : groups_) {
      benchmark_runs& runs = benchmarks.emplace_back(std::move(each.runs));
      if (std::size_t& use = ++uses[runs.name]; use > 1) {
        while (!taken.insert(fmt::format("{} #{}", runs.name, use)).second) ++use;
        runs.name += fmt::format(" #{}", use);
      }
      const auto count = [&](repeated_values& repeated) {
        repeated.count = repeated.values.empty() ? each.repetitions : repeated.values.size();
      };
      count(runs.times);
      runs.typical_nanoseconds = typical_of(runs.times);
      for (auto& [name, repeated] : runs.counter_values) {
        count(repeated);
        runs.counters[name] = typical_of(repeated).value_or(std::numeric_limits<double>::quiet_NaN());
      }
    }
    return benchmarks;
  }

 private:
  using registration = std::pair<std::size_t, std::size_t>;

  struct group {
    registration registered;
    benchmark_runs runs;
    std::size_t repetitions = 0;
    bool has_aggregates = false;
  };

  group& group_for(const benchmark_json& row, const row_role& role) {
    const std::optional<std::size_t> family = index_field(row, "family_index");
    const registration registered{family.value_or(0), index_field(row, "per_family_instance_index").value_or(0)};
    const auto [latest, is_new] = latest_.try_emplace({registered, role.name}, groups_.size());
    if (is_new || (!family && starts_again(groups_[latest->second], row, role))) {
      latest->second = groups_.size();
      groups_.push_back({registered, {.name = role.name}});
    }
    return groups_[latest->second];
  }

  /// Old releases do not number their benchmarks, so only the order of rows shows that a name is used again.
  static bool starts_again(const group& last, const benchmark_json& row, const row_role& role) {
    if (role.aggregate.empty()) return last.has_aggregates || index_field(row, "repetition_index") == 0U;
    return role.aggregate == "mean" && last.runs.times.mean;
  }

  benchmark_clock clock_;
  std::vector<group> groups_;
  std::map<std::pair<registration, std::string>, std::size_t> latest_;
};

benchmark_json parse_benchmark_document(std::string_view text, std::string_view source) {
  constexpr std::string_view fix = "write it with --benchmark_out=FILE --benchmark_out_format=json";
  if (text.empty()) throw input_error(fmt::format("{} is empty; {}", source, fix));
  benchmark_json document;
  if (const std::optional<std::string> strict = detail::strict_json(text)) {
    document = benchmark_json::parse(*strict, nullptr, /*allow_exceptions=*/false);
  }
  if (document.is_discarded()) throw input_error(fmt::format("{} is cut short or is not JSON; {}", source, fix));
  if (document.contains("context") && document["context"].contains("json_schema_version")) {
    const benchmark_json& schema = document["context"]["json_schema_version"];
    if (!schema.is_number() || schema > newest_benchmark_schema) {
      throw input_error(
          fmt::format("{} has Google Benchmark's format {:.20}, but this kwise reads up to format {}; upgrade kwise",
                      source, schema.dump(), newest_benchmark_schema));
    }
  }
  if (!document.contains("benchmarks") || !document["benchmarks"].is_array()) {
    throw input_error(fmt::format("{} is not a file of Google Benchmark; {}", source, fix));
  }
  return document;
}

}  // namespace

benchmark_file parse_google_benchmark(std::string_view text, std::string_view source, benchmark_clock clock) {
  benchmark_json document = parse_benchmark_document(text, source);
  benchmark_file file;
  if (const benchmark_json& context = document["context"]; context.is_object()) {
    for (const auto& [name, value] : context.get_ref<const benchmark_json::object_t&>()) {
      file.context[detail::original_bytes(name)] =
          detail::original_bytes(value.is_string() ? value.get<std::string>() : value.dump());
    }
  }
  const benchmark_json& rows = document["benchmarks"];
  benchmark_collector collector(clock);
  std::size_t at = 0;
  try {
    std::set<std::string> row_names;
    for (; at < rows.size(); ++at) {
      if (!rows[at].contains("name")) throw input_error("it has no 'name'");
      row_names.insert(text_field(rows[at], "name"));
    }
    for (at = 0; at < rows.size(); ++at) {
      const bool fits_complexity =
          rows[at].contains("big_o") || (rows[at].contains("rms") && !rows[at].contains("cpu_time"));
      if (!fits_complexity) collector.add(rows[at], role_of(rows[at], row_names));
    }
  } catch (const input_error& error) {
    throw input_error(
        fmt::format("{} is damaged in row {} of its benchmarks ({}); write it again", source, at + 1, error.what()));
  }
  file.benchmarks = std::move(collector).finish();
  return file;
}

}  // namespace kwise
