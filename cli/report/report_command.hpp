#pragma once

#include <memory>

#include "cli/command.hpp"

namespace kwise::cli {

std::unique_ptr<command> make_report_command();

}  // namespace kwise::cli
