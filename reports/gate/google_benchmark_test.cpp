#include "reports/gate/google_benchmark.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cmath>

#include "reports/gate/fuzz/gate.hpp"
#include "support/files.hpp"
#include "support/testing/refusal.hpp"

namespace kwise {
namespace {

using testing::ElementsAre;
using testing::Field;
using testing::HasSubstr;

/// Two interleaved repetitions from release 1.7.1, with only white space changed.
std::string real_benchmark_output() {
  return read_bytes(KWISE_SOURCE_DIR "/reports/gate/samples/google_benchmark_1_7.json", 1 << 20);
}

std::vector<benchmark_runs> read_rows(std::string_view rows, benchmark_clock clock = benchmark_clock::declared) {
  return parse_google_benchmark(fmt::format(R"({{"context": {{}}, "benchmarks": [{}]}})", rows), "f", clock).benchmarks;
}

std::string benchmark_refusal(const std::string& text) {
  return refusal_of([&] { parse_google_benchmark(text, "f.json", benchmark_clock::declared); });
}

auto is_named(const std::string& name) { return Field(&benchmark_runs::name, name); }

TEST(google_benchmark, reads_real_output_in_the_order_of_registration) {
  const benchmark_file file = parse_google_benchmark(real_benchmark_output(), "f", benchmark_clock::declared);
  EXPECT_EQ(file.context.at("num_cpus"), "2");
  ASSERT_THAT(file.benchmarks,
              ElementsAre(is_named("spin"), is_named("spin #2"), is_named("ms"),
                          is_named("bad\xff NaN \"q\" \x01 \\ </script>|"), is_named("man/iterations:5/manual_time"),
                          is_named("cx/8"), is_named("cx/64"), is_named("cnt"), is_named("err")));
  for (const benchmark_runs& runs : std::span(file.benchmarks).first(8)) {
    ASSERT_EQ(runs.times.values.size(), 2U) << runs.name;
    EXPECT_NEAR(runs.typical_nanoseconds.value_or(0) / runs.times.median.value_or(0), 1, 1e-12) << runs.name;
  }
  EXPECT_NEAR(file.benchmarks[2].times.values[0] / file.benchmarks[0].times.values[0], 1,
              0.7);  // one loop, in ms and ns
  EXPECT_EQ(file.benchmarks[4].typical_nanoseconds, 1e6);
  EXPECT_EQ(file.benchmarks[7].counters.at("probes"), 3);
  EXPECT_TRUE(std::isnan(file.benchmarks[7].counters.at("ninf")));
  EXPECT_TRUE(file.benchmarks[0].counters.empty());
  EXPECT_EQ(file.benchmarks[8].error, "no NaN disk");
  EXPECT_FALSE(file.benchmarks[8].typical_nanoseconds);
}

TEST(google_benchmark, takes_the_clock_that_a_benchmark_declares) {
  const std::string rows = R"({"name": "a", "real_time": 2, "cpu_time": 1, "time_unit": "us"},
                              {"name": "b/real_time/threads:2", "real_time": 4, "cpu_time": 3, "time_unit": "s"})";
  const auto times = [&](benchmark_clock clock) {
    const auto read = read_rows(rows, clock);
    return std::pair(read[0].typical_nanoseconds.value_or(0), read[1].typical_nanoseconds.value_or(0));
  };
  EXPECT_EQ(times(benchmark_clock::declared), std::pair(1e3, 4e9));
  EXPECT_EQ(times(benchmark_clock::cpu), std::pair(1e3, 3e9));
  EXPECT_EQ(times(benchmark_clock::real), std::pair(2e3, 4e9));
}

TEST(google_benchmark, reads_aggregates_alone_and_ignores_percentages) {
  std::vector<std::string> rows;
  for (const auto& [name, time] : {std::pair("mean", 11.0), {"median", 10}, {"stddev", 2}, {"cv", 0.18}, {"max", 15}}) {
    rows.push_back(fmt::format(R"({{"name": "a_{0}", "run_name": "a", "run_type": "aggregate", "aggregate_name": "{0}",
                                   "repetitions": 7, "iterations": 7, "cpu_time": {1}, "hits": {1}}})",
                               name, time));
  }
  const auto read = read_rows(fmt::format("{}", fmt::join(rows, ",")));
  ASSERT_THAT(read, ElementsAre(is_named("a")));
  EXPECT_TRUE(read[0].times.values.empty());
  EXPECT_EQ(read[0].typical_nanoseconds, 10);
  EXPECT_EQ(read[0].times.count, 7U);
  EXPECT_EQ(read[0].times.deviation, 2);
  EXPECT_EQ(read[0].counter_values.at("hits").mean, 11);
}

