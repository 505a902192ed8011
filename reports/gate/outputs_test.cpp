#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cstdlib>

#include "reports/gate/data_outputs.hpp"
#include "reports/gate/side_by_side.hpp"
#include "reports/gate/summary.hpp"
#include "reports/gate/text_outputs.hpp"
#include "reports/views/page.hpp"
#include "reports/views/text_views.hpp"
#include "support/files.hpp"
#include "support/scratch_folder.hpp"

namespace kwise {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;

change timed_change(const std::string& name, change_verdict verdict, double ratio) {
  return {name,    result_kind::timing,
          verdict, "ns",
          900,     900 * ratio,
          ratio,   interval{ratio - 0.01, ratio + 0.01, 0.99206},
          0.05,    5};
}

gate_outcome awkward_outcome() {
  const std::string name = "=1+1|</script>]]>\"q\",'&amp;\n\r\x1b[2J\x01\xff\xc2\x9b\xef\xbf\xbf µ";
  gate_outcome outcome{.base_name = name, .head_name = name, .warnings = {name}, .context = {{name, name, name}}};
  outcome.changes = {timed_change("open", change_verdict::inconclusive, 1.05),
                     timed_change(name, change_verdict::slower, 2),
                     timed_change("rate", change_verdict::faster, 2),
                     {.name = " @gone", .verdict = change_verdict::vanished, .base = 1}};
  outcome.changes[1].remark = name + name;
  outcome.changes[2].higher_is_better = true;
  return outcome;
}

TEST(gate_outputs, the_terminal_shows_the_worst_first_and_folds_the_rest) {
  gate_outcome outcome{.base_name = "a", .head_name = "b", .warnings = {"Weak."}};
  outcome.changes.resize(300, {.name = "same", .kind = result_kind::count, .verdict = change_verdict::unchanged});
  outcome.changes.insert(outcome.changes.end(), {timed_change("slow", change_verdict::slower, 1.5),
                                                 timed_change("slowest", change_verdict::slower, 2),
                                                 {"probes", result_kind::count, change_verdict::changed, "", 1.50001,
                                                  1.50002, 1.50002 / 1.50001}});
  EXPECT_EQ(to_terminal(outcome, {}, colouring::plain), R"(Base: a. Head: b.

verdict  name     base     head     change    interval
changed  probes   1.50001  1.50002  +0.0007%
slower   slowest  900 ns   1.80 µs  +100.0%   [+99.0%, +101.0%] at 99.2%
slower   slow     900 ns   1.35 µs  +50.0%    [+49.0%, +51.0%] at 99.2%

Not shown: 300 unchanged. --json and --csv list them all.
Warning: Weak.
The gate fails: 1 changed, 2 slower, 300 unchanged.
)");
  EXPECT_THAT(to_terminal(outcome, {}, colouring::coloured), HasSubstr("\x1b[31mslower\x1b[0m   slowest"));
}

TEST(gate_outputs, markdown_stays_short_and_counts_what_it_leaves_out) {
  gate_outcome outcome;
  outcome.changes.resize(5000, timed_change("slow", change_verdict::slower, 2));
  EXPECT_THAT(to_markdown(outcome, {}), HasSubstr("Not shown: 4960 slower."));
  EXPECT_THAT(to_terminal(outcome, {}, colouring::plain), Not(HasSubstr("Not shown")));
}

TEST(gate_outputs, an_interrupted_gate_passes_in_no_format) {
  const gate_outcome outcome{.complete = false};
  EXPECT_THAT(to_markdown(outcome, {}), HasSubstr("interrupted"));
  EXPECT_THAT(to_json(outcome, {}), HasSubstr(R"("passed": false)"));
  EXPECT_THAT(to_junit(outcome, {}), HasSubstr(R"(errors="1")"));
}

TEST(gate_outputs, names_stay_text_for_people) {
  const gate_outcome outcome = awkward_outcome();
  const document page = compose_comparison(outcome);
  for (const std::string& markdown : {to_markdown(outcome, {}), to_markdown(page)}) {
    EXPECT_THAT(markdown, HasSubstr(R"(| =1+1\|\</script\>\]\]\>"q",'\&amp;   \[2J �   µ |)"));
    EXPECT_THAT(markdown, Not(ContainsRegex(R"([^\]<)")));
  }
  const std::string html = to_html(page);
  EXPECT_THAT(html, HasSubstr("=1+1|&lt;/script&gt;]]&gt;&quot;q&quot;,&#39;&amp;amp;"));
  EXPECT_THAT(html, Not(HasSubstr("|</script>")));
  for (const std::string& text : {html, to_terminal(outcome, {}, colouring::plain)}) {
    EXPECT_EQ(text.find_first_of("\x1b\x01\xff"), std::string::npos);
  }
}

TEST(gate_outputs, other_parsers_read_the_names_back) {
  const gate_outcome outcome = awkward_outcome();
  const scratch_folder folder;
  folder.file("json", to_json(outcome, {}));
  folder.file("csv", to_csv(outcome, {}));
  folder.file("xml", to_junit(outcome, {}));
  folder.file("github", to_github_benchmark(outcome));
  folder.file("read.py", R"py(
import csv, json, xml.etree.ElementTree as xml
exact = '=1+1|</script>]]>"q",\'&amp;\n\r\x1b[2J\x01\ufffd\x9b\uffff \xb5'
shown = '=1+1|</script>]]>"q",\'&amp;   [2J \ufffd   \xb5'
def text(path): return open(path, encoding='utf-8', newline='')
gate, rows, github = json.load(text('json')), list(csv.DictReader(text('csv'))), json.load(text('github'))
suite = xml.parse('xml').getroot()[0]
print(gate['format'], gate['passed'], gate['changes'][1]['name'] == exact, gate['changes'][1]['ratio'], gate['changes'][0]['head'])
print(list(rows[0]) == list(gate['changes'][0]), rows[0]['name'], rows[1]['name'] == "'" + shown, rows[1]['head'])
print(suite.get('tests'), suite.get('failures'), suite.get('skipped'), suite[1].get('name') == shown, [case[0].tag for case in suite[:4]])
print([(entry['value'], entry['unit']) for entry in github], github[1]['name'] == exact)
)py");
  ASSERT_EQ(std::system(fmt::format("cd '{}' && python3 read.py > answer", folder.path().string()).c_str()), 0);
  EXPECT_EQ(read_text(folder.path() / "answer", 1000), R"(1 False True 2 None
True ' @gone True 1800
4 2 1 True ['failure', 'failure', 'skipped', 'system-out']
[(945, 'ns'), (1800, 'ns')] True
)");
}

}  // namespace
}  // namespace kwise
