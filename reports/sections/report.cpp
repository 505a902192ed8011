#include "reports/sections/report.hpp"

#include <fmt/format.h>

#include <initializer_list>

#include "reports/sections/answer.hpp"
#include "reports/sections/evidence.hpp"
#include "reports/sections/hardware.hpp"
#include "reports/sections/key_advice.hpp"
#include "reports/sections/key_sections.hpp"
#include "reports/sections/mean_ratios.hpp"
#include "reports/sections/named_families.hpp"
#include "reports/sections/priced_draw_sections.hpp"
#include "reports/sections/probe_sections.hpp"
#include "reports/sections/registered_sections.hpp"
#include "reports/sections/shard_sections.hpp"
#include "reports/sections/stress_findings.hpp"
#include "reports/sections/structure_sections.hpp"
#include "reports/sections/structure_times.hpp"
#include "reports/sections/time_by_size.hpp"
#include "reports/sections/time_tables.hpp"
#include "reports/sections/verdict_matrix.hpp"
#include "reports/views/text_views.hpp"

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

  using enum chapter_role;
  using makers = std::initializer_list<section_maker>;
  const auto add_chapter = [&](const char* title, chapter_role role, makers open, makers folded = {}) {
    chapter part{.title = title, .role = role};
    const auto add = [&](section_maker make, bool is_folded) {
      for (section& each : sections_by_machine(file, make)) {
        each.is_folded |= is_folded;
        part.sections.push_back(std::move(each));
      }
    };
    for (const section_maker make : open) add(make, false);
    for (const section_maker make : folded) add(make, true);
    add_remedy(part.sections);
    if (!part.sections.empty()) report.chapters.push_back(std::move(part));
  };
  add_chapter("Your hash", answer, {named_family_sections});
  add_chapter("Your keys", answer, {key_advice_sections}, {user_key_sections});
  add_chapter("Your table", answer, {registered_table_sections});
  // A file from before the first screen had its own experiment opens with what it does have.
  const bool has_answer = !selection(file.results).where({{"experiment", "answer"}}).empty();
  add_chapter(has_answer ? "What should I use?" : "What does a bad draw cost?", answer,
              {has_answer ? answer_sections : draw_price_sections});
  const bool opens_with_an_answer = !report.chapters.empty();
  const section_maker nothing = [](const selection& /*all*/) { return std::vector<section>(); };
  add_chapter("Where the theory bites", story, {stress_sections, draw_distribution_sections, theory_table_sections},
              {probe_growth_sections, has_answer ? draw_price_sections : nothing});
  add_chapter("What it costs here", story, {price_by_level_sections}, {time_by_size_sections, hashing_sections});
  add_chapter("Families and key sets", appendix, {},
              {probe_heat_sections, bad_key_sections, knuth_curve_sections, key_set_time_sections});
  add_chapter("The price of a bad draw", appendix, {}, {priced_draw_sections, worst_case_time_sections});
  add_chapter("The hardware", appendix, {}, {hardware_sections});
  add_chapter("Other structures", appendix, {}, {structure_sections, structure_time_sections});
  add_chapter("Claims", appendix, {verdict_matrix_sections});
  // Results from the other commands are few, and each was asked for.
  if (!opens_with_an_answer) {
    for (chapter& part : report.chapters) {
      part.role = story;
      for (section& each : part.sections) each.is_folded = false;
    }
  }
  report.chapters.push_back({"This run", machine_sections(context), opens_with_an_answer ? appendix : story});
  return report;
}

std::string opening_of(const document& report) {
  std::vector<std::string> shown;
  for (const chapter& part : report.chapters) {
    for (const section& each : part.sections) {
      if (part.role == chapter_role::answer && !each.is_folded) shown.push_back(to_terminal(each));
    }
  }
  return shown.empty() ? to_terminal(report.chapters.front().sections.front())
                       : fmt::format("{}", fmt::join(shown, "\n"));
}

}  // namespace kwise
