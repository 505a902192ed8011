#include "cli/commands.hpp"

namespace kwise::cli {

std::vector<std::unique_ptr<command>> all_commands() {
  std::vector<std::unique_ptr<command>> commands;
  return commands;
}

}  // namespace kwise::cli
