#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"

namespace kwise::cli {

/// Runs `kwise ARGUMENTS`. Every error becomes a message and an exit code.
exit_code run_application(std::vector<std::string> arguments, const console& io);

/// The same as a program's `main`, which a command may then start again as a worker.
int run_main(std::vector<std::string> arguments);

}  // namespace kwise::cli
