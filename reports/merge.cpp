#include "reports/merge.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <tuple>

#include "reports/input_error.hpp"
#include "reports/recording.hpp"

namespace kwise {
namespace {

bool has_timings(const named_results& part) {
  return std::ranges::count(part.file.results, result_kind::timing, &result::kind) != 0;
}

auto machine_and_build(const run_context& context) {
  return std::tie(context.cpu, context.compiler, context.flags, context.commit, context.libraries);
}

}  // namespace

results_file merge_results(std::span<const named_results> parts) {
  if (parts.size() == 1) return parts.front().file;
  const auto first_timed = std::ranges::find_if(parts, has_timings);
  const named_results& lead = first_timed == parts.end() ? parts.front() : *first_timed;
  results_file merged{.context = lead.file.context};
  recorder sink(merged);
  std::map<std::pair<label_set, std::string>, std::pair<const named_results*, const result*>> seen;
  bool has_ladder = false;
  for (const named_results& part : parts) {
    const run_context& context = part.file.context;
    if (has_timings(part) && machine_and_build(context) != machine_and_build(lead.file.context)) {
      throw input_error(fmt::format("{} and {} hold times from different machines or builds; report each by itself",
                                    lead.name, part.name));
    }
    merged.context.complete = merged.context.complete && context.complete;
    for (const std::string& note : context.notes) sink.note(note);
    if (context.seed != merged.context.seed || context.effort != merged.context.effort) {
      sink.note(
          fmt::format("The results from {} have seed {} and {} effort.", part.name, context.seed, context.effort));
    }
    // Every sweep measures the machine's caches again. The first measurement serves for all.
    const bool skips_ladder = has_ladder;
    for (const result& record : part.file.results) {
      if (record.label("experiment") == "ladder") {
        has_ladder = true;
        if (skips_ladder) continue;
      }
      const auto [entry, is_new] = seen.try_emplace({record.labels, record.metric}, &part, &record);
      if (is_new) {
        sink.add(record);
      } else if (*entry->second.second != record) {
        throw input_error(
            fmt::format("{} and {} give different values of {} for the same measurement; report each by itself",
                        entry->second.first->name, part.name, record.metric));
      }
    }
  }
  return merged;
}

}  // namespace kwise
