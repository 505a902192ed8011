// Gathers results from several files, and remembers which machine gave each time.
#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include "reports/results/result.hpp"

namespace kwise::detail {

inline bool is_ladder(const result& record) { return record.label("experiment") == "ladder"; }

/// How the builds of two runs differ, in a few words; empty if they do not.
std::string build_difference(const run_context& a, const run_context& b);

class joined_results {
 public:
  /// `record` is one of the results of `from`. A machine's caches may have been measured in several files: the first
  /// of them to be added serves for all.
  void add(const results_file& from, result record);

  /// `context`, but for what it says of the machine.
  results_file finish(run_context context) &&;

 private:
  std::vector<result> results_;
  std::vector<machine_record> machines_;
  std::map<std::size_t, const results_file*> ladder_source_;
};

}  // namespace kwise::detail
