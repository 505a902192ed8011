#include "cli/report/report_flags.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <iterator>

#include "baselines/subjects/family_subject.hpp"
#include "bench/keys/vetting.hpp"
#include "bench/plans/family_times.hpp"
#include "bench/plans/key_report.hpp"
#include "bench/plans/probe_report.hpp"
#include "bench/plans/registered_table_steps.hpp"
#include "bench/plans/stress_steps.hpp"
#include "bench/plans/structure_report.hpp"
#include "bench/plans/timing_report.hpp"
#include "bench/timing/contender.hpp"
#include "props/check/check.hpp"
#include "props/check/verdict_matrix_steps.hpp"
#include "props/read/open_reader.hpp"

namespace kwise::cli {
namespace {

plan whole_report_steps(const run_settings& settings) {
  plan steps = registered_table_steps(settings);
  append(steps, timing_report_steps(settings));
  append(steps, linear_probing_report_steps(settings));
  append(steps, structure_report_steps(settings));
  append(steps, verdict_matrix_steps(settings));
  return steps;
}

/// A claim is about the user's own families or, if there are none, about those of the catalog that were named.
plan named_verdict_steps(const family_choice& named, std::optional<claim> claimed, const run_settings& settings) {
  plan steps;
  steps.reserve(named.own.size());
  for (const auto& family : named.own) {
    // A program cannot be timed, and a narrowed family of the catalog has no file.
    std::error_code is_absent;
    const bool is_readable = family->timed && std::filesystem::is_regular_file(family->name(), is_absent);
    steps.push_back(
        named_verdict_step(family->box, family->name(), claimed, settings,
                           is_readable ? read::open_reader(family->name(), *family->box, settings.seed) : nullptr));
  }
  if (!claimed || !named.own.empty()) return steps;
  for (const std::string& name : named.listed)
    steps.push_back(named_verdict_step(family_subject(timed_family(name)), name, claimed, settings));
  return steps;
}

}  // namespace

std::vector<flag> report_flags::flags() {
  std::vector<flag> all = keys_.flags("Report on these keys, and say which family suits them");
  all.push_back({"--family", "NAME|FILE",
                 "Report on your own .c or .cc file or shared library, which runs its code, or on a built-in family",
                 &families_});
  all.push_back({"--claim", "CLAIM", "Its claim, such as 4-independent; without it, a profile", &claim_});
  std::ranges::move(subject_.flags(), std::back_inserter(all));
  all.push_back(subject_.home_flag());
  return all;
}

void report_flags::require_none_given() {
  const std::vector<flag> all = flags();
  if (const auto given = std::ranges::find_if(all, &flag::was_given); given != all.end()) {
    throw input_error(
        fmt::format("{} says what to measure, but results files were given; leave out one or the other, and repeat {} "
                    "for each value",
                    given->name, given->name));
  }
}

plan report_flags::steps(const run_settings& settings, std::ostream& err) {
  if (claim_ && families_.empty()) throw input_error("--claim is about a hash; name one with --family");
  const std::optional<claim> claimed = claim_ ? std::optional(check::parse_claim(*claim_)) : std::nullopt;
  // A user's processes are copies of this one, so they start before it holds any keys.
  const family_choice named = subject_.choose(families_);
  for (const std::string& name : named.listed) timed_family(name);
  const auto key_sets = keys_.sources(err);
  if (named.empty() && key_sets.empty()) return whole_report_steps(settings);
  if (named.empty()) {
    plan steps = key_report_steps(key_sets, {}, settings);
    append(steps, registered_table_key_steps(key_sets, settings));
    return steps;
  }

  // The checker comes first: if a hash is going to crash on some odd key, it is best known at once.
  plan steps{introduction_step(named)};
  append(steps, named_verdict_steps(named, claimed, settings));
  if (key_sets.empty()) {
    append(steps, named_stress_steps(named, settings));
    append(steps, family_probe_report_steps(named, settings));
    append(steps, family_time_steps(named, settings));
  } else {
    append(steps, key_report_steps(key_sets, named, settings));
    append(steps, registered_table_key_steps(key_sets, settings));
  }
  append(steps, verdict_matrix_steps(settings));
  return steps;
}

}  // namespace kwise::cli