TEST(google_benchmark, reads_older_and_newer_releases) {
  const auto read = read_rows(R"(
      {"name": "a", "cpu_time": 1}, {"name": "a", "cpu_time": 3, "x": -nan},
      {"name": "a_mean", "cpu_time": 2}, {"name": "a_stddev", "cpu_time": 1},
      {"name": "a", "cpu_time": 9}, {"name": "a_BigO", "big_o": "N"}, {"name": "a_RMS", "rms": 0},
      {"name": "find_mean", "cpu_time": 5}, {"name": "a_slow", "cpu_time": 6},
      {"name": "b\u00b5", "run_type": "iteration", "skipped": true, "skip_message": "no GPU", "cpu_time": 0})");
  ASSERT_THAT(read,
              ElementsAre(is_named("a"), is_named("a #2"), is_named("find_mean"), is_named("a_slow"), is_named("bµ")));
  EXPECT_THAT(read[0].times.values, ElementsAre(1, 3));
  EXPECT_EQ(read[4].skipped, "no GPU");
}

TEST(google_benchmark, a_counter_may_have_the_name_of_a_field) {
  const auto read = read_rows(R"({"name": "a", "run_type": "iteration", "iterations": 900, "cpu_time": 2,
      "time_unit": "ns", "big_o": 1.0, "cpu_time": 5.0, "iterations": 17.0, "name": 3.0, "skipped": 0.0, "label": 4.0})");
  ASSERT_THAT(read, ElementsAre(is_named("a")));
  EXPECT_EQ(read[0].typical_nanoseconds, 2);
  EXPECT_EQ(read[0].iterations, 900);
  EXPECT_EQ(read[0].counters,
            (std::map<std::string, double>{
                {"big_o", 1}, {"cpu_time", 5}, {"iterations", 17}, {"label", 4}, {"name", 3}, {"skipped", 0}}));
  EXPECT_THAT(
      refusal_of([] { read_rows(R"({"name": "a", "run_type": "iteration", "iterations": 17.0, "cpu_time": 2})"); }),
      HasSubstr("a counter has taken the place of 'iterations'"));
}

TEST(google_benchmark, appended_runs_of_one_program_are_repetitions) {
  const auto run = [](std::string_view program, int time) {
    return fmt::format(
        R"(Loading {{data}}... {{"context": {{"executable": "{}"}}, "benchmarks": [{{"name": "a", "cpu_time": {}}}]}} bye)",
        program, time);
  };
  const benchmark_file file = parse_google_benchmark(
      run(R"(C:\Users\new\b.exe)", 1) + run("other", 5) + run(R"(C:\Users\new\b.exe)", 2), "f", benchmark_clock::cpu);
  EXPECT_EQ(file.context.at("executable"), R"(C:\Users\new\b.exe)");
  ASSERT_THAT(file.benchmarks, ElementsAre(is_named("a"), is_named("a #2")));
  EXPECT_THAT(file.benchmarks[0].times.values, ElementsAre(1, 2));
}

