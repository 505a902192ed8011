#include <gmock/gmock.h>

#include <csignal>

#include "cli/run_plan.hpp"
#include "cli/testing/command_run.hpp"
#include "reports/results/selection.hpp"
#include "reports/sections/report.hpp"
#include "reports/views/page.hpp"
#include "reports/views/testing/browser.hpp"
#include "reports/views/testing/terminal_text.hpp"
#include "reports/views/text_views.hpp"
#include "reports/views/wrapping.hpp"

namespace kwise::cli {
namespace {

std::string file_text(const std::filesystem::path& path) { return read_bytes(path, 1 << 26); }

TEST(kwise_report, a_whole_quick_run_gives_a_page_whose_charts_all_draw) {
  const scratch_folder folder;
  const command_run run({"report", "--effort", "quick", "--out", folder.path()});
  ASSERT_EQ(run.code, exit_code::fine) << run.err.str();
  EXPECT_THAT(run.out.str(), testing::HasSubstr((folder.path() / "index.html").string()));
  const std::string opening = run.out.str().substr(0, run.out.str().find("The report is in"));
  EXPECT_LE(widest_line(opening + run.err.str()), terminal_columns);
  const std::string summary = file_text(folder.path() / "summary.md");
  for (const std::string& text : {unwrapped(opening), summary})
    EXPECT_THAT(text, testing::HasSubstr("If you cannot vouch for your keys, use"));
  EXPECT_THAT(summary,
              testing::AllOf(testing::HasSubstr("## What it costs here"), testing::Not(testing::HasSubstr("ladder"))));
  EXPECT_THAT(summary, testing::HasSubstr("    kwise stress identity --slots 2^10 --effort quick\n"));
  EXPECT_THAT(opening, testing::Not(testing::HasSubstr("not timed")));
  EXPECT_THAT(file_text(folder.path() / "details.md"), testing::HasSubstr("The latency ladder"));

  results_file file = parse_results(file_text(folder.path() / "results.json"), "results.json");
  const document report = compose_report(file);
  EXPECT_EQ(to_html(report), file_text(folder.path() / "index.html"));
  EXPECT_EQ(report.chapters.size(), 9U);
  int charts = 0;
  for (const chapter& part : report.chapters) {
    for (const section& each : part.sections) {
      charts += each.plot ? 1 : 0;
      EXPECT_FALSE(each.finding.empty() || each.numbers.rows.empty()) << each.title;
      EXPECT_THAT(each.finding, testing::Not(testing::ContainsRegex("\\b(nan|inf)\\b")));
    }
  }
  EXPECT_EQ(ask_browser(to_html(report), 360, R"(
      return `${errors.length} errors, ${page.document.querySelectorAll('canvas[data-points]').length} charts, ` +
             `overflows ${page.document.documentElement.scrollWidth > 360}`;)"),
            "0 errors, " + std::to_string(charts) + " charts, overflows false");

  // The command beside a finding repeats its counts.
  const results_file again =
      command_run({"stress", "fibonacci", "--slots", "2^10", "--effort", "quick", "--json"}).results();
  for (const result* ratio : selection(again.results).metric("cost_ratio"))
    EXPECT_THAT(file.results, testing::Contains(*ratio));

  // With every interval too wide to tell anything, nothing may be called the same.
  results_file vague = file;
  for (result& each : vague.results) {
    if (each.bounds) each.bounds = interval{each.value / 1e4, each.value * 1e4};
  }
  EXPECT_THAT(to_markdown(compose_report(vague)),
              testing::Not(testing::ContainsRegex("within 5%|(takes?|is) [0-9.,]+×")));

  // Ctrl-C may come after any result, and a file may hold any part of a run.
  const std::vector<result> whole = file.results;
  for (std::size_t cut = 1; cut < whole.size(); cut += whole.size() / 6) {
    for (const auto& part :
         {std::span(whole).first(cut), std::span(whole).subspan(cut, std::min<std::size_t>(40, whole.size() - cut))}) {
      file.results.assign(part.begin(), part.end());
      EXPECT_EQ(compose_report(file).chapters.back().title, "This run");
    }
  }
}

TEST(kwise_report, reads_saved_results_and_keeps_those_it_replaces) {
  const scratch_folder folder;
  const auto probes_of = [&](const char* family) {
    return folder.file(family, command_run({"probes", family, "--slots", "64", "--draws", "20", "--json"}).out.str());
  };
  const std::string first = probes_of("poly2");
  const std::string out = folder.path() / "out";
  ASSERT_EQ(command_run({"report", first, "--out", out}).code, exit_code::fine);
  const command_run both({"report", first, probes_of("poly5"), "--out", out, "--json"});
  EXPECT_EQ(both.out.str(), file_text(out + "/results.json"));
  EXPECT_EQ(file_text(out + "/results.previous.json"), file_text(first));
  EXPECT_THAT(file_text(out + "/index.html"),
              testing::AllOf(testing::HasSubstr(">poly2"), testing::HasSubstr(">poly5")));
}

TEST(kwise_report, shows_two_runs_of_the_same_things_side_by_side_and_leaves_them_as_they_are) {
  const scratch_folder folder;
  const auto probes_with = [](const char* seed) {
    return command_run({"probes", "poly2", "--slots", "64", "--draws", "20", "--seed", seed, "--json"}).out.str();
  };
  const auto benchmark_taking = [](const std::string& time) {
    return R"({"context": {}, "benchmarks": [{"name": "find", "iterations": 9, "time_unit": "ns", "real_time": )" +
           time + R"(, "cpu_time": )" + time + "}]}";
  };
  for (const auto& [before, after] : {std::pair(probes_with("1"), probes_with("2")),
                                      {probes_with("1"), probes_with("1")},
                                      {benchmark_taking("5"), benchmark_taking("6")}}) {
    const command_run run(
        {"report", folder.file("results.json", before), folder.file("new.json", after), "--out", folder.path()});
    EXPECT_EQ(run.code, exit_code::fine);
    EXPECT_THAT(run.err.str(), testing::HasSubstr("side by side"));
    EXPECT_THAT(file_text(folder.path() / "index.html"), testing::HasSubstr("new.json"));
    EXPECT_EQ(file_text(folder.path() / "results.json"), before);
  }
  EXPECT_THAT(command_run({"report", folder.path() / "new.json"}).err.str(), testing::HasSubstr("give OLD and NEW"));
}

TEST(run_plan, ctrl_c_keeps_the_results_so_far_and_marks_them_incomplete) {
  const plan steps{{"first", 1, [](recorder& sink) { sink.add({.metric = "kept"}); }},
                   {"second", 1, [](recorder& /*sink*/) { std::raise(SIGINT); }},
                   {"third", 1, [](recorder& sink) { sink.add({.metric = "never reached"}); }}};
  std::ostringstream text;
  const results_file file = parse_results(to_json(run_plan(steps, {}, {text, text})), "the results");
  EXPECT_THAT(file.results, testing::ElementsAre(testing::Field(&result::metric, "kept")));
  EXPECT_EQ(exit_code_of(file), exit_code::interrupted);
  EXPECT_THAT(text.str(), testing::HasSubstr("[1/3] about 0:04 left: first"));
  EXPECT_THAT(compose_report(file).warnings, testing::Contains(testing::HasSubstr("interrupted")));
}

}  // namespace
}  // namespace kwise::cli
