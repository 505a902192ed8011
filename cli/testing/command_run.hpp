#pragma once

#include <sstream>
#include <string>
#include <vector>

#include "cli/application.hpp"
#include "reports/results/results_json.hpp"

namespace kwise::cli {

/// Runs `kwise ARGUMENTS` in this process.
struct command_run {
  std::ostringstream out;
  std::ostringstream err;
  exit_code code;

  explicit command_run(std::vector<std::string> arguments) : code(run_application(std::move(arguments), {out, err})) {}

  /// Throws unless the output is a results file.
  [[nodiscard]] results_file results() const { return parse_results(out.str(), "the output; " + err.str()); }
};

}  // namespace kwise::cli
