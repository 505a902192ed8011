#include "reports/sections/verdict_matrix.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>

namespace kwise {
namespace {

bool claim_fell(const result& verdict) { return verdict.value != 0; }

/// "3-independent: not refuted; 4-independent: refuted"
std::string verdicts_text(const selection& verdicts) {
  std::vector<std::string> parts;
  for (const result* verdict : verdicts) {
    parts.push_back(fmt::format("{}: {}", verdict->label("claim").text(), verdict_in_words(*verdict)));
  }
  return parts.empty() ? "none" : fmt::format("{}", fmt::join(parts, "; "));
}

std::string claims_named(const selection& verdicts) {
  std::vector<std::string> names;
  for (const result* verdict : verdicts) {
    names.push_back(fmt::format("{} as {}", verdict->label("family").text(), verdict->label("claim").text()));
  }
  return fmt::format("{}", fmt::join(names, ", "));
}

/// By the catalog, or by the user.
bool is_declared(const result& verdict) {
  return verdict.label("role") == "declared" || verdict.label("role") == "claimed";
}

selection beyond_declared(const selection& verdicts) { return verdicts.filter(std::not_fn(is_declared)); }

/// A profile also has claims that are weaker than the declared one.
const char* word_for_the_rest(const selection& verdicts) {
  return verdicts.where({{"role", "profile"}}).empty() ? "stronger" : "other";
}

std::string verdict_matrix_finding(const selection& verdicts) {
  const selection declared = verdicts.filter(is_declared);
  const selection broken = declared.filter(claim_fell);
  const selection stronger = beyond_declared(verdicts);
  const selection standing = stronger.filter([](const result& verdict) { return !claim_fell(verdict); });
  std::string finding = broken.empty() ? fmt::format("None of the {} declared claims was refuted", declared.size())
                                       : fmt::format("The checker refuted {} of the {} declared claims ({})",
                                                     broken.size(), declared.size(), claims_named(broken));
  if (!stronger.empty())
    finding += fmt::format(", and {} of the {} {} claims fell", stronger.size() - standing.size(), stronger.size(),
                           word_for_the_rest(verdicts));
  if (!standing.empty()) finding += "; not refuted: " + claims_named(standing);
  return finding + ".";
}

std::vector<table_cell> verdict_matrix_row(const selection& of_family) {
  const selection verdicts = of_family.metric("refuted");
  const selection declared = verdicts.filter(is_declared);
  const result* const bias = of_family.filter(is_declared).metric("smallest_visible_bias").first();
  const result* const fallen = verdicts.filter(claim_fell).first();
  return {{verdicts.first()->label("family").text()},
          {verdicts.first()->label("bits").text()},
          {verdicts_text(declared), declared.filter(claim_fell).empty() ? 0.0 : 1.0},
          {bias != nullptr ? fmt::format("{:.2g}", bias->value) : ""},
          {verdicts_text(beyond_declared(verdicts))},
          {fallen != nullptr ? fallen->method : ""}};
}

}  // namespace

std::string verdict_in_words(const result& verdict) {
  return claim_fell(verdict) ? "refuted" : verdict.method == "proved" ? "proved" : "not refuted";
}

std::vector<section> verdict_matrix_sections(const selection& results) {
  const selection checks = results.where({{"experiment", "check"}});
  const selection verdicts = checks.metric("refuted");
  if (verdicts.empty()) return {};

  section matrix{.title = "Which claims survive the checker", .finding = verdict_matrix_finding(verdicts)};
  const std::vector<label_value> depths = verdicts.sorted_by("depth").distinct("depth");
  matrix.method = fmt::format(
      "Your own file is also read; any other family is a black box. Each is searched at depth {}{} (a single default "
      "'kwise check' has depth 1) at its declared "
      "claim and the next stronger one. A witness is an event that fresh draws showed far more often than the claim "
      "allows; a true claim is refuted at most once in 10^9 checks. 'Not refuted' is no proof: the visible bias is the "
      "least excess probability that the search could have seen, and only on the few keys that it tried hardest. Above "
      "a universal family comes 2-independence, and 3 if that stands; a built-in family without a claim is tried at 2, "
      "and at 8 if that stands, as the random control is. worst2, worst3 "
      "and worst4 are absent: each is defined on one key set, and proved by its own tests.",
      verdicts.sorted_by("depth").first()->label("depth").text(),
      depths.size() > 1 ? ", or yours at " + depths.back().text() : "");
  matrix.numbers.header = {"family",
                           "bits",
                           "declared claim",
                           "visible bias, on a few keys",
                           fmt::format("{} claim", word_for_the_rest(verdicts)),
                           "witness"};
  for (const label_value& family : verdicts.distinct("family")) {
    for (const label_value& bits : verdicts.where({{"family", family}}).distinct("bits")) {
      matrix.numbers.rows.push_back(verdict_matrix_row(checks.where({{"family", family}, {"bits", bits}})));
    }
  }
  return {matrix};
}

}  // namespace kwise
