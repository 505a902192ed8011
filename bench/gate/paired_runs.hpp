// Compares two sets of benchmarks in pairs of trials, until each has a verdict or the time is up.
//
// A coin decides which side of a pair goes first. So on equal code the head is as likely to lose a pair as the base,
// whatever the machine does meanwhile, and that is all that the intervals rest on.
#pragma once

#include <cstddef>
#include <functional>
#include <kwise/word_stream.hpp>
#include <optional>
#include <string>
#include <vector>

#include "bench/gate/trial.hpp"
#include "reports/gate/rules.hpp"

namespace kwise {

/// The most time that a run may take, which is the time that its processes say they took.
struct time_budget {
  double seconds = 0;
  double if_needed = 0;  ///< it grows as far as this, if otherwise some benchmarks could get no interval
};

struct paired_progress {
  double seconds_spent = 0;
  double budget_seconds = 0;
  std::size_t settled = 0;
  std::size_t benchmarks = 0;
};

struct paired_request {
  benchmark_set base;
  benchmark_set head;
  gate_rules rules;
  time_budget budget;
  std::optional<double> min_seconds;  ///< for which a trial measures, if that is not to be chosen for each benchmark
  /// The cores of a shared machine differ from moment to moment, so a pair is best kept on one. A benchmark is kept so
  /// only once it has been seen to use one thread.
  bool pins_pairs = false;
  std::function<void(const paired_progress&)> after_each_pair;
};

/// How many benchmarks both sides list and the rules include. Throws `input_error` if none.
std::size_t shared_benchmarks(const paired_request& request);

/// Throws `input_error` if the two have no benchmark in common. After Ctrl-C it returns what there is.
gate_outcome run_pairs(const paired_request& request, word_stream coins);

}  // namespace kwise
