#pragma once

#include <memory>

#include "cli/command.hpp"

namespace kwise::cli {

std::unique_ptr<command> make_stress_command();

}  // namespace kwise::cli
