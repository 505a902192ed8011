#pragma once

#include <optional>

#include "cli/command.hpp"
#include "reports/results/recording.hpp"

namespace kwise::cli {

/// Runs the steps in order, showing progress and the time left on `io.err`. After Ctrl-C it returns the results so
/// far, with `context.complete` false. If the steps are a shard, the context gets its record, filled in.
results_file run_plan(const plan& steps, const run_settings& settings, const console& io,
                      std::optional<shard_record> shard = std::nullopt);

inline exit_code exit_code_of(const results_file& file) {
  return file.context.complete ? exit_code::fine : exit_code::interrupted;
}

}  // namespace kwise::cli
