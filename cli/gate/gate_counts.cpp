#include "cli/gate/gate_counts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <optional>
#include <set>

#include "bench/counts/count_sheet.hpp"
#include "cli/run_plan.hpp"
#include "reports/gate/compare_results.hpp"
#include "reports/results/results_json.hpp"
#include "reports/views/text_views.hpp"
#include "support/files.hpp"
#include "support/input_error.hpp"

namespace kwise::cli {
namespace {

bool is_gated_count(const result& record) {
  return record.kind == result_kind::count && record.label("experiment") == counts_experiment;
}

results_file read_count_baseline(const std::string& path) {
  results_file file = parse_results(read_text(path, largest_results_file), path);
  if (file.results.empty() || !std::ranges::all_of(file.results, is_gated_count)) {
    throw input_error(fmt::format(
        "{} is not a baseline of counts; to compare two results files give both, and to make a baseline give --update "
        "and a new file name",
        path));
  }
  return file;
}

/// Nothing if there is no baseline yet. Whatever is refused here would otherwise be lost.
std::optional<results_file> baseline_to_update(const std::string& path, const gate_rules& rules) {
  namespace fs = std::filesystem;
  if (rules.filter) throw input_error("--update records every count, so it takes no --filter; leave one of them out");
  std::error_code ignored;
  if (path == "-" || path.empty() || (fs::exists(path, ignored) && !fs::is_regular_file(path, ignored))) {
    throw input_error(fmt::format("--update needs the name of a file, such as counts.json, not '{}'", path));
  }
  std::optional<results_file> recorded;
  try {
    if (fs::exists(path, ignored) && !fs::is_empty(path, ignored)) recorded = read_count_baseline(path);
  } catch (const input_error& error) {
    throw input_error(
        fmt::format("--update overwrites only a baseline of counts, so remove the file first if you mean "
                    "to replace it: {}",
                    error.what()));
  }
  if (!recorded) require_writable_folder(fs::absolute(path).parent_path());
  return recorded;
}

results_file baseline_to_check(const std::string& path, const gate_rules& rules) {
  if (rules.allows_vanished) {
    throw input_error(
        "a count that has vanished makes the baseline stale; record that with --update, rather than allow it");
  }
  if (std::error_code ignored; path != "-" && !std::filesystem::exists(path, ignored)) {
    throw input_error(fmt::format("there is no baseline {}; check the path, or make it with --update", path));
  }
  return read_count_baseline(path);
}

/// The baseline's own, unless --seed asks for a new one.
std::uint64_t seed_of_counts(const std::optional<results_file>& recorded, std::uint64_t asked, bool updates) {
  if (!recorded || asked == recorded->context.seed) return asked;
  if (asked == run_settings().seed) return recorded->context.seed;
  if (updates) return asked;
  throw input_error(fmt::format("the baseline holds the counts of seed {}; leave out --seed, or add --update",
                                recorded->context.seed));
}

gate_outcome every_count_added(const results_file& measured) {
  gate_outcome outcome;
  for (const result& count : measured.results) {
    outcome.changes.push_back({.name = result_name(count),
                               .kind = result_kind::count,
                               .verdict = change_verdict::added,
                               .unit = count.unit,
                               .head = count.value});
  }
  return outcome;
}

/// A new benchmark is no regression, but a count that the baseline lacks is one that nothing watches. Those of a family
/// that it has never met are let through, or each release that added one would fail every user's baseline.
void judge_unrecorded_counts(gate_outcome& outcome, const results_file& recorded, const results_file& measured) {
  std::set<std::string> of_new_families;
  for (const result& count : measured.results) {
    const auto has_its_family = [&](const result& old) { return old.label("family") == count.label("family"); };
    if (std::ranges::none_of(recorded.results, has_its_family)) of_new_families.insert(result_name(count));
  }
  std::size_t unwatched = 0;
  for (change& each : outcome.changes) {
    if (each.verdict != change_verdict::added) continue;
    each.remark = "not in the baseline";
    if (of_new_families.contains(each.name)) {
      ++unwatched;
    } else {
      each.verdict = change_verdict::changed;
    }
  }
  if (unwatched != 0) {
    outcome.warnings.push_back(fmt::format(
        "The baseline has no counts for some families, so {} went unchecked. --update records them.", unwatched));
  }
}

}  // namespace

gate_outcome gate_counts::run(const std::string& baseline, const gate_rules& rules, const common_flags& common,
                              const console& io) const {
  const std::optional<results_file> recorded =
      updates_ ? baseline_to_update(baseline, rules) : baseline_to_check(baseline, rules);
  const std::uint64_t seed = seed_of_counts(recorded, common.settings.seed, updates_);

  results_file measured = run_plan(steps_(seed), {.seed = seed}, io);
  if (!measured.context.complete) throw interrupted();
  measured.context = {.seed = seed};

  const std::string head_name = "this build";
  gate_outcome outcome =
      recorded && recorded->context.seed == seed
          ? compare_results({baseline, {measured.context, recorded->results}}, {head_name, measured}, rules)
          : every_count_added(measured);
  outcome.evidence = gate_evidence::exact_counts;
  outcome.base_name = baseline;
  outcome.head_name = head_name;
  if (common.settings.level != effort::standard) outcome.warnings.emplace_back("--effort does not change the counts.");
  if (!updates_) {
    judge_unrecorded_counts(outcome, *recorded, measured);
    if (std::ranges::any_of(outcome.changes, [&](const change& each) { return rules.fails(each); })) {
      outcome.warnings.emplace_back("If these changes are meant, record them with --update, and commit the baseline.");
    }
  } else if (recorded != measured) {
    write_file(baseline, to_json(measured));
    io.err << fmt::format("Recorded {} counts in {}.\n", measured.results.size(), printable(baseline));
  } else {
    io.err << fmt::format("{} is up to date, and was left as it is.\n", printable(baseline));
  }
  return outcome;
}

}  // namespace kwise::cli
