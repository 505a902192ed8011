#include "reports/results/shard_merge.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "reports/results/joined_results.hpp"
#include "reports/results/recording.hpp"
#include "support/input_error.hpp"

namespace kwise {
namespace {

struct shard_file {
  const named_results* part;
  const shard_record* shard;
};

std::vector<shard_file> shards_in_order(std::span<const named_results> parts) {
  std::vector<shard_file> shards;
  for (const named_results& part : parts) {
    if (const auto& shard = part.file.context.shard) shards.push_back({&part, &*shard});
  }
  std::ranges::stable_sort(shards, {}, [](const shard_file& each) { return each.shard->index; });
  return shards;
}

/// Empty if they are parts of one run.
std::string run_difference(const shard_file& a, const shard_file& b) {
  const run_context& first = a.part->file.context;
  const run_context& second = b.part->file.context;
  if (a.shard->command != b.shard->command) {
    return fmt::format("different plans ('{}' and '{}')", a.shard->command, b.shard->command);
  }
  if (a.shard->count != b.shard->count) {
    return fmt::format("different plans (split into {} and into {})", a.shard->count, b.shard->count);
  }
  if (first.effort != second.effort)
    return fmt::format("different plans ({} and {} effort)", first.effort, second.effort);
  if (first.seed != second.seed) return fmt::format("different seeds ({} and {})", first.seed, second.seed);
  if (const std::string builds = detail::build_difference(first, second); !builds.empty()) {
    return fmt::format("different builds ({})", builds);
  }
  return a.shard->plan == b.shard->plan ? "" : "different plans (one command gave other steps: do its files differ?)";
}

void require_one_run(const std::vector<shard_file>& shards) {
  for (std::size_t i = 1; i < shards.size(); ++i) {
    const std::string& name = shards[i].part->name;
    if (const std::string difference = run_difference(shards[0], shards[i]); !difference.empty()) {
      throw input_error(fmt::format("{} and {} are shards of {}; give the shards of one run, or run these again alike",
                                    shards[0].part->name, name, difference));
    }
    if (shards[i].shard->index == shards[i - 1].shard->index) {
      throw input_error(fmt::format("{} and {} are both shard {} of {}; give each shard once", shards[i - 1].part->name,
                                    name, shards[i].shard->index, shards[i].shard->count));
    }
  }
}

struct step_results {
  std::size_t number;
  std::size_t next_number;  ///< of the shard's next step
  const results_file* from;
  std::span<const result> results;
};

void add_steps_of(const shard_file& each, std::vector<step_results>& steps) {
  const std::vector<shard_step>& listed = each.shard->steps;
  std::span<const result> left = each.part->file.results;
  std::size_t i = 0;
  for (; i < listed.size() && listed[i].results <= left.size(); ++i) {
    steps.push_back({listed[i].number, listed[std::min(i + 1, listed.size() - 1)].number, &each.part->file,
                     left.first(listed[i].results)});
    left = left.subspan(listed[i].results);
  }
  if (i != listed.size() || !left.empty()) {
    throw input_error(
        fmt::format("{} has other results than its shard recorded; give the file as it was written", each.part->name));
  }
}

}  // namespace

results_file join_shards(std::span<const named_results> parts) {
  const std::vector<shard_file> shards = shards_in_order(parts);
  require_one_run(shards);
  std::vector<step_results> steps;
  for (const shard_file& each : shards) add_steps_of(each, steps);
  // Of a step that several shards repeated, the copy that comes first is the one that the plan's next step built on.
  std::ranges::stable_sort(steps, {},
                           [](const step_results& each) { return std::pair(each.number, each.next_number); });

  detail::joined_results joined;
  for (const step_results& each : steps) {
    for (const result& record : each.results) joined.add(*each.from, record);
  }
  results_file file = std::move(joined).finish(shards.at(0).part->file.context);
  recorder sink(file);
  for (const shard_file& each : shards) {
    for (const std::string& note : each.part->file.context.notes) sink.note(note);
  }
  for (const std::string& gap : shard_gaps(parts)) {
    file.context.complete = false;
    sink.note(gap);
  }
  return file;
}

std::vector<std::string> shard_gaps(std::span<const named_results> parts) {
  const std::vector<shard_file> shards = shards_in_order(parts);
  if (shards.empty()) return {};
  const std::size_t count = shards.front().shard->count;
  std::vector<std::string> gaps;
  std::vector<std::string> missing;
  std::size_t seen = 0;
  const auto add_missing_up_to = [&](std::size_t last) {
    if (last > seen)
      missing.push_back(last == seen + 1 ? std::to_string(last) : fmt::format("{} to {}", seen + 1, last));
  };
  for (const shard_file& each : shards) {
    add_missing_up_to(each.shard->index - 1);
    seen = each.shard->index;
    if (!each.part->file.context.complete) gaps.push_back(fmt::format("Shard {} of {} was interrupted.", seen, count));
  }
  add_missing_up_to(count);
  if (!missing.empty()) {
    const bool is_one = shards.size() + 1 == count;
    gaps.insert(gaps.begin(), fmt::format("{} {} of {} {} missing.", is_one ? "Shard" : "Shards",
                                          fmt::join(missing, ", "), count, is_one ? "is" : "are"));
  }
  return gaps;
}

}  // namespace kwise
