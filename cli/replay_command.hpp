#pragma once

#include <memory>

#include "cli/command.hpp"

namespace kwise::cli {

std::unique_ptr<command> make_replay_command();

}  // namespace kwise::cli
