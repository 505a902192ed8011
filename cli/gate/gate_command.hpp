#pragma once

#include <memory>

#include "cli/command.hpp"

namespace kwise::cli {

std::unique_ptr<command> make_gate_command();

}  // namespace kwise::cli
