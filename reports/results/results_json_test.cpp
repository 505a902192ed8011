#include "reports/results/results_json.hpp"

#include <gmock/gmock.h>
#include <rapidcheck.h>

#include <bit>
#include <cmath>

#include "support/files.hpp"
#include "support/testing/refusal.hpp"

namespace kwise {
namespace {

using testing::HasSubstr;

std::string format_1_sample() {
  return read_text(KWISE_SOURCE_DIR "/reports/results/samples/results_format_1.json", 1 << 20);
}

std::string format_1_sample_with(std::string_view old, std::string_view replacement) {
  std::string text = format_1_sample();
  return text.replace(text.find(old), old.size(), replacement);
}

std::string refusal_of_results(const std::string& text) {
  return refusal_of([&] { parse_results(text, "r.json"); });
}

std::uint64_t any_json_word() { return *rc::gen::resize(rc::kNominalSize, rc::gen::arbitrary<std::uint64_t>()); }

double any_json_number() {
  const double number = std::bit_cast<double>(any_json_word());
  return std::isfinite(number) && any_json_word() % 2 == 0 ? number
                                                           : static_cast<double>(*rc::gen::arbitrary<std::uint64_t>());
}

std::string any_json_text() {
  const std::vector<std::string> pieces{"a", "\"", "\\", "[", "}", "\n", "é", "</script>", std::string(1, '\0')};
  std::string text;
  for (auto left = any_json_word() % 6; left > 0; --left) text += pieces[any_json_word() % pieces.size()];
  return text;
}

result any_json_result() {
  result record{.metric = any_json_text(), .unit = any_json_text(), .value = any_json_number()};
  record.labels[any_json_text()] = any_json_text();
  record.labels[any_json_text()] = any_json_number();
  if (any_json_word() % 2 == 0)
    record.bounds = interval{-std::abs(any_json_number()), std::abs(any_json_number()), 0.9};
  if (any_json_word() % 2 == 0) record.expected = any_json_number();
  record.kind = static_cast<result_kind>(any_json_word() % 2);
  record.method = any_json_text();
  record.caveat = static_cast<result_caveat>(any_json_word() % 3);
  return record;
}

TEST(results_json, reads_back_what_it_writes) {
  EXPECT_TRUE(rc::check([] {
    results_file file{.context = {.cpu = any_json_text(), .seed = any_json_word(), .notes = {any_json_text()}}};
    for (auto left = any_json_word() % 4; left > 0; --left) file.results.push_back(any_json_result());
    RC_ASSERT(static_cast<bool>(parse_results(to_json(file), "r.json") == file));
  }));
}

TEST(results_json, format_1_still_opens) {
  const results_file file = parse_results(format_1_sample(), "sample");
  EXPECT_EQ(file.context.seed, UINT64_MAX);
  EXPECT_EQ(file.context.libraries.at("abseil"), "20220623");
  EXPECT_TRUE((file.context.caches == std::vector<cache_level>{{1, 32768}}));
  EXPECT_FALSE(file.context.complete);
  const std::vector<result> expected{
      {{{"family", "poly5"}, {"load", 0.5}, {"slots", 1024}},
       "hit_probes",
       "probes",
       1.5,
       interval{1.25, 1.75, 0.95},
       1.49,
       result_kind::count,
       "mean of draws",
       result_caveat::lower_estimate},
      {{{"operation", "hit"}}, "time", "ns", 12, {}, {}, result_kind::timing, "", result_caveat::work_limit}};
  EXPECT_TRUE(file.results == expected);
  EXPECT_EQ(to_json(file), format_1_sample());
}

TEST(results_json, ignores_fields_that_it_does_not_know) {
  EXPECT_EQ(to_json(parse_results(format_1_sample_with(R"("unit")", R"("later":[1],"unit")"), "")), format_1_sample());
}

TEST(results_json, takes_whole_numbers_written_with_a_point) {
  EXPECT_EQ(to_json(parse_results(format_1_sample_with(": 1,", ": 1.0,"), "")), format_1_sample());
  EXPECT_EQ(to_json(parse_results(format_1_sample_with("32768", "32768.0"), "")), format_1_sample());
}

TEST(results_json, refuses_a_file_cut_short_anywhere) {
  const std::string whole = format_1_sample();
  for (std::size_t size = 0; size <= whole.rfind('}'); size += 7) {
    EXPECT_THAT(refusal_of_results(whole.substr(0, size)), testing::StartsWith("r.json is "));
  }
}

TEST(results_json, refuses_foreign_and_newer_files) {
  for (const char* text : {"a,b", R"({"benchmarks": []})", R"(["format"])", R"({"format": "1", "results": []})"}) {
    EXPECT_THAT(refusal_of_results(text), HasSubstr("not a kwise results file")) << text;
  }
  for (const char* format : {": 2,", ": 18446744073709551615,"}) {
    EXPECT_THAT(refusal_of_results(format_1_sample_with(": 1,", format)), HasSubstr("upgrade kwise"));
  }
}

TEST(results_json, names_the_damaged_part) {
  const char* const cases[][3] = {{R"("value":12)", R"("value":"12")", "result 2"},
                                  {R"("value":12)", R"("value":null)", "result 2"},
                                  {R"("metric":"time",)", "", "result 2"},
                                  {R"("timing")", R"("guess")", "result 2"},
                                  {R"("low":1.25)", R"("low":2)", "result 1"},
                                  {"0.95", "95", "result 1"},
                                  {R"("poly5")", "[]", "result 1"},
                                  {"18446744073709551615", "-1", "'seed'"},
                                  {"18446744073709551615", "1.8e19", "'seed'"},
                                  {R"("cores":2)", R"("cores":4294967298)", "'cores'"},
                                  {R"("context")", R"("context":3,"old")", "context"}};
  for (const auto& [old, replacement, part] : cases) {
    EXPECT_THAT(refusal_of_results(format_1_sample_with(old, replacement)),
                AllOf(HasSubstr("damaged"), HasSubstr(part)));
  }
}

TEST(results_json, survives_very_deep_nesting) {
  const std::string deep = std::string(200'000, '[') + std::string(200'000, ']');
  EXPECT_THAT(refusal_of_results(format_1_sample_with(R"("-O2")", deep)), HasSubstr("not a kwise results file"));
  EXPECT_EQ(refusal_of_results(format_1_sample_with("-O2", "\\\"" + deep)), "accepted");
}

TEST(results_json, never_writes_a_number_that_json_lacks) {
  EXPECT_THROW(to_json({.results = {{.value = std::nan("")}}}), std::logic_error);
}

}  // namespace
}  // namespace kwise
