#include "reports/results/joined_results.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

namespace kwise::detail {
namespace {

machine_record machine_that_timed(const result& record, const run_context& context) {
  if (record.machine != 0) return context.machines.at(record.machine - 1);
  return {context.machine, context.cpu, context.cores, context.caches, context.vector_path};
}

std::string each_once(const std::vector<machine_record>& machines, std::string machine_record::*field) {
  std::vector<std::string> distinct;
  for (const machine_record& each : machines) {
    if (std::ranges::count(distinct, each.*field) == 0) distinct.push_back(each.*field);
  }
  return fmt::to_string(fmt::join(distinct, "; "));
}

}  // namespace

std::string build_difference(const run_context& a, const run_context& b) {
  std::vector<std::string> differences;
  const auto compare = [&](const char* what, const auto& first, const auto& second) {
    if (first != second) differences.push_back(fmt::format("{} {} and {}", what, first, second));
  };
  compare("versions", a.version, b.version);
  compare("commits", a.commit, b.commit);
  compare("compilers", a.compiler, b.compiler);
  compare("flags", a.flags, b.flags);
  compare("libraries", a.libraries, b.libraries);
  return fmt::to_string(fmt::join(differences, "; "));
}

void joined_results::add(const results_file& from, result record) {
  if (record.kind == result_kind::timing) {
    const machine_record machine = machine_that_timed(record, from.context);
    record.machine = static_cast<std::size_t>(std::ranges::find(machines_, machine) - machines_.begin()) + 1;
    if (record.machine > machines_.size()) machines_.push_back(machine);
  }
  if (is_ladder(record)) {
    if (ladder_source_.try_emplace(record.machine, &from).first->second != &from) return;
    // Only this is measured on more than one machine, and no two results of a file should have the same name.
    record.labels.erase("machine");
    if (record.machine > 1) record.labels["machine"] = record.machine;
  }
  results_.push_back(std::move(record));
}

results_file joined_results::finish(run_context context) && {
  context.shard.reset();
  context.machines.clear();
  if (!machines_.empty()) {
    const machine_record common = machines_.size() == 1 ? machines_.front() : machine_record{};
    context.machine = common.machine;
    context.cpu = each_once(machines_, &machine_record::cpu);
    context.cores = common.cores;
    context.caches = common.caches;
    context.vector_path = each_once(machines_, &machine_record::vector_path);
  }
  if (machines_.size() > 1) {
    context.machines = std::move(machines_);
  } else {
    for (result& record : results_) record.machine = 0;
  }
  return {std::move(context), std::move(results_)};
}

}  // namespace kwise::detail
