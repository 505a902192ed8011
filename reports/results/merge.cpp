#include "reports/results/merge.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>
#include <vector>

#include "reports/results/joined_results.hpp"
#include "reports/results/recording.hpp"
#include "reports/results/shard_merge.hpp"
#include "support/input_error.hpp"

namespace kwise {
namespace {

using measurement_name = std::pair<label_set, std::string>;

bool has_timings(const named_results* part) {
  return std::ranges::count(part->file.results, result_kind::timing, &result::kind) != 0;
}

results_file merge_whole_runs(const std::vector<const named_results*>& parts) {
  const auto first_timed = std::ranges::find_if(parts, has_timings);
  const named_results& lead = first_timed == parts.end() ? *parts.front() : **first_timed;
  results_file described{.context = lead.file.context};
  recorder sink(described);
  detail::joined_results joined;
  std::map<measurement_name, std::pair<const named_results*, const result*>> seen;
  for (const named_results* part : parts) {
    const run_context& context = part->file.context;
    if (const std::string builds = detail::build_difference(lead.file.context, context);
        has_timings(part) && !builds.empty()) {
      throw input_error(fmt::format("{} and {} hold times from different builds ({}); report each by itself", lead.name,
                                    part->name, builds));
    }
    described.context.complete = described.context.complete && context.complete;
    for (const std::string& note : context.notes) sink.note(note);
    if (context.seed != lead.file.context.seed || context.effort != lead.file.context.effort) {
      sink.note(
          fmt::format("The results from {} have seed {} and {} effort.", part->name, context.seed, context.effort));
    }
    for (const result& record : part->file.results) {
      const auto [other_part, other] = seen.try_emplace({record.labels, record.metric}, part, &record).first->second;
      if (other_part == part || detail::is_ladder(record)) {
        joined.add(part->file, record);
      } else if (*other != record) {
        throw input_error(fmt::format(
            "{} and {} give different values of {} for the same measurement; give just those two to compare them",
            other_part->name, part->name, record.metric));
      }
    }
  }
  return std::move(joined).finish(std::move(described.context));
}

std::map<measurement_name, const result*> measurements_in(const results_file& file) {
  std::map<measurement_name, const result*> found;
  for (const result& record : file.results) {
    if (!detail::is_ladder(record)) found.try_emplace({record.labels, record.metric}, &record);
  }
  return found;
}

}  // namespace

results_file merge_results(std::span<const named_results> parts) {
  if (parts.size() == 1) return parts.front().file;
  std::vector<const named_results*> runs;
  for (const named_results& part : parts) {
    if (!part.file.context.shard) runs.push_back(&part);
  }
  if (runs.size() == parts.size()) return merge_whole_runs(runs);
  named_results shards{"the shards", join_shards(parts)};
  if (runs.empty()) return std::move(shards.file);
  runs.insert(runs.begin(), &shards);
  return merge_whole_runs(runs);
}

bool measure_the_same(const results_file& a, const results_file& b) {
  if (const auto &first = a.context.shard, &second = b.context.shard; first && second) {
    const bool is_doubled = first->count > 1 && detail::build_difference(a.context, b.context).empty();
    if (first->index != second->index || first->count != second->count || is_doubled) return false;
  }
  const auto in_a = measurements_in(a);
  const auto in_b = measurements_in(b);
  std::size_t shared = 0;
  for (const auto& [name, record] : in_a) {
    const auto other = in_b.find(name);
    if (other == in_b.end()) continue;
    if (*other->second != *record) return true;
    ++shared;
  }
  return 2 * shared > in_a.size() + in_b.size() - shared;
}

}  // namespace kwise
