#include "reports/sections/report.hpp"

#include <fmt/format.h>

#include <initializer_list>

#include "reports/sections/answer.hpp"
#include "reports/sections/hardware.hpp"
#include "reports/sections/key_advice.hpp"
#include "reports/sections/key_sections.hpp"
#include "reports/sections/named_families.hpp"
#include "reports/sections/probe_sections.hpp"
#include "reports/sections/registered_sections.hpp"
#include "reports/sections/shard_sections.hpp"
#include "reports/sections/structure_sections.hpp"
#include "reports/sections/structure_times.hpp"
#include "reports/sections/time_by_size.hpp"
#include "reports/sections/time_tables.hpp"
#include "reports/sections/verdict_matrix.hpp"

namespace kwise {

document compose_report(const results_file& file) {
  const run_context& context = file.context;
  document report{.title = "kwise: what limited independence costs and buys",
                  .subtitle = fmt::format("{} · {} · seed {} · {} effort", context.cpu, context.date, context.seed,
                                          context.effort)};
  if (!context.complete)
    report.warnings.emplace_back("Parts of this report are missing: the run was interrupted, or lacks a shard.");
  if (context.shard && context.shard->count > 1) {
    report.warnings.push_back(
        fmt::format("This is only shard {} of {}. For the whole report, give every shard's file to 'kwise report'.",
                    context.shard->index, context.shard->count));
  }
  if (!context.machines.empty()) {
    report.warnings.push_back(fmt::format(
        "The times come from {} machines. Each section has the times of one, which its title names: do not compare "
        "nanoseconds between two machines' sections.",
        context.machines.size()));
  }
  if (context.effort == "quick")
    report.warnings.emplace_back("This is a quick run: its sizes are small and its intervals wide.");

  const auto add_chapter = [&](const char* title, std::initializer_list<section_maker> makers) {
    chapter part{title};
    for (const section_maker make : makers) {
      for (section& each : sections_by_machine(file, make)) part.sections.push_back(std::move(each));
    }
    if (!part.sections.empty()) report.chapters.push_back(std::move(part));
  };
  add_chapter("Your hash", {named_family_sections});
  add_chapter("Your keys", {key_summary_sections, user_key_sections});
  add_chapter("Your table", {registered_table_sections});
  add_chapter("The answer", {answer_sections});
  add_chapter("Where the theory bites", {theory_table_sections, probe_growth_sections, draw_distribution_sections});
  add_chapter("Time against size", {time_by_size_sections, hashing_sections});
  add_chapter("Families and key sets",
              {probe_heat_sections, bad_key_sections, knuth_curve_sections, key_set_time_sections});
  add_chapter("The price of a bad draw", {priced_draw_sections, worst_case_time_sections});
  add_chapter("The hardware", {hardware_sections});
  add_chapter("Other structures", {structure_sections, structure_time_sections});
  add_chapter("Claims", {verdict_matrix_sections});
  report.chapters.push_back({"This run", machine_sections(context)});
  add_chapter("Which family suits your keys", {key_advice_sections});
  return report;
}

}  // namespace kwise
