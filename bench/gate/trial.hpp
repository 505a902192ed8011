#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace kwise {

enum class trial_status : std::uint8_t {
  timed,
  absent,   ///< the program has no such benchmark
  skipped,  ///< the benchmark chose not to run
  untimed,  ///< it ran, but its time is zero or not a number
  refused,  ///< it reported an error, which before release 1.8 was also the way to skip
  broken,   ///< the program crashed
  stopped,  ///< it took too long
};

/// One run of one benchmark.
struct trial {
  trial_status status = trial_status::absent;
  double nanoseconds = 0;  ///< of an iteration, as the benchmark reports it
  double seconds = 0;      ///< its share of the time that the process took, once that had started
  std::string message;
  std::optional<double> wall_nanoseconds;  ///< if `nanoseconds` is CPU time only because nobody chose a clock
};

/// A fresh process that ran some benchmarks, one after the other.
struct process_run {
  std::vector<trial> trials;  ///< if the process crashed or was stopped, they all say so
  double seconds = 0;
  bool used_threads = false;
};

struct benchmark_set {
  std::vector<std::string> names;
  std::function<process_run(std::span<const std::string> names, double min_seconds)> run;
  double startup_seconds = 0;  ///< that a process takes if it runs nothing
};

}  // namespace kwise
