#pragma once

#include <memory>
#include <vector>

#include "cli/command.hpp"

namespace kwise::cli {

/// In the order that the help lists them.
std::vector<std::unique_ptr<command>> all_commands();

}  // namespace kwise::cli
