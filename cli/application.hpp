#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"

namespace kwise::cli {

/// Runs `kwise ARGUMENTS`. Every error becomes a message and an exit code.
exit_code run_application(std::vector<std::string> arguments, const console& io);

}  // namespace kwise::cli
