// The results that Google Benchmark writes.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "reports/gate/rules.hpp"

namespace kwise {

/// What a file says about one quantity over the repetitions of a benchmark. Only finite numbers are kept.
struct repeated_values {
  std::vector<double> values;  ///< empty if the file has aggregates only
  std::size_t count = 0;       ///< of the repetitions; 0 if the file does not say
  std::optional<double> mean;
  std::optional<double> median;
  std::optional<double> deviation;  ///< the sample's standard deviation

  /// The median of the values, or the file's own median or mean.
  [[nodiscard]] std::optional<double> typical() const;
};

/// All the rows of one benchmark.
struct benchmark_runs {
  /// As the program lists it, byte for byte. A name that is registered again gets " #2", " #3" and so on.
  std::string name;
  /// Absent if no time is finite and positive.
  std::optional<double> typical_nanoseconds;
  std::optional<std::string> error;        ///< if any repetition reported one
  std::optional<std::string> skipped;      ///< the reason, if it chose not to run
  std::map<std::string, double> counters;  ///< the typical value of each; NaN if it has none
  repeated_values times;                   ///< in nanoseconds, by the chosen clock
  std::map<std::string, repeated_values> counter_values;
  std::optional<double> iterations;  ///< in a repetition; absent if the file has aggregates only
  repeated_values wall_times;        ///< only where the benchmark left the choice of clock to the default
};

struct benchmark_file {
  std::map<std::string, std::string> context;
  std::vector<benchmark_runs> benchmarks;
};

/// Reads JSON or CSV. Runs of one program that were appended to a file count as more repetitions. Throws
/// `input_error`, naming `source`, unless `text` is a whole file of Google Benchmark.
benchmark_file parse_google_benchmark(std::string_view text, std::string_view source, benchmark_clock clock);

}  // namespace kwise
