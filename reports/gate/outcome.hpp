// What a gate found. Counts, files and paired runs all end in this record, and every output is a view of it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "reports/results/result.hpp"

namespace kwise {

/// From the worst to the best.
enum class change_verdict : std::uint8_t {
  failed,    ///< the head reported an error, crashed or hung
  vanished,  ///< only the base has it
  changed,   ///< an exact count differs, in either direction
  slower,
  inconclusive,
  skipped,       ///< neither side ran it, for the same reason
  added,         ///< only the head has a value
  within_limit,  ///< there is no interval, and the ratio is within a plain limit
  faster,
  unchanged,  ///< equal, or for a time within its threshold
};

struct change {
  std::string name;
  result_kind kind = result_kind::timing;
  change_verdict verdict = change_verdict::inconclusive;
  std::string unit;  ///< of `base` and `head`
  std::optional<double> base;
  std::optional<double> head;
  std::optional<double> ratio;     ///< head over base
  std::optional<interval> bounds;  ///< of the ratio
  double threshold = 0;            ///< 0.05 for 5%
  std::size_t samples = 0;         ///< pairs of runs, or the fewer of the two files' repetitions
  std::string remark;              ///< the error, or what would settle it
  bool higher_is_better = false;   ///< a rate, which is slower when its ratio is below 1
  double seconds = 0;              ///< spent on measuring it
  bool wall_time_rose = false;     ///< though the CPU time, which was compared, did not
};

enum class gate_evidence : std::uint8_t { exact_counts, paired_runs, files };

/// One fact about where or how the two sides were run.
struct context_pair {
  std::string item;
  std::string base;
  std::string head;
};

struct gate_outcome {
  gate_evidence evidence = gate_evidence::files;
  std::string base_name;
  std::string head_name;
  std::vector<change> changes;
  std::vector<std::string> warnings;
  bool complete = true;  ///< false if the gate was interrupted
  std::vector<context_pair> context;
  std::optional<change> suite;  ///< the geometric mean of the benchmarks, which fails the gate only if it is slower
  std::string remedy;           ///< what it would take to judge everything
};

}  // namespace kwise
