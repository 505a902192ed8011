// Runs batches of benchmarks in pairs of processes, and keeps what each pair shows.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "bench/gate/paired_benchmark.hpp"
#include "bench/gate/trial.hpp"
#include "bench/gate/trial_pace.hpp"

namespace kwise {

struct listed_benchmark {
  paired_benchmark evidence;
  trial_pace pace;
  bool in_base = false;
  bool in_head = false;
  bool may_be_pinned = false;
  bool is_pinned = false;      ///< once it has run on all cores, and used one
  bool runs_alone = false;     ///< a process that it shared did not end well
  bool is_stray_line = false;  ///< it was among a program's names, but is some other output
  std::optional<double> last_ratio;

  [[nodiscard]] const std::string& name() const { return evidence.found().name; }
};

using benchmark_batch = std::vector<listed_benchmark*>;

class pair_runner {
 public:
  pair_runner(const benchmark_set& base, const benchmark_set& head) : base_(base), head_(head) {}

  /// Of two processes that run nothing.
  [[nodiscard]] double startup_seconds() const { return base_.startup_seconds + head_.startup_seconds; }
  [[nodiscard]] double seconds_spent() const { return seconds_spent_; }

  /// Removes the first of `queue`, and as many of the others as can share its processes within `pair_seconds`.
  [[nodiscard]] benchmark_batch take_batch(benchmark_batch& queue, double pair_seconds) const;

  /// Sets each one's `last_ratio`, and adds to its evidence unless that is settled.
  void run(const benchmark_batch& batch, bool head_first);

  /// How the head crashed with several benchmarks, if it ever did.
  [[nodiscard]] const std::optional<std::string>& crash_in_company() const { return crash_in_company_; }

 private:
  [[nodiscard]] bool can_share(const listed_benchmark& a, const listed_benchmark& b) const;

  const benchmark_set& base_;
  const benchmark_set& head_;
  double seconds_spent_ = 0;
  std::optional<std::string> crash_in_company_;
};

}  // namespace kwise
