#include "props/check/check_json.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <nlohmann/json.hpp>
#include <numbers>

#include "baselines/catalog/family_catalog.hpp"
#include "props/check/residues.hpp"
#include "support/input_error.hpp"

namespace kwise::check {
namespace {

using json = nlohmann::ordered_json;

constexpr std::uint64_t witness_format = 1;
constexpr std::array<std::string_view, 3> origin_names{"catalog", "file", "program"};
constexpr std::array<std::string_view, 9> event_kind_names{"collision", "values",         "parity",     "sum",  "xor",
                                                           "repeat",    "xor-difference", "difference", "least"};

// Words are strings, as many readers of JSON round numbers above 2^53.
json hex_json(uint128 word) { return fmt::format("{:#x}", word); }

json hex_json(const std::vector<std::uint64_t>& words) {
  json list = json::array();
  for (const std::uint64_t word : words) list.push_back(hex_json(word));
  return list;
}

json subject_json(const subject_spec& spec, subject_origin origin) {
  json out;
  out["name"] = spec.name;
  out["origin"] = origin_names[static_cast<std::size_t>(origin)];
  out["max_key"] = hex_json(spec.max_key);
  out["min_bytes"] = spec.min_bytes;
  out["max_bytes"] = spec.max_bytes;
  out["max_value"] = hex_json(spec.bits ? spec.max_whole_value : spec.largest_value());
  if (spec.bits) out["bits"] = spec.bits->text();
  if (spec.signs) out["signs"] = true;
  if (origin == subject_origin::catalog) return out;
  if (spec.modulus != 0) out["modulus"] = hex_json(spec.modulus);
  out["seed_words"] = spec.seeds.words;
  if (spec.seeds.bits != 0) out["seed_bits"] = spec.seeds.bits;
  if (spec.seeds.count != 0) out["seed_count"] = hex_json(spec.seeds.count);
  return out;
}

json event_json(const event& happening) {
  json out;
  out["kind"] = event_kind_names[static_cast<std::size_t>(happening.kind)];
  out["terms"] = hex_json(happening.terms);
  out["max_sum"] = hex_json(happening.max_sum);
  out["shift"] = happening.test.shift;
  out["mask"] = hex_json(happening.test.mask);
  out["parity"] = happening.test.takes_parity;
  out["accepted"] = hex_json(happening.test.accepted);
  out["negated"] = happening.test.negated;
  out["undone_mixer"] = happening.undone_mixer;
  if (happening.bits) out["bits"] = happening.bits->text();
  return out;
}

json witness_json(const witness& shown, const subject_spec& spec) {
  const evidence& seen = shown.seen;
  json out;
  for (const subject_key& key : shown.happening.keys) {
    out["keys"].push_back(key.index() == 0 ? json(std::get<0>(key)) : json(hex_of_bytes(std::get<1>(key))));
  }
  out["key_type"] = shown.happening.keys[0].index() == 0 ? "int" : "hex";
  out["words"] = in_words(shown.happening, spec);
  out["formula"] = formula(shown.happening, spec);
  if (!shown.reason.empty()) out["reason"] = shown.reason;
  out["draws"] = seen.draws;
  out["hits"] = seen.hits;
  if (seen.shares != 1) out["shares"] = seen.shares;
  out["frequency"] = seen.frequency();
  out["allowed"] = seen.allowed;
  out["exhaustive"] = seen.exhaustive;
  out["p_value"] = std::max(std::exp(seen.log_p_value), seen.exhaustive ? 0 : std::numeric_limits<double>::min());
  if (std::isfinite(seen.log_p_value)) out["log10_p_value"] = seen.log_p_value / std::numbers::ln10;
  out["detector"] = shown.detector;
  out["event"] = event_json(shown.happening);
  return out;
}

json coverage_json(const coverage& stage) {
  json out;
  out["detector"] = stage.detector;
  out["tuples"] = stage.tuples;
  out["draws"] = stage.draws;
  if (stage.visible_bias) out["visible_bias"] = *stage.visible_bias;
  if (stage.visible_collision_rate) out["visible_collision_rate"] = *stage.visible_collision_rate;
  if (stage.visible_unfairness) out["visible_unfairness"] = *stage.visible_unfairness;
  return out;
}

json proof_json(const source_proof& proof) {
  json out;
  out["method"] = proof.method;
  out["family"] = proof.family;
  out["distance"] = proof.distance;
  return out;
}

json defect_json(const source_defect& defect) {
  json out;
  out["family"] = defect.family;
  out["seed"] = defect.seed;
  out["key"] = defect.key;
  const auto value_json = [](uint128 value) {
    return detail::high_word(value) == 0 ? json(detail::low_word(value)) : hex_json(value);
  };
  out["value"] = value_json(defect.value);
  out["right_value"] = value_json(defect.right_value);
  out["location"] = defect.location;
  return out;
}

json outcome_json(const outcome& checked, subject_origin origin) {
  json out;
  out["format"] = witness_format;
  if (checked.defect) out["defect"] = defect_json(*checked.defect);
  out["verdict"] = to_string(checked.found);
  const std::string named = to_string(checked.claimed);
  out["claim"] = named.substr(0, named.find(' '));
  if (named.find(' ') != std::string::npos) out["epsilon"] = checked.claimed.epsilon;
  out["bound"] = claim_as_bound(checked.claimed, checked.spec);
  out["subject"] = subject_json(checked.spec, origin);
  out["false_alarm_rate"] = checked.false_alarm_rate;
  if (checked.largest_set != 0) out["largest_set"] = checked.largest_set;
  if (checked.proof) out["proof"] = proof_json(*checked.proof);
  if (checked.shown)
    out[checked.found == verdict::refuted ? "witness" : "worst_case"] = witness_json(*checked.shown, checked.spec);
  if (checked.found == verdict::not_refuted && !checked.searched.empty()) {
    out["covered"] = checked.covered;
    out["not_covered"] = checked.not_covered;
    out["smallest_bias"] = checked.smallest_bias();
    for (const coverage& stage : checked.searched) out["searched"].push_back(coverage_json(stage));
  }
  out["notes"] = json::array();
  for (const std::string& note : checked.notes) out["notes"].push_back(note);
  return out;
}

std::string json_text(const json& document) {
  return document.dump(2, ' ', false, json::error_handler_t::replace) + '\n';
}

uint128 wide_in(const json& value) {
  const auto number = value.is_number_unsigned() ? std::optional<uint128>(value.get<std::uint64_t>())
                                                 : parse_wide_number(value.get<std::string>());
  if (!number) throw input_error("it has a number that cannot be read");
  return *number;
}

std::uint64_t word_in(const json& value, std::uint64_t most = detail::low_mask(64)) {
  const uint128 number = wide_in(value);
  if (number > most) throw input_error(fmt::format("it has {} where the most is {}", number, most));
  return detail::low_word(number);
}

const json& list_in(const json& value) {
  if (!value.is_array()) throw input_error("it has something else where a list belongs");
  return value;
}

std::vector<std::uint64_t> words_in(const json& list) {
  std::vector<std::uint64_t> words;
  for (const json& value : list_in(list)) words.push_back(word_in(value));
  return words;
}

std::size_t place_in(std::span<const std::string_view> names, const json& value) {
  const auto found = std::ranges::find(names, value.get<std::string>());
  if (found == names.end()) throw input_error(fmt::format("it has a name other than {}", fmt::join(names, ", ")));
  return static_cast<std::size_t>(found - names.begin());
}

std::string bytes_in(const json& value) {
  const auto hex = value.get<std::string>();
  if (hex.size() % 2 != 0) throw input_error("a key has an odd number of hex digits");
  std::string bytes;
  for (std::size_t at = 0; at < hex.size(); at += 2) bytes += static_cast<char>(word_in("0x" + hex.substr(at, 2)));
  return bytes;
}

std::optional<bit_field> bits_in(const json& holder) {
  return holder.contains("bits") ? std::optional(parse_bit_field(holder["bits"].get<std::string>())) : std::nullopt;
}

subject_options shape_in(const json& subject) {
  subject_options shape{.max_key = word_in(subject.at("max_key")),
                        .key_bytes = length_range{word_in(subject.at("min_bytes")), word_in(subject.at("max_bytes"))},
                        .max_value = wide_in(subject.at("max_value")),
                        .bits = bits_in(subject),
                        .signs = subject.value("signs", false)};
  if (subject.contains("modulus")) shape.modulus = wide_in(subject["modulus"]);
  if (subject.contains("seed_words")) shape.seed_words = word_in(subject["seed_words"]);
  if (subject.contains("seed_bits")) shape.seed_bits = word_in(subject["seed_bits"]);
  if (subject.contains("seed_count")) shape.seed_count = word_in(subject["seed_count"]);
  return shape;
}

witness witness_in(const json& shown) {
  const json& described = shown.at("event");
  witness read;
  read.happening.kind = static_cast<event_kind>(place_in(event_kind_names, described.at("kind")));
  read.happening.terms = words_in(described.at("terms"));
  read.happening.max_sum = word_in(described.at("max_sum"));
  read.happening.test.shift = static_cast<unsigned>(word_in(described.at("shift"), 63));
  read.happening.test.mask = word_in(described.at("mask"));
  read.happening.test.takes_parity = described.at("parity").get<bool>();
  read.happening.test.accepted = words_in(described.at("accepted"));
  read.happening.test.negated = described.at("negated").get<bool>();
  read.happening.undone_mixer = described.at("undone_mixer").get<std::string>();
  read.happening.bits = bits_in(described);
  const bool has_strings = place_in(std::array<std::string_view, 2>{"int", "hex"}, shown.at("key_type")) == 1;
  for (const json& key : list_in(shown.at("keys"))) {
    read.happening.keys.push_back(has_strings ? subject_key(bytes_in(key)) : subject_key(word_in(key)));
  }
  read.seen.draws = word_in(shown.at("draws"));
  read.seen.hits = word_in(shown.at("hits"));
  read.seen.exhaustive = shown.at("exhaustive").get<bool>();
  return read;
}

}  // namespace

subject_origin origin_of(std::string_view name, bool is_program) {
  if (is_program) return subject_origin::program;
  return find_family(name) != nullptr ? subject_origin::catalog : subject_origin::file;
}

std::string to_json(const outcome& checked, subject_origin origin) { return json_text(outcome_json(checked, origin)); }

std::string to_json(const profile& found, subject_origin origin) {
  json out = outcome_json(found.survives ? *found.survives : *found.falls, origin);
  json summary;
  summary["largest_k"] = found.survives ? found.survives->claimed.order : 0;
  summary["falls"] = found.falls ? outcome_json(*found.falls, origin) : json();
  summary["worst_collision_rate"] = found.collisions.shown ? found.collisions.shown->seen.frequency() : 0.0;
  summary["collisions"] = outcome_json(found.collisions, origin);
  out["profile"] = std::move(summary);
  return json_text(out);
}

witness_file parse_witness_file(std::string_view text, std::string_view source) {
  const auto refuse = [source](std::string_view reason) {
    return input_error(
        fmt::format("{} is not a witness file, as 'kwise check --witness FILE' writes them: {}", source, reason));
  };
  try {
    // Copying a deeply nested document would overflow the stack.
    const json document = json::parse(text, [](int depth, json::parse_event_t /*event*/, json& /*value*/) {
      if (depth > 16) throw input_error("it is nested too deeply");
      return true;
    });
    if (word_in(document.at("format")) != witness_format)
      throw input_error("it has a format that this release does not know");
    if (!document.contains("witness")) throw input_error("it holds no witness");
    const json& subject = document.at("subject");
    witness_file file;
    file.subject_name = subject.at("name").get<std::string>();
    file.origin = static_cast<subject_origin>(place_in(origin_names, subject.at("origin")));
    file.shape = shape_in(subject);
    const auto epsilon =
        document.contains("epsilon") ? std::optional(document["epsilon"].get<std::string>()) : std::nullopt;
    file.claimed = parse_claim(document.at("claim").get<std::string>(), epsilon);
    file.shown = witness_in(document.at("witness"));
    return file;
  } catch (const json::exception& error) {
    throw refuse(error.what());
  } catch (const subject_error& error) {
    throw refuse(error.what());
  } catch (const input_error& error) {
    throw refuse(error.what());
  }
}

}  // namespace kwise::check