TEST(google_benchmark, reads_csv_as_written_and_as_a_spreadsheet_saves_it) {
  const std::string written = R"(Load Average: 0.1, 0.2, 0.3
name,iterations,real_time,cpu_time,time_unit,bytes_per_second,items_per_second,label,error_occurred,error_message,"label"
"a ""x""",10,9,1.5,us,7,,"fine",,,3
"a ""x""",10,9,2.5,us,7,,"fine",,,3
"a ""x""_mean",2,9,2,us,7,,"fine",,,3
"a ""x""_stddev",2,0,0.7,us,0,,"fine",,,0
"a ""x""_cv",2,0,0.35,,0,,"fine",,,0

"b",5,1,1,ns,,,,,,
"b",5,1,2,ns,,,,,,
"b_BigO",,1,1,N,,,,,,
"c",,,,,,,,true,"no disk"
"d",,,,,,,,false,"no GPU"
)";
  std::string saved;
  for (const char letter : written)
    saved += letter == ',' ? ";" : letter == '.' ? "," : letter == '\n' ? "\r\n" : std::string(1, letter);
  std::string retyped = written;
  retyped.replace(retyped.find("name,"), 34, "Name, Iterations , REAL_TIME, Cpu_Time");
  for (const std::string& text : {written, saved, retyped}) {
    const auto read = parse_google_benchmark(text, "f", benchmark_clock::declared).benchmarks;
    ASSERT_THAT(read, ElementsAre(is_named("a \"x\""), is_named("b"), is_named("b #2"), is_named("c"), is_named("d")));
    EXPECT_THAT(read[0].times.values, ElementsAre(1500, 2500));
    EXPECT_EQ(read[0].counters, (std::map<std::string, double>{{"bytes_per_second", 7}, {"label", 3}}));
    EXPECT_EQ(read[3].error, "no disk");
    EXPECT_EQ(read[4].skipped, "no GPU");
  }
  EXPECT_EQ(parse_google_benchmark(written + written, "f", benchmark_clock::cpu).benchmarks[0].times.count, 4U);
  EXPECT_THAT(benchmark_refusal(written + "\"e\",5,1"), HasSubstr("line 14: the row is cut short"));
  EXPECT_THAT(benchmark_refusal("iterations,name,real_time,cpu_time\n"), HasSubstr("line 1: column 1 is not 'name'"));
}

TEST(google_benchmark, any_bytes_in_a_name_come_back) {
  std::string name = "\xf4\x8f\x80\x81 \xed\xa0\x80";
  for (int byte = 0; byte < 256; ++byte) name += byte == '"' || byte == '\\' ? '-' : static_cast<char>(byte);
  EXPECT_THAT(read_rows(R"({"cpu_time": 1, "name": ")" + name + "\"}"), ElementsAre(is_named(name)));
}

TEST(google_benchmark, refuses_all_but_a_whole_file) {
  const std::string whole = real_benchmark_output();
  for (std::size_t size = 1; size < whole.rfind('}'); size += 1 + size / 3) {
    EXPECT_THAT(benchmark_refusal(whole.substr(0, size)), HasSubstr("f.json is cut short")) << size;
  }
  EXPECT_THAT(benchmark_refusal(""), HasSubstr("is empty"));
  EXPECT_THAT(benchmark_refusal(whole + whole.substr(0, 7)), HasSubstr("is cut short"));
  EXPECT_THAT(benchmark_refusal("[1]"), HasSubstr("is not a file of Google Benchmark"));
  EXPECT_THAT(benchmark_refusal(std::string(100'000, '[') + std::string(100'000, ']')), HasSubstr("is not a file of"));
  EXPECT_THAT(benchmark_refusal(R"({"context": {"json_schema_version": 2}})"), HasSubstr("format 2, but"));
  EXPECT_EQ(benchmark_refusal(R"({"context": {"json_schema_version": 1}, "benchmarks": []})"), "accepted");
  for (const char* row : {"3", R"({"name": 3})", R"({"name": "a", "cpu_time": 1, "run_type": "warm-up"})",
                          R"({"name": "pytest", "stats": {}})", R"({"name": "a", "cpu_time": "1"})",
                          R"({"name": "a", "cpu_time": 1, "time_unit": "h"})"}) {
    EXPECT_THAT(refusal_of([&] { read_rows(row); }), HasSubstr("damaged in row 1")) << row;
  }
}

TEST(google_benchmark, the_fuzz_target_passes_on_its_kept_inputs) {
  EXPECT_EQ(failures_on_kept_inputs(fuzz_gate, KWISE_SOURCE_DIR "/reports/gate/fuzz/gate"), "");
}

}  // namespace
}  // namespace kwise
