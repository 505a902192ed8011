#include "reports/sections/shard_sections.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <string>
#include <utility>

#include "reports/sections/machine.hpp"

namespace kwise {
namespace {

std::string words_of(const section& shown) {
  std::string words = fmt::format("{}\n{}\n{}\n", shown.title, shown.finding, shown.method);
  for (const std::string& remark : shown.remarks) words += remark + '\n';
  for (const auto& row : shown.numbers.rows) {
    for (const table_cell& cell : row) words += cell.text + '\n';
  }
  return words;
}

section on_machine(section shown, std::size_t machine) {
  shown.title += fmt::format(" (machine {})", machine);
  return shown;
}

}  // namespace

std::vector<section> sections_by_machine(const results_file& file, section_maker make) {
  const selection all(file.results);
  if (file.context.machines.empty()) return make(all);
  const auto make_for = [&](std::size_t machine) {
    return make(all.filter([=](const result& each) { return each.machine == 0 || each.machine == machine; }));
  };
  std::vector<section> of_counts = make_for(0);
  std::vector<std::string> count_words(of_counts.size());
  std::ranges::transform(of_counts, count_words.begin(), words_of);

  std::vector<section> sections;
  std::set<std::string> timed_titles;
  for (std::size_t machine = 1; machine <= file.context.machines.size(); ++machine) {
    for (section& each : make_for(machine)) {
      if (std::ranges::count(count_words, words_of(each)) != 0) continue;
      timed_titles.insert(each.title);
      sections.push_back(on_machine(std::move(each), machine));
    }
  }
  // Shown no times, a section might say that nothing was timed.
  for (section& each : of_counts) {
    if (!timed_titles.contains(each.title)) sections.push_back(std::move(each));
  }
  return sections;
}

std::vector<section> machine_sections(const run_context& context) {
  if (context.machines.empty()) return {machine_section(context)};
  std::vector<section> sections;
  run_context one = context;
  for (const machine_record& each : context.machines) {
    one.cpu = each.cpu;
    one.cores = each.cores;
    one.caches = each.caches;
    one.vector_path = each.vector_path;
    sections.push_back(on_machine(machine_section(one), sections.size() + 1));
    one.notes.clear();
  }
  return sections;
}

}  // namespace kwise
