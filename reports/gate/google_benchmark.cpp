#include "reports/gate/google_benchmark.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <nlohmann/json.hpp>
#include <set>
#include <utility>

#include "reports/gate/benchmark_documents.hpp"
#include "reports/gate/loose_json.hpp"
#include "support/input_error.hpp"
#include "support/statistics.hpp"

namespace kwise {
namespace {

using benchmark_json = nlohmann::json;

/// Any other number in a row is a counter.
constexpr auto standard_row_fields =
    std::to_array<std::string_view>({"family_index", "per_family_instance_index", "repetitions", "repetition_index",
                                     "threads", "iterations", "real_time", "cpu_time"});

/// A number in place of a field that a row may lack is a counter of that name.
std::string text_field(const benchmark_json& row, const char* field, std::string_view fallback = "") {
  const auto found = row.find(field);
  if (found == row.end() || (found->is_number() && field != std::string_view("name"))) return std::string(fallback);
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
  return found != row.end() && found->is_boolean() && *found == true;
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

/// A tool that rewrites the JSON keeps only the later of two equal keys, which is the counter. The library writes its
/// own counts without a decimal point, and its counters with one.
void refuse_lost_fields(const benchmark_json& row) {
  if (!row.contains("run_type")) return;
  for (const char* field : {"iterations", "repetitions", "family_index", "per_family_instance_index"}) {
    if (row.contains(field) && row[field].is_number_float())
      throw input_error(fmt::format("a counter has taken the place of '{}', so rename it", field));
  }
}

/// A run that has only aggregates adds its typical value.
void append_repetitions(repeated_values& all, const repeated_values& more) {
  if (const std::optional<double> own = all.typical(); own && all.values.empty()) all.values = {*own};
  if (const std::optional<double> own = more.typical(); own && more.values.empty()) all.values.push_back(*own);
  all.values.insert(all.values.end(), more.values.begin(), more.values.end());
}

void append_run(benchmark_runs& all, const benchmark_runs& more) {
  if (more.error) all.error = more.error;
  if (more.skipped) all.skipped = more.skipped;
  append_repetitions(all.times, more.times);
  append_repetitions(all.wall_times, more.wall_times);
  for (const auto& [name, repeated] : more.counter_values) append_repetitions(all.counter_values[name], repeated);
}

class benchmark_collector {
 public:
  explicit benchmark_collector(benchmark_clock clock) : clock_(clock) {}

  void add(const benchmark_json& row, const row_role& role) {
    refuse_lost_fields(row);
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
    const bool is_declared = clock_ == benchmark_clock::declared;
    const bool by_wall_clock = clock_ == benchmark_clock::real || (is_declared && asks_for_wall_clock(role.name));
    const auto add_time = [&](repeated_values& times, double time) {
      if (time > 0 || role.aggregate == "stddev") add_value(times, role.aggregate, time);
    };
    add_time(runs.times, nanoseconds_in_row(row, by_wall_clock));
    if (is_declared && !by_wall_clock && row.contains("real_time"))
      add_time(runs.wall_times, nanoseconds_in_row(row, true));
    for (const auto& [key, value] : row.get_ref<const benchmark_json::object_t&>()) {
      if ((!value.is_number() && !value.is_null()) || std::ranges::count(standard_row_fields, key) != 0) continue;
      std::string name = detail::original_bytes(key);
      if (name.ends_with(detail::repeated_key_mark)) name.pop_back();
      repeated_values& counter = runs.counter_values[name];
      if (value.is_number()) add_value(counter, role.aggregate, value.get<double>());
    }
  }

  /// The n-th benchmark of a name in this run repeats the n-th in any earlier run of the same program.
  void end_run(const std::string& program) {
    // Random interleaving shuffles the rows, and " #2" must mean the same benchmark in every run.
    std::ranges::stable_sort(groups_, {}, &group::registered);
    std::map<std::string, std::size_t> uses;
    for (group& each : groups_) {
      const auto [place, is_new] =
          places_.try_emplace({program, each.runs.name, ++uses[each.runs.name]}, ended_.size());
      if (is_new) {
        ended_.push_back(std::move(each));
      } else {
        append_run(ended_[place->second].runs, each.runs);
      }
    }
    groups_.clear();
    latest_.clear();
  }

  std::vector<benchmark_runs> finish() && {
    std::map<std::string, std::size_t> uses;
    std::set<std::string> taken;
    for (const group& each : ended_) taken.insert(each.runs.name);
    std::vector<benchmark_runs> benchmarks;
    for (group& each : ended_) {
      benchmark_runs& runs = benchmarks.emplace_back(std::move(each.runs));
      if (std::size_t& use = ++uses[runs.name]; use > 1) {
        while (!taken.insert(fmt::format("{} #{}", runs.name, use)).second) ++use;
        runs.name += fmt::format(" #{}", use);
      }
      const auto count = [&](repeated_values& repeated) {
        repeated.count = repeated.values.empty() ? each.repetitions : repeated.values.size();
      };
      count(runs.times);
      runs.typical_nanoseconds = runs.times.typical();
      for (auto& [name, repeated] : runs.counter_values) {
        count(repeated);
        runs.counters[name] = repeated.typical().value_or(std::numeric_limits<double>::quiet_NaN());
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
  std::vector<group> ended_;
  std::map<std::tuple<std::string, std::string, std::size_t>, std::size_t> places_;
};

std::map<std::string, std::string> context_in(const benchmark_json& run) {
  std::map<std::string, std::string> items;
  if (!run.contains("context") || !run["context"].is_object()) return items;
  for (const auto& [name, value] : run["context"].get_ref<const benchmark_json::object_t&>())
    items[detail::original_bytes(name)] =
        detail::original_bytes(value.is_string() ? value.get<std::string>() : value.dump());
  return items;
}

void collect_rows(const benchmark_json& rows, std::string_view source, benchmark_collector& collector) {
  std::size_t at = 0;
  try {
    std::set<std::string> row_names;
    for (; at < rows.size(); ++at) {
      if (!rows[at].contains("name")) throw input_error("it has no 'name'");
      row_names.insert(text_field(rows[at], "name"));
    }
    for (at = 0; at < rows.size(); ++at) {
      const bool fits_complexity =
          (rows[at].contains("big_o") || rows[at].contains("rms")) && !rows[at].contains("cpu_time");
      if (!fits_complexity) collector.add(rows[at], role_of(rows[at], row_names));
    }
  } catch (const input_error& error) {
    throw input_error(
        fmt::format("{} is damaged in row {} of its benchmarks ({}); write it again", source, at + 1, error.what()));
  }
}

}  // namespace

std::optional<double> repeated_values::typical() const {
  if (values.size() == 1) return values[0];
  if (!values.empty()) return median_of(values).value;
  return median ? median : mean;
}

benchmark_file parse_google_benchmark(std::string_view text, std::string_view source, benchmark_clock clock) {
  benchmark_file file;
  benchmark_collector collector(clock);
  for (const benchmark_json& run : detail::benchmark_documents(text, source)) {
    std::map<std::string, std::string> context = context_in(run);
    collect_rows(run["benchmarks"], source, collector);
    collector.end_run(context.contains("executable") ? context["executable"] : "");
    file.context.merge(context);
  }
  file.benchmarks = std::move(collector).finish();
  return file;
}

}  // namespace kwise
