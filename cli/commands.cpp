#include "cli/commands.hpp"

#include "cli/bench_command.hpp"
#include "cli/check_command.hpp"
#include "cli/gate/gate_command.hpp"
#include "cli/list_command.hpp"
#include "cli/probes_command.hpp"
#include "cli/replay_command.hpp"
#include "cli/report/report_command.hpp"
#include "cli/stress_command.hpp"

namespace kwise::cli {

std::vector<std::unique_ptr<command>> all_commands() {
  std::vector<std::unique_ptr<command>> commands;
  commands.push_back(make_list_command());
  commands.push_back(make_check_command());
  commands.push_back(make_replay_command());
  commands.push_back(make_stress_command());
  commands.push_back(make_probes_command());
  commands.push_back(make_bench_command());
  commands.push_back(make_report_command());
  commands.push_back(make_gate_command());
  return commands;
}

}  // namespace kwise::cli
