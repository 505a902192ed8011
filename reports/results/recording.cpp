#include "reports/results/recording.hpp"

#include <algorithm>
#include <atomic>
#include <iterator>

#include "support/input_error.hpp"

namespace kwise {
namespace {

std::atomic<bool> stop_requested = false;

const std::vector<std::string>& effort_names() {
  static const std::vector<std::string> names{"quick", "default", "full"};
  return names;
}

}  // namespace

std::string_view to_string(effort level) { return effort_names()[static_cast<std::size_t>(level)]; }

effort parse_effort(std::string_view name) {
  const auto found = std::ranges::find(effort_names(), name);
  if (found == effort_names().end()) throw unknown_name("effort", name, effort_names());
  return static_cast<effort>(found - effort_names().begin());
}

void set_interrupted(bool is_interrupted) { stop_requested.store(is_interrupted, std::memory_order_relaxed); }

void throw_if_interrupted() {
  if (stop_requested.load(std::memory_order_relaxed)) throw interrupted();
}

void recorder::note(std::string text) {
  std::vector<std::string>& notes = file_->context.notes;
  if (std::ranges::find(notes, text) == notes.end()) notes.push_back(std::move(text));
}

void append(plan& steps, plan more) { std::ranges::move(more, std::back_inserter(steps)); }

plan kept_together(const std::string& group, plan steps, cache_role caches) {
  for (step& each : steps) {
    each.group = group;
    if (each.caches == cache_role::none) each.caches = caches;
  }
  return steps;
}

}  // namespace kwise
