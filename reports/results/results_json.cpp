#include "reports/results/results_json.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <nlohmann/json.hpp>
#include <span>
#include <type_traits>
#include <utility>

#include "support/input_error.hpp"

namespace kwise {
namespace {

using json = nlohmann::ordered_json;

constexpr std::array<std::string_view, 2> kind_names{"count", "timing"};
constexpr std::array<std::string_view, 3> caveat_names{"none", "lower-estimate", "work-limit"};

std::string dump(const json& value) { return value.dump(-1, ' ', false, json::error_handler_t::replace); }

json number_to_json(double number) {
  if (!std::isfinite(number)) throw std::logic_error("a result is not a finite number");
  const bool is_whole = std::abs(number) < 0x1p53 && number == std::floor(number);
  return is_whole ? json(static_cast<std::int64_t>(number)) : json(number);
}

json result_to_json(const result& record) {
  json labels = json::object();
  for (const auto& [name, value] : record.labels) {
    labels[name] = value.is_number() ? number_to_json(value.number()) : json(value.text());
  }
  json object{{"labels", labels}, {"metric", record.metric}, {"unit", record.unit}};
  object["value"] = number_to_json(record.value);
  if (record.bounds) {
    object["interval"] = {{"low", number_to_json(record.bounds->low)},
                          {"high", number_to_json(record.bounds->high)},
                          {"confidence", record.bounds->confidence}};
  }
  if (record.expected) object["expected"] = number_to_json(*record.expected);
  object["kind"] = kind_names[static_cast<std::size_t>(record.kind)];
  if (!record.method.empty()) object["method"] = record.method;
  if (record.caveat != result_caveat::none) object["caveat"] = caveat_names[static_cast<std::size_t>(record.caveat)];
  if (record.machine != 0) object["machine"] = record.machine;
  return object;
}

/// Calls `visit(name, field)` for each field of a part of the context, so that writing and reading cannot drift apart.
template <class Record, class Visit>
void for_each_field(Record& record, Visit visit) {
  using plain = std::remove_const_t<Record>;
  if constexpr (std::is_same_v<plain, cache_level>) {
    visit("level", record.level);
    visit("bytes", record.bytes);
  } else if constexpr (std::is_same_v<plain, shard_step>) {
    visit("number", record.number);
    visit("results", record.results);
  } else if constexpr (std::is_same_v<plain, shard_record>) {
    visit("index", record.index);
    visit("count", record.count);
    visit("command", record.command);
    visit("plan", record.plan);
    visit("steps", record.steps);
  } else if constexpr (std::is_same_v<plain, machine_record>) {
    visit("machine", record.machine);
    visit("cpu", record.cpu);
    visit("cores", record.cores);
    visit("caches", record.caches);
    visit("vector_path", record.vector_path);
  } else {
    visit("version", record.version);
    visit("commit", record.commit);
    visit("date", record.date);
    visit("machine", record.machine);
    visit("cpu", record.cpu);
    visit("cores", record.cores);
    visit("vector_path", record.vector_path);
    visit("compiler", record.compiler);
    visit("flags", record.flags);
    visit("libraries", record.libraries);
    visit("seed", record.seed);
    visit("effort", record.effort);
    visit("complete", record.complete);
    visit("notes", record.notes);
    visit("caches", record.caches);
    visit("machines", record.machines);
    visit("shard", record.shard);
  }
}

template <class Field>
concept record_list = std::is_aggregate_v<typename Field::value_type> && requires(Field list) { list.emplace_back(); };

template <class Record>
json fields_to_json(const Record& record) {
  json object = json::object();
  for_each_field(record, [&]<class Field>(const char* name, const Field& field) {
    if constexpr (std::is_same_v<Field, std::optional<shard_record>>) {
      if (field) object[name] = fields_to_json(*field);
    } else if constexpr (record_list<Field>) {
      object[name] = json::array();
      for (const auto& each : field) object[name].push_back(fields_to_json(each));
    } else {
      object[name] = field;
    }
  });
  return object;
}

/// What a run does not know is left out, so a file of counts names no machine and no build.
json context_to_json(const run_context& context) {
  json object = fields_to_json(context);
  if (context.machine.empty()) object.erase("machine");
  if (context.machines.empty()) object.erase("machines");
  if (context.cpu.empty() && context.compiler.empty()) {
    const json unknown = fields_to_json(run_context{});
    for (const auto& [name, value] : unknown.items()) {
      if (name != "seed" && object.contains(name) && object[name] == value) object.erase(name);
    }
  }
  return object;
}

/// The library would wrap a negative number, and cut a fraction. Some tools rewrite 1 as 1.0, which is harmless.
std::optional<std::uint64_t> whole_number_in(const json& value) {
  if (value.is_number_unsigned()) return value.get<std::uint64_t>();
  const double number = value.is_number_float() ? value.get<double>() : -1;
  if (number < 0 || number >= 0x1p53 || number != std::floor(number)) return std::nullopt;
  return static_cast<std::uint64_t>(number);
}

template <class Field>
void read_field(const json& value, const char* name, Field& field) {
  if constexpr (std::is_integral_v<Field> && !std::is_same_v<Field, bool>) {
    if (const auto number = whole_number_in(value); !number || !std::in_range<Field>(*number)) {
      throw input_error(fmt::format("'{}' is not a whole number in range", name));
    }
  }
  value.get_to(field);
}

interval interval_from_json(const json& object) {
  const interval bounds{object.at("low"), object.at("high"), object.at("confidence")};
  if (bounds.low > bounds.high) throw input_error("the interval ends before it starts");
  if (bounds.confidence < 0 || bounds.confidence > 1) throw input_error("the confidence is not from 0 to 1");
  return bounds;
}

template <class Enum>
Enum enum_from_json(const json& object, const char* field, std::span<const std::string_view> names) {
  if (!object.contains(field)) return Enum{};
  const auto name = object[field].get<std::string>();
  const auto found = std::ranges::find(names, name);
  if (found == names.end()) throw input_error(fmt::format("'{}' is not a known {}", name, field));
  return static_cast<Enum>(found - names.begin());
}

result result_from_json(const json& object) {
  result record{.metric = object.at("metric"), .unit = object.at("unit"), .value = object.at("value")};
  for (const auto& [name, value] : object.at("labels").get_ref<const json::object_t&>()) {
    record.labels[name] = value.is_number() ? label_value(value.get<double>()) : label_value(value.get<std::string>());
  }
  if (object.contains("interval")) record.bounds = interval_from_json(object["interval"]);
  if (object.contains("expected")) record.expected = object["expected"].get<double>();
  record.kind = enum_from_json<result_kind>(object, "kind", kind_names);
  record.method = object.value("method", "");
  record.caveat = enum_from_json<result_caveat>(object, "caveat", caveat_names);
  if (object.contains("machine")) read_field(object["machine"], "machine", record.machine);
  return record;
}

/// Only the context itself may lack fields.
template <class Record>
Record fields_from_json(const json& object) {
  Record record;
  for_each_field(record, [&]<class Field>(const char* name, Field& field) {
    if (std::is_same_v<Record, run_context> && !object.contains(name)) return;
    const json& value = object.at(name);
    if constexpr (std::is_same_v<Field, std::optional<shard_record>>) {
      field = fields_from_json<shard_record>(value);
    } else if constexpr (record_list<Field>) {
      for (const json& each : value) field.push_back(fields_from_json<typename Field::value_type>(each));
    } else {
      read_field(value, name, field);
    }
  });
  return record;
}

run_context context_from_json(const json& object) {
  if (!object.is_object()) throw input_error("it is not an object");
  auto context = fields_from_json<run_context>(object);
  if (context.shard && (context.shard->index == 0 || context.shard->index > context.shard->count)) {
    throw input_error("the shard's index is not from 1 to its count");
  }
  return context;
}

void require_listed_machine(const result& record, const run_context& context) {
  const bool needs_one = record.kind == result_kind::timing && !context.machines.empty();
  if (record.machine > context.machines.size() || needs_one != (record.machine != 0)) {
    throw input_error("each time, and nothing else, must name one of the context's machines if it lists any");
  }
}

/// The library's message without its "[json.exception.parse_error.101]", and without the input that it quotes, which
/// may be long or binary.
std::string_view reason(const std::exception& error) {
  std::string_view message = error.what();
  if (message.starts_with("[json.")) message.remove_prefix(message.find(' ') + 1);
  return message.substr(0, message.find("; last read"));
}

/// The library copies values by recursion, so depth must be bounded before it sees them.
bool nests_too_deeply(std::string_view text) {
  constexpr int deepest = 64;
  int depth = 0;
  bool in_string = false;
  for (std::size_t i = 0; i < text.size() && depth >= 0 && depth <= deepest; ++i) {
    if (text[i] == '"') {
      in_string = !in_string;
    } else if (in_string) {
      if (text[i] == '\\') ++i;
    } else if (text[i] == '[' || text[i] == '{') {
      ++depth;
    } else if (text[i] == ']' || text[i] == '}') {
      --depth;
    }
  }
  return depth > deepest;
}

input_error not_a_results_file(std::string_view source) {
  return input_error(fmt::format(
      "{} is not a kwise results file; give one written by 'kwise report', or by 'probes' or 'bench' with --json",
      source));
}

}  // namespace

std::string to_json(const results_file& file) {
  std::string text = fmt::format("{{\"format\": {},\n\"context\": {},\n\"results\": [", results_format,
                                 dump(context_to_json(file.context)));
  for (const result& record : file.results) {
    text += &record == file.results.data() ? "\n" : ",\n";
    text += dump(result_to_json(record));
  }
  return text + "\n]}\n";
}

results_file parse_results(std::string_view text, std::string_view source) {
  if (text.empty()) throw input_error(fmt::format("{} is empty; write it again", source));
  // Looking for a field first spares parsing a large foreign file.
  if (text.find("\"format\"") == std::string_view::npos || nests_too_deeply(text)) throw not_a_results_file(source);
  json document;
  try {
    document = json::parse(text);
  } catch (const json::exception& error) {
    throw input_error(fmt::format("{} is cut short or is not JSON ({}); write it again", source, reason(error)));
  }
  const std::uint64_t format = document.contains("format") ? whole_number_in(document["format"]).value_or(0) : 0;
  if (std::cmp_greater(format, results_format)) {
    throw input_error(fmt::format("{} has format {}, but this kwise reads up to format {}; upgrade kwise", source,
                                  format, results_format));
  }
  if (format == 0 || !document.contains("results") || !document["results"].is_array()) throw not_a_results_file(source);
  results_file file;
  std::string part = "the context";
  try {
    file.context = context_from_json(document.at("context"));
    for (const json& object : document["results"]) {
      part = fmt::format("result {}", file.results.size() + 1);
      require_listed_machine(file.results.emplace_back(result_from_json(object)), file.context);
    }
  } catch (const std::exception& error) {
    throw input_error(fmt::format("{} is damaged in {} ({}); write it again", source, part, reason(error)));
  }
  return file;
}

}  // namespace kwise
